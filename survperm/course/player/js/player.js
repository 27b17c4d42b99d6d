// Puts the player together. It shows the numbers that it is given, and computes no statistic.
/** @import { Moment, Mounted, Setup, Scene, Settings } from "./types.js" */
/** @import { View } from "./poses.js" */
import { buttons, legend, sliders } from "./controls.js";
import { captionsOf, dress, headingOf, statusLines } from "./frame.js";
import {
  ENOUGH,
  brickHeight,
  drawFlight,
  drawPile,
  drawPileAxes,
  heap,
  pileArea,
  sharesAxis,
  verdictOn,
} from "./pile.js";
import { CHOREOGRAPHY, STEPS, atRest, between } from "./poses.js";
import { timeline } from "./timeline.js";
import { drawPose, drawScale, drawBackdrop, gapPlace } from "./sample.js";
import { arrange } from "./grid.js";
import { counted, element, phase, picture, say } from "./svg.js";

/**
 * @param {HTMLElement} root
 * @param {Setup} setup
 * @param {Scene} scene
 * @param {(settings: Settings) => void} onSettings answered by a call of `show`
 * @returns {Mounted}
 */
export function mountPlayer(root, setup, scene, onSettings) {
  const clock = timeline(setup, draw);
  const bar = buttons([
    ["Next step", clock.step],
    ["Shuffle once", clock.once, "sp-first"],
    ["Shuffle 10", clock.ten],
    [`Shuffle ${counted(setup.batch)}`, clock.batch],
    ["Reset", clock.reset],
  ]);
  const controls = sliders(setup.controls, onSettings);
  controls.set(scene.settings);
  const panels = setup.methods.map(panel);
  const piles = picture("sp-piles", "A histogram of the shuffles, with the observed data marked");
  const flight = picture("sp-flight");
  const status = statusLines();
  const axis = element("div", "sp-axis-title", setup.methods[setup.methods.length - 1].axis.title);
  const stage = element("div", "sp-stage", ...panels.map(({ node }) => node));
  piles.node.classList.toggle("sp-apart", !sharesAxis(setup));
  piles.node.append(flight.node);
  dress(root, setup, "Shuffle player");
  const hasBars = setup.clusterTitle !== null && setup.methods.some((m) => m.name !== "signflip");
  root.replaceChildren(
    element("div", "sp-top", bar.node, legend(setup, hasBars)),
    setup.controls.length ? controls.node : "",
    ...[stage, piles.node, axis, status.node, element("p", "sp-notes", setup.notes.join(" "))],
  );

  /** Measuring makes the browser lay out the page, so it is done only when something changes. */
  function measure() {
    const em = parseFloat(getComputedStyle(root).fontSize);
    const corner = piles.node;
    const area = pileArea(setup, corner.clientWidth, corner.clientHeight, em);
    const samples = panels.map(({ sample: { node } }, i) => {
      const grid = arrange(setup, scene, node.clientWidth, node.clientHeight, em);
      const view = { setup, scene, grid, method: setup.methods[i], result: scene.results[i] };
      const [dx, dy] = [node.offsetLeft - corner.offsetLeft, node.offsetTop - corner.offsetTop];
      return { view, dx, dy, backdrop: drawBackdrop(view) };
    });
    return { area, samples, backdrop: drawPileAxes(setup, scene, area) };
  }
  /** @type {ReturnType<typeof measure> | undefined} */
  let geometry;

  /** @type {(moment: Moment, isMoving: boolean) => void} */
  function draw(moment, isMoving) {
    if (!root.isConnected && isMoving) return clock.settle();
    const [noWatched, noBatch] = [moment.watched >= setup.watched, moment.batches >= setup.batches];
    bar.dim([noWatched, noWatched, noWatched, noBatch]);
    if (!isMoving) status.write(report(setup, scene, moment, noWatched || noBatch));
    root.dataset.state = isMoving ? "moving" : "still";
    if (!geometry) return;
    const { area, samples, backdrop } = geometry;
    const unit = brickHeight(scene, moment, area);
    const flights = samples.map(({ view, dx, dy, backdrop: stripes }, index) => {
      const pose = poseAt(view, moment);
      panels[index].sample.draw(stripes, drawScale(view, pose), drawPose(view, pose));
      panels[index].tell(moment);
      if (moment.shuffle < 0 || moment.time <= STEPS - 1) return "";
      const start = { x: gapPlace(view.grid) + dx, ends: pose.ends.map((y) => y + dy) };
      return drawFlight(setup, view.result, index, area, moment, unit, start);
    });
    piles.draw(
      backdrop,
      ...scene.results.map((result, i) => drawPile(setup, result, i, area, moment, unit)),
    );
    flight.draw(flights.join(""));
  }

  function remeasure() {
    geometry = root.clientWidth ? measure() : undefined;
  }
  const sizes = new ResizeObserver(() => {
    remeasure();
    clock.redraw();
  });
  sizes.observe(stage);

  return {
    show(next) {
      scene = next;
      remeasure();
      clock.settle();
    },
    controls,
    close() {
      clock.stop();
      sizes.disconnect();
    },
  };
}

