// Where the rows and clusters sit in a sample's picture. They never move: only values do.
/** @import { View } from "./poses.js" */
import { clamp, mix, numeral } from "./svg.js";

/** @typedef {ReturnType<typeof arrange>} Grid */

/**
 * @param {View["setup"]} setup
 * @param {View["scene"]} scene
 * @param {number} width
 * @param {number} height
 * @param {number} em the size of the type
 */
export function arrange(setup, scene, width, height, em) {
  const { low, high, ticks, digits } = setup.heights;
  const longest = Math.max(...ticks.map((tick) => numeral(tick, digits + 1).length));
  const left = em * (1.6 + 0.55 * longest);
  const widest = Math.max(4, numeral(setup.gaps.high, setup.gaps.digits, true).length);
  const right = width - em * (1.2 + 0.6 * widest);
  const top = 0.9 * em;
  const bottom = height - 2.2 * em;

  const rows = scene.rowOrder.length;
  const count = Math.max(...setup.cluster) + 1;
  // Room at a cluster's sides, in rows, so that a cluster of one is still wide enough to see.
  const margin = setup.clusterTitle === null ? 0 : clamp(rows / count / 6, 0.3, 1.5);
  const pitch = (right - left) / (rows + 2 * margin * count);
  const x = new Array(rows).fill(0);
  /** @type {{ left: number, right: number, middle: number }[]} */
  const spans = [];
  /** @type {number[]} the clusters from left to right */
  const order = [];
  scene.rowOrder.forEach((row, place) => {
    const cluster = setup.cluster[row];
    if (order.at(-1) !== cluster) order.push(cluster);
    x[row] = left + pitch * (place + 0.5 + margin * (2 * order.length - 1));
    const reach = pitch * (0.5 + margin);
    const start = spans[cluster]?.left ?? x[row] - reach;
    spans[cluster] = { left: start, right: x[row] + reach, middle: (start + x[row] + reach) / 2 };
  });

  const radius = clamp(0.115 * Math.sqrt(((right - left) * (bottom - top)) / rows) + 0.5, 2, 8);
  /** @param {number} value */
  const y = (value) => mix(bottom, top, clamp((value - low) / (high - low), -0.2, 1.2));
  return { left, right, top, bottom, em, x, y, pitch, spans, order, radius };
}
