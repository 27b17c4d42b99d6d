// Draws each test's rate against one slider, with the present setting marked.
/** @import { Curve, RepeatScene, RepeatSetup, Round, Size } from "./types.js" */
import { drawTicks } from "./pile.js";
import { along, box, clamp, counted, disc, label, line, path, percent, px } from "./svg.js";

const SCALES = [
  [0.2, 0.15, 0.1],
  [0.6, 0.4, 0.2],
  [1, 0.75, 0.5, 0.25],
];

/**
 * @param {RepeatSetup} setup
 * @param {RepeatScene} scene
 * @param {Curve} curve
 * @param {Round} round
 * @param {Size} size
 */
export function drawCurve(setup, scene, curve, { isAll }, { width, height, em }) {
  const [left, right, top, floor] = [2.9 * em, width - 0.7 * em, 0.8 * em, height - 2.6 * em];
  // Low rates get a closer look. Until the curve is shown, its scale must not give it away.
  const isShown = isAll && curve.rates.length > 0;
  const most = isShown ? Math.max(...curve.rates.flat()) + 0.04 : 1;
  const levels = SCALES.find((each) => most <= each[0]) ?? SCALES[2];
  const high = levels[0];
  const [x, y] = [along(curve.axis, left, right), along({ low: 0, high }, floor, top)];
  const level = (/** @type {number} */ rate) => line(left, y(rate), right, y(rate));
  const named = (/** @type {number} */ rate, kind = "sp-soft") =>
    label(`${kind} sp-end`, left - 6, y(rate) + em / 3, percent(rate));
  const middle = (left + right) / 2;
  const axes =
    path("sp-gridline", levels.map(level)) +
    levels.map((rate) => named(rate)).join("") +
    path("sp-baseline sp-promise", [level(setup.rare)]) +
    named(setup.rare, "sp-callout") +
    path("sp-axis", [level(0)]) +
    drawTicks(curve.axis.ticks, 2, { x, floor, em }) +
    label("sp-soft", middle, floor + 2.35 * em, curve.axis.title);
  if (!isShown) {
    const invitation = [`Survey all ${counted(setup.surveys)}`, "to draw this curve"];
    const words = isAll ? ["Waiting for Python", "to work out this curve…"] : invitation;
    const lines = words.map((each, i) => label("sp-value", middle, y(0.62) + 1.15 * em * i, each));
    return axes + lines.join("");
  }

  const now = scene.results.map(({ rates }) => rates[rates.length - 1]);
  const at = x(curve.at);
  const tests = curve.rates.map((rates, index) => {
    const points = rates.map((rate, i) => `${px(x(curve.stops[i]))} ${px(y(rate))}`);
    const [rate, low, top] = now[index].map(y);
    return (
      `<g class="sp-method${index}">` +
      path("sp-trace", [`M${points.join("L")}`]) +
      path("sp-whisker", [line(at, low, at, top)]) +
      path("sp-marker", [index ? box(at - 4.5, rate - 4.5, 9, 9) : disc(at, rate, 5)]) +
      "</g>"
    );
  });
  // Each name stands by its marker, and the two are pushed apart where they would overlap.
  const heights = now.map(([rate]) => clamp(y(rate) - 0.7 * em, top + 0.2 * em, floor));
  const [upper, lower] = heights[0] < heights[1] ? [0, 1] : [1, 0];
  if (heights.length > 1 && heights[lower] - heights[upper] < 1.05 * em) {
    heights[upper] = Math.max(top + 0.2 * em, heights[lower] - 1.05 * em);
    heights[lower] = heights[upper] + 1.05 * em;
  }
  const names = setup.methods.map(({ name }, i) => {
    // On the side where its curve is lower, if there is room.
    const [rates, place] = [curve.rates[i], curve.stops.findIndex((stop) => stop >= curve.at)];
    const room = 0.55 * em * name.length + 9;
    const isLeft = at + room > width || (at - room > left && rates[place - 1] < rates[place + 1]);
    const kind = `sp-name sp-tinted sp-method${i} ${isLeft ? "sp-end" : "sp-start"}`;
    return label(kind, at + (isLeft ? -9 : 9), heights[i], name);
  });
  return axes + path("sp-link", [line(at, top, at, floor)]) + tests.join("") + names.join("");
}
