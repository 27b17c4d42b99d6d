// The buttons, the sliders and the key to the picture.
/** @import { Common, Control, Settings } from "./types.js" */
import { element, say } from "./svg.js";

/** @param {[words: string, action: () => void, kind?: string][]} wanted */
export function buttons(wanted) {
  const made = wanted.map(([words, action, kind = ""]) =>
    Object.assign(element("button", kind, words), { type: "button", onclick: action }),
  );
  /**
   * Dim the buttons that have run out, without taking the keyboard's focus from them.
   * @param {boolean[]} spent
   */
  const dim = (spent) =>
    spent
      .map(String)
      .forEach((is, i) => made[i].ariaDisabled === is || (made[i].ariaDisabled = is));
  return { node: element("div", "sp-buttons", ...made), dim };
}

/**
 * @param {Control[]} controls
 * @param {(settings: Settings, moved: Control) => void} onChange called all through a drag
 */
export function sliders(controls, onChange) {
  const fields = controls.map(({ title, stops, labels }) => {
    const reading = element("span", "sp-reading");
    const input = labels
      ? element("select", "", ...labels.map((words, index) => new Option(words, String(index))))
      : Object.assign(element("input", ""), { type: "range", max: String(stops.length - 1) });
    input.ariaLabel = title;
    // JupyterLab binds the arrow keys to whatever has the focus, unless that itself opts out.
    input.dataset.lmSuppressShortcuts = "";
    return {
      input,
      reading,
      node: element("label", "", element("span", "", title), input, reading),
    };
  });

  /** @param {Settings} settings */
  function set(settings) {
    controls.forEach(({ name, stops, labels }, index) => {
      const { input, reading } = fields[index];
      input.value = String(stops.indexOf(settings[name]));
      if (!labels) say(reading, (input.ariaValueText = Number(settings[name]).toFixed(2)));
    });
  }
  const notice = Object.assign(element("p", "sp-notice"), { role: "alert" });
  /** @type {(words: string, isStale?: boolean) => void} A stale picture is dimmed. */
  function warn(words, isStale = false) {
    say(notice, words);
    node.classList.toggle("sp-stale", isStale);
  }
  const node = element("div", "sp-sliders", ...fields.map((field) => field.node), notice);
  /** @type {() => Settings} */
  const read = () =>
    Object.fromEntries(controls.map(({ name, stops }, i) => [name, stops[+fields[i].input.value]]));
  node.addEventListener("input", ({ target }) => {
    const settings = read();
    set(settings);
    onChange(settings, controls[fields.findIndex(({ input }) => input === target)]);
  });
  return { node, read, set, warn };
}

/** @type {(setup: Common, hasBars: boolean) => HTMLElement} */
export function legend(setup, hasBars) {
  const entries = setup.groups.map((name, group) =>
    element("span", `sp-group${group}`, element("i", "sp-swatch"), name),
  );
  const means = element(
    "span",
    "",
    ...[0, 1].map((group) => element("i", `sp-rule sp-group${group}`)),
    "group means",
  );
  const bars = element("span", "", element("i", "sp-level"), `${setup.clusterTitle} mean`);
  return element("div", "sp-legend", ...entries, means, hasBars ? bars : "");
}
