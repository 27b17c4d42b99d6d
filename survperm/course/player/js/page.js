// On a static page, where the sliders choose among scenes made beforehand.
/* global loadRecord */
/** @import { Common, Settings } from "./types.js" */
import { mount } from "./mount.js";

/** @typedef {{ settings: Settings }} AnyScene */
/** @typedef {AnyScene[] | string} Bundle the first control's scenes, or their address */

const MISSING = "The numbers for that setting could not be loaded. Move the control to try again.";

/** @type {(packed: string) => Promise<any>} */
function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (sign) => sign.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(text).json();
}

/** @param {HTMLElement} root a fragment from `page_html` */
async function start(root) {
  const packed = root.dataset.records ?? "";
  delete root.dataset.records;
  /** @type {{ setup: Common, scene: AnyScene, bundles: Record<string, Bundle> }} */
  const { setup, scene, bundles } = await unpack(packed);
  let [shown, latest] = [scene, scene.settings];
  /** @type {{ key?: string, scenes: AnyScene[] }} */
  let open = { scenes: [] };

  const player = mount(root, setup, scene, async (wanted) => {
    latest = wanted;
    const [first, ...others] = setup.controls.map(({ name, stops }) => stops.indexOf(wanted[name]));
    const key = others.join();
    if (open.key !== key) {
      const bundle = bundles[key];
      const scenes = Array.isArray(bundle)
        ? bundle
        : await loadRecord(bundle).then(unpack, () => {});
      if (wanted !== latest) return; // answers can come out of order
      if (!scenes) {
        player.controls.set(shown.settings);
        return player.controls.warn(MISSING);
      }
      open = { key, scenes };
    }
    player.show((shown = open.scenes[first]));
    player.controls.warn("");
  });
}

function startAll() {
  for (const root of document.querySelectorAll(".survperm-player[data-records]")) {
    if (root instanceof HTMLElement) start(root);
  }
}

if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", startAll);
else startAll();
