// In a notebook, where the kernel answers the sliders.
/** @import { Settings } from "./types.js" */
import { mount } from "./mount.js";

/**
 * @typedef {object} Model The part of anywidget's model that is used here.
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} off
 * @property {{ kernel?: { id: string, status: string } | null }} [widget_manager]
 */

const PATIENCE_MS = 1200;
const WAITING = "Waiting for Python. The picture does not match the controls yet.";
const LOST = "This picture has lost Python. To change its settings, choose Run > Run All Cells.";

/** @param {{ model: Model, el: HTMLElement }} context */
function render({ model, el }) {
  const read = (/** @type {string} */ name) => JSON.parse(model.get(name));
  const kernel = () => model.widget_manager?.kernel;
  const home = kernel()?.id;
  const root = el.appendChild(document.createElement("div"));
  let scene = read("_scene");
  let isLost = false;
  let timer = 0;
  const player = mount(root, read("_setup"), scene, ask);

  /** @param {Settings} settings */
  function ask(settings) {
    if (isLost || kernel()?.id !== home || kernel()?.status === "dead") return lose();
    // Jupyter keeps one change in flight and merges those that follow, so a drag builds no queue.
    model.set("_settings", settings);
    model.save_changes();
    if (isCurrent()) player.controls.warn("");
    timer ||= setTimeout(wait, PATIENCE_MS);
  }

  const isCurrent = () =>
    Object.entries(player.controls.read()).every(([name, at]) => scene.settings[name] === at);

  function wait() {
    timer = 0;
    if (!isLost && !isCurrent()) player.controls.warn(WAITING, true);
  }

  /** The controls go back to what the picture shows. The buttons need no Python. */
  function lose() {
    isLost = true;
    player.controls.set(scene.settings);
    player.controls.warn(LOST);
  }

  const listeners = Object.entries({
    "change:_scene"() {
      player.show((scene = read("_scene")));
      player.controls.warn("");
      clearTimeout(timer);
      timer = setTimeout(wait, PATIENCE_MS);
    },
    "change:_settings": () => player.controls.set(model.get("_settings")), // from other views too
    comm_live_update: lose, // the kernel is restarting
  });
  for (const [event, listener] of listeners) model.on(event, listener);
  return () => {
    for (const [event, listener] of listeners) model.off(event, listener);
    clearTimeout(timer);
    player.close();
  };
}

export default { render };
