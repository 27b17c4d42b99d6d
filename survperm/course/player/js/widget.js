// The player in a notebook, where the kernel answers the sliders.
import { mount } from "./player.js";

/**
 * @typedef {object} Model The part of anywidget's model that is used here.
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} off
 */

/** @param {{ model: Model, el: HTMLElement }} context */
function render({ model, el }) {
  const read = (/** @type {string} */ name) => JSON.parse(model.get(name));
  const root = el.appendChild(document.createElement("div"));
  // Jupyter keeps one change in flight and merges those that follow, so a drag builds no queue.
  const player = mount(root, read("_setup"), read("_scene"), (settings) => {
    model.set("_settings", settings);
    model.save_changes();
  });
  const follow = () => player.show(read("_scene"));
  const agree = () => player.setControls(model.get("_settings")); // with other views of it
  model.on("change:_scene", follow);
  model.on("change:_settings", agree);
  return () => {
    model.off("change:_scene", follow);
    model.off("change:_settings", agree);
    player.close();
  };
}

export default { render };
