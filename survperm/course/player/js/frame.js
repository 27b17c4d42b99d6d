// What stands around the pictures in both views: the colours, the keys and the words.
/** @import { Common } from "./types.js" */
import { element } from "./svg.js";

/** @type {(root: HTMLElement, setup: Common, name: string) => void} */
export function dress(root, setup, name) {
  // The last two keep MathJax from reading a label such as "$5 to $10" as a formula.
  root.classList.add("survperm-player", "tex2jax_ignore", "mathjax_ignore");
  root.classList.toggle("sp-pair", setup.methods.length > 1);
  Object.assign(root, { role: "group", ariaLabel: name });
  // Or JupyterLab would take keys for its shortcuts, and a slide show would take drags for swipes.
  Object.assign(root.dataset, { lmSuppressShortcuts: "", preventSwipe: "" });
  root.addEventListener("keydown", (event) => {
    const isPress = event.target instanceof HTMLButtonElement && [" ", "Enter"].includes(event.key);
    if (isPress && !event.shiftKey) event.stopPropagation();
  });
  root.style.setProperty("--sp-observed", setup.observedColour);
  setup.groupColours.forEach((colour, i) => root.style.setProperty(`--sp-group${i}`, colour));
  setup.methods.forEach(({ colour }, i) => root.style.setProperty(`--sp-method${i}`, colour));
}

/** @type {(title: string, ...rest: Node[]) => HTMLElement} */
export const headingOf = (title, ...rest) =>
  element("div", "sp-heading", element("b", "", title), ...rest);

/**
 * All the captions lie in one place, so that the longest sets the height and nothing jumps.
 * @param {string[]} captions
 */
export function captionsOf(captions) {
  const lines = captions.map((words) => element("span", "", words));
  /** @param {number} shown */
  const choose = (shown) =>
    lines.forEach((each, index) => each.classList.toggle("sp-shown", index === shown));
  return { node: element("p", "sp-caption", ...lines), choose };
}

/** The result in words. Rewrite it only at rest, so that a screen reader is not flooded. */
export function statusLines() {
  const node = Object.assign(element("div", "sp-status"), { role: "status" });
  /** @param {string[]} lines */
  function write(lines) {
    if (node.textContent === lines.join("")) return;
    node.replaceChildren(...lines.map((words) => element("div", "", words)));
  }
  return { node, write };
}
