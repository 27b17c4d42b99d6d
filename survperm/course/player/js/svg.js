// Small helpers for easing, and for writing SVG as text.

/** @type {(from: number, to: number, share: number) => number} */
export const mix = (from, to, share) => from + (to - from) * share;

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/**
 * From an axis's values to pixels. What lies beyond an end is drawn at that end.
 * @type {(axis: { low: number, high: number }, from: number, to: number) => (value: number) => number}
 */
export const along =
  ({ low, high }, from, to) =>
  (value) =>
    mix(from, to, clamp((value - low) / (high - low), 0, 1));

/**
 * How far a movement has come that starts and ends gently at these times.
 * @type {(time: number, start: number, end: number) => number}
 */
export const phase = (time, start, end) =>
  (1 - Math.cos(Math.PI * clamp((time - start) / (end - start), 0, 1))) / 2;

/**
 * Evenly scattered shares for 0, 1, 2 and so on, so that things do not all move at once.
 * @type {(index: number) => number}
 */
export const scatter = (index) => (index * 0.6180339887) % 1;

/** @type {(value: number) => number} */
export const px = (value) => Math.round(value * 100) / 100;

/** @type {(text: string) => string} */
const escaped = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/**
 * @param {number} value
 * @param {number} digits the most decimal places
 * @param {boolean} [signed]
 */
export function numeral(value, digits, signed = false) {
  const size = Math.abs(value).toFixed(Math.min(digits, 100));
  const sign = Number(size) === 0 ? "" : value < 0 ? "−" : signed ? "+" : "";
  return sign + (signed ? size : Number(size));
}

/** @type {(count: number) => string} */
export const counted = (count) => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

/** @type {(share: number, digits?: number) => string} */
export const percent = (share, digits = 0) => `${numeral(100 * share, digits)}%`;

/**
 * Many marks of one kind go in one path, which keeps a frame cheap.
 * @type {(kind: string, marks: string[], opacity?: number, style?: string) => string}
 */
export const path = (kind, marks, opacity = 1, style = "") =>
  opacity > 0 && marks.length
    ? `<path class="${kind}" d="${marks.join("")}" style="--fade:${px(opacity)};${style}"/>`
    : "";

/** @type {(kind: string, x: number, y: number, words: string, opacity?: number) => string} */
export const label = (kind, x, y, words, opacity = 1) =>
  opacity > 0
    ? `<text class="${kind}" x="${px(x)}" y="${px(y)}" opacity="${px(opacity)}">${escaped(words)}</text>`
    : "";

/** @type {(x1: number, y1: number, x2: number, y2: number) => string} */
export const line = (x1, y1, x2, y2) => `M${px(x1)} ${px(y1)}L${px(x2)} ${px(y2)}`;

/** @type {(x: number, y: number, width: number, height: number) => string} */
export const box = (x, y, width, height) =>
  `M${px(x)} ${px(y)}h${px(width)}v${px(height)}h${px(-width)}z`;

/** @type {(x: number, y: number, radius: number) => string} */
export function disc(x, y, radius) {
  const r = px(radius);
  return `M${px(x)} ${px(y)}m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

/** @type {(x1: number, y1: number, x2: number, y2: number, head: number) => string} */
export function arrow(x1, y1, x2, y2, head) {
  const angle = Math.atan2(y2 - y1, x2 - x1);
  const size = Math.min(head, 0.7 * Math.hypot(x2 - x1, y2 - y1));
  const barbs = [-0.6, 0.6].map((turn) =>
    line(x2 - size * Math.cos(angle + turn), y2 - size * Math.sin(angle + turn), x2, y2),
  );
  return line(x1, y1, x2, y2) + barbs.join("");
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} kind its class
 * @param {...(Node | string)} children strings stay text
 */
export function element(tag, kind, ...children) {
  const made = document.createElement(tag);
  made.className = kind;
  made.append(...children);
  return made;
}

/** @type {(node: Element, words: string) => void} */
export function say(node, words) {
  if (node.textContent !== words) node.textContent = words;
}

/**
 * A picture in layers, each redrawn only when its marks change.
 * @param {string} kind
 * @param {string} [description] without one, it is hidden from screen readers
 */
export function picture(kind, description) {
  const node = element("div", kind);
  const svg = node.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
  svg.setAttribute("aria-hidden", "true");
  if (description) Object.assign(node, { role: "img", ariaLabel: description });
  /** @type {string[]} */
  const drawn = [];
  /** @param {string[]} layers */
  function draw(...layers) {
    layers.forEach((marks, index) => {
      const layer =
        svg.children[index] ?? svg.appendChild(document.createElementNS(svg.namespaceURI, "g"));
      if (drawn[index] !== marks) layer.innerHTML = drawn[index] = marks;
    });
  }
  return { node, draw };
}
