// Jupyter would open the glossary as a notebook: at its top, and with a Python of its own.

const PAGE = new URL("../../glossary.html", import.meta.url).href;

/** @param {any} notebook The open notebook's model. */
export function sendGlossaryLinksToItsPage(notebook) {
  /** @param {HTMLAnchorElement} link */
  function isToGlossary({ href, pathname, protocol, hash }) {
    if (href.startsWith(PAGE) || pathname.endsWith("/glossary.ipynb")) return true;
    // A link to a learner's own copy has an address without a name.
    const written = `(glossary.ipynb${decodeURIComponent(hash)})`;
    const holdsIt = (/** @type {any} */ cell) => cell.sharedModel.getSource().includes(written);
    return protocol === "blob:" && hash !== "" && [...notebook.cells].some(holdsIt);
  }

  /** @param {Event} event */
  function redirect(event) {
    const link = event.target instanceof Element && event.target.closest("a");
    if (!link || !isToGlossary(link)) return;
    link.href = PAGE + link.hash;
    link.target = "_blank"; // this tab keeps its Python
    if (event.type === "click") event.stopPropagation(); // Jupyter then leaves it to the browser
  }

  // On pointerdown too, for a link that is opened from its menu or by the middle button.
  for (const type of ["pointerdown", "click"]) addEventListener(type, redirect, true);
}
