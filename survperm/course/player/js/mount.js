// Starts whichever view a setup describes.
/** @import { Mounted, Settings } from "./types.js" */
import { mountPlayer } from "./player.js";
import { mountRepeat } from "./repeat.js";

/**
 * `ask` is answered by a call of `show`, with the scene for those settings.
 * @type {(root: HTMLElement, setup: any, scene: any, ask: (wanted: Settings) => void) => Mounted}
 */
export const mount = (root, setup, scene, ask) =>
  (setup.kind === "repeat" ? mountRepeat : mountPlayer)(root, setup, scene, ask);
