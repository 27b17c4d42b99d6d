// The player on a static page, where the sliders choose among scenes made beforehand.
/** @import { Setup, Scene, Settings } from "./types.js" */
import { mount } from "./player.js";

/** @param {HTMLElement} root a fragment from `page_html` */
async function unpack(root) {
  const bytes = Uint8Array.from(atob(root.dataset.records ?? ""), (sign) => sign.charCodeAt(0));
  delete root.dataset.records;
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  /** @type {{ setup: Setup, scenes: Scene[] }} */
  const { setup, scenes } = await new Response(text).json();
  /** @param {Settings} wanted */
  const sceneAt = (wanted) =>
    scenes.filter(({ settings }) =>
      setup.controls.every(({ name }) => settings[name] === wanted[name]),
    )[0];
  const player = mount(root, setup, sceneAt(setup.start), (wanted) => player.show(sceneAt(wanted)));
}

function unpackAll() {
  for (const root of document.querySelectorAll(".survperm-player[data-records]")) {
    if (root instanceof HTMLElement) unpack(root);
  }
}

if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", unpackAll);
else unpackAll();
