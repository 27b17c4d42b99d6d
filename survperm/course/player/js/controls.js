// The buttons, the sliders and the key to the picture.
/** @import { Control, Moment, Setup, Settings } from "./types.js" */
import { counted, element, say } from "./svg.js";

/**
 * @param {Setup} setup
 * @param {Record<"step" | "once" | "ten" | "batch" | "reset", () => void>} actions
 */
export function buttons(setup, actions) {
  /** @type {(words: string, action: () => void, kind?: string) => HTMLButtonElement} */
  function button(words, action, kind = "") {
    const made = Object.assign(element("button", kind, words), { type: "button" });
    made.addEventListener("click", action);
    return made;
  }
  const watched = [
    button("Next step", actions.step),
    button("Shuffle once", actions.once, "sp-first"),
    button("Shuffle 10", actions.ten),
  ];
  const batch = button(`Shuffle ${counted(setup.batch)}`, actions.batch);
  const node = element("div", "sp-buttons", ...watched, batch, button("Reset", actions.reset));

  /**
   * Dim the buttons that have run out of shuffles, without taking the keyboard's focus from them.
   * @param {Moment} moment
   */
  function update(moment) {
    const [noWatched, noBatch] = [moment.watched >= setup.watched, moment.batches >= setup.batches];
    for (const each of [...watched, batch]) {
      const isSpent = String(each === batch ? noBatch : noWatched);
      if (each.ariaDisabled !== isSpent) each.ariaDisabled = isSpent;
    }
    return noWatched || noBatch;
  }
  return { node, update };
}

/**
 * @param {Control[]} controls
 * @param {(settings: Settings) => void} onChange called all through a drag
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
  const node = element("div", "sp-sliders", ...fields.map((field) => field.node));
  node.addEventListener("input", () => {
    const chosen = controls.map(({ name, stops }, i) => [
      name,
      stops[Number(fields[i].input.value)],
    ]);
    const settings = Object.fromEntries(chosen);
    set(settings);
    onChange(settings);
  });
  return { node, set };
}

/** @param {Setup} setup */
export function legend(setup) {
  const entries = setup.groups.map((name, group) =>
    element("span", `sp-group${group}`, element("i", "sp-swatch"), name),
  );
  const means = element(
    "span",
    "",
    ...[0, 1].map((group) => element("i", `sp-rule sp-group${group}`)),
    "group means",
  );
  const hasBars =
    setup.clusterTitle !== null && setup.methods.some(({ name }) => name !== "signflip");
  const bars = element("span", "", element("i", "sp-level"), `${setup.clusterTitle} mean`);
  return element("div", "sp-legend", ...entries, means, hasBars ? bars : "");
}
