// Jupyter would open the glossary as a notebook: at its top, and with a Python of its own.

export function sendGlossaryLinksToItsPage() {
  // On pointerdown too, for a link that is opened from its menu or by the middle button.
  for (const type of ["pointerdown", "click"]) addEventListener(type, redirect, true);
}

/** @param {Event} event */
function redirect({ target }) {
  const link = target instanceof Element && target.closest("a");
  if (!link) return;
  const { path, id = "" } = JSON.parse(link.dataset.commandlinkerArgs ?? "{}");
  if (path !== "glossary.ipynb") return;
  delete link.dataset.commandlinkerCommand; // so that Jupyter leaves it to the browser
  link.href = `../../glossary.html${id}`;
  link.target = "_blank"; // this tab keeps its Python
}