/**
 * One method's heading, caption and sample.
 * @param {Setup["methods"][number]} method
 * @param {number} index
 */
function panel({ name, title, symbol, captions }, index) {
  const where = element("span", "sp-where");
  const heading = headingOf(title, element("code", "", name), where);
  const hurried = `Ten shuffles, quickly. Each one’s ${symbol} drops onto the pile.`;
  const raining = `Many more shuffles, too fast to show. Only each one’s ${symbol} is kept.`;
  const caption = captionsOf([...captions, hurried, raining]);
  const sample = picture("sp-sample", `The rows as dots, shuffled by the ${name} method`);

  /** @param {Moment} moment */
  function tell({ shuffle, time, hurried, rain, batches }) {
    const step = shuffle < 0 ? 0 : Math.max(1, Math.ceil(time));
    caption.choose(rain ? STEPS + 3 : hurried ? STEPS + 2 : step || (batches ? STEPS + 1 : 0));
    const progress = hurried ? "shuffled" : `step ${step} of ${STEPS}`;
    say(where, step ? progress : rain ? "" : "as observed");
    sample.node.classList.toggle("sp-observing", shuffle < 0);
    sample.node.classList.toggle("sp-idle", rain > 0);
  }
  return {
    node: element("div", `sp-panel sp-method${index}`, heading, caption.node, sample.node),
    sample,
    tell,
  };
}

/** @type {(view: View, moment: Moment) => ReturnType<typeof atRest>} */
function poseAt(view, { shuffle, time, previous, glide }) {
  /** @type {(which: number, when: number) => ReturnType<typeof atRest>} */
  const pose = (which, when) =>
    which < 0 ? atRest(view) : CHOREOGRAPHY[view.method.name](view, which, when);
  const now = pose(shuffle, time);
  return glide < 1 ? between(pose(previous, STEPS), now, phase(glide, 0, 1)) : now;
}

/** @type {(setup: Setup, scene: Scene, moment: Moment, isSpent: boolean) => string[]} */
function report(setup, scene, moment, isSpent) {
  const lines = scene.results.map((result, index) => {
    const { total, extreme } = heap(result, moment);
    const [k, n, p] = [counted(extreme), counted(total), result.p[moment.batches][moment.watched]];
    const who = setup.methods.length > 1 ? `${setup.methods[index].title}: ` : "";
    const shuffles = `${k} of ${n} shuffle${total === 1 ? "" : "s"}`;
    const far = who ? "at least this far from 0" : "at least as far from 0 as the observed one";
    const verdict = total < ENOUGH ? "too early to judge" : verdictOn(result, moment);
    return `${who}${shuffles} gave a ${setup.methods[index].symbol} ${far}. p\u00a0=\u00a0${p}: ${verdict}.`;
  });
  if (moment.watched + moment.batches === 0) {
    lines.splice(
      0,
      2,
      "Could chance alone make a gap as large as the observed one? Shuffle, and see.",
    );
  }
  if (isSpent)
    lines.push("Dimmed buttons have used up their shuffles. Press Reset to start again.");
  return lines;
}
