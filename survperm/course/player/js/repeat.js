// Puts the view of many surveys together. Like the player, it only shows the numbers it is given.
/** @import { Mounted, RepeatScene, RepeatSetup, Round, Settings, Size } from "./types.js" */
/** @import { View } from "./poses.js" */
import { buttons, legend, sliders } from "./controls.js";
import { drawCurve } from "./curve.js";
import { captionsOf, dress, headingOf, statusLines } from "./frame.js";
import { arrange } from "./grid.js";
import { drawTest, histogramOf, rateSoFar } from "./histogram.js";
import { atRest } from "./poses.js";
import { STAGES, rounds } from "./rounds.js";
import { drawBackdrop, drawPose, drawScale } from "./sample.js";
import { clamp, counted, element, percent, phase, picture, say } from "./svg.js";

/**
 * @param {HTMLElement} root
 * @param {RepeatSetup} setup
 * @param {RepeatScene} scene
 * @param {(settings: Settings) => void} onSettings answered by a call of `show`
 * @returns {Mounted}
 */
export function mountRepeat(root, setup, scene, onSettings) {
  const clock = rounds(setup, draw);
  const bar = buttons([
    ["Survey once", clock.once, "sp-first"],
    ["Survey 10", clock.ten],
    [`Survey all ${counted(setup.surveys)}`, surveyAll],
    ["Reset", clock.reset],
  ]);
  let along = Object.keys(scene.curves)[0];
  // A curve can be slow to work out, so it is asked for only once it will be seen.
  const ask = () => onSettings({ ...controls.read(), along: clock.hasAll() ? along : "" });
  const controls = sliders(setup.controls, (_, moved) => {
    if (!moved.labels) along = moved.name;
    ask();
  });
  function surveyAll() {
    clock.all();
    const isBehind = Object.entries(controls.read()).some(([k, at]) => scene.settings[k] !== at);
    if (isBehind || !scene.curves[along].rates.length) ask();
  }
  controls.set(scene.settings);

  const where = element("span", "sp-where");
  const sample = picture("sp-sample sp-observing", "One survey’s rows, as dots in their clusters");
  const caption = captionsOf(setup.captions.flat());
  const tests = setup.methods.map(testPanel);
  const curveTitle = headingOf("");
  const curve = picture("sp-curve", "Each test’s rate, against the slider last moved");
  const status = statusLines();
  const stage = element(
    "div",
    "sp-many",
    element("div", "sp-one", headingOf("One survey", where), sample.node),
    caption.node,
    ...tests.map(({ node }) => node),
    element("div", "sp-rates", curveTitle, curve.node),
  );
  dress(root, setup, "Many surveys");
  root.classList.add("sp-repeat");
  root.replaceChildren(
    element("div", "sp-top", bar.node, legend(setup, true)),
    setup.controls.length ? controls.node : "",
    ...[stage, status.node, element("p", "sp-notes", setup.notes.join(" "))],
  );

  /** Measuring makes the browser lay out the page, so it is done only when the size changes. */
  function measure() {
    const em = parseFloat(getComputedStyle(root).fontSize);
    const size = (/** @type {{ node: Element }} */ { node }) => ({
      width: node.clientWidth,
      height: node.clientHeight,
      em,
    });
    return { sample: size(sample), test: size(tests[0].picture), curve: size(curve) };
  }
  /** @type {ReturnType<typeof measure> | undefined} */
  let sizes;

  /** @type {(round: Round, isMoving: boolean) => void} */
  function draw(round, isMoving) {
    if (!root.isConnected && isMoving) return clock.settle();
    const isSpent = round.isAll || round.watched >= setup.watched;
    bar.dim([isSpent, isSpent, round.isAll]);
    if (!isMoving) status.write(statusOf(setup, scene, round));
    root.dataset.state = isMoving ? "moving" : "still";
    if (!sizes) return;

    const isMany = round.isAll || round.rain > 0;
    const step = isMany ? STAGES + 1 : round.hurried ? STAGES : Math.ceil(round.time);
    caption.choose((scene.hasEffect ? setup.captions[0].length : 0) + step);
    say(where, `number ${round.survey + 1} of ${counted(setup.surveys)}`);
    sample.node.classList.toggle("sp-idle", round.rain > 0);
    sample.draw(...drawSurvey(setup, scene, round, sizes.sample));

    const heaps = scene.results.map((result) => histogramOf(result, round));
    for (const [index, test] of tests.entries()) {
      test.picture.draw(drawTest(setup, scene, index, round, heaps, sizes.test));
      test.count(scene.measure, heaps[index], rateSoFar(scene.results[index], round));
      say(test.verdict, verdictOf(scene, index, round));
    }
    say(curveTitle.children[0], scene.curves[along].title);
    curve.draw(drawCurve(setup, scene, scene.curves[along], round, sizes.curve));
  }

  const observer = new ResizeObserver(() => {
    sizes = root.clientWidth ? measure() : undefined;
    clock.redraw();
  });
  for (const { node } of [sample, tests[0].picture, curve]) observer.observe(node);

  return {
    show(next) {
      scene = next;
      clock.redraw();
    },
    controls,
    close() {
      clock.stop();
      observer.disconnect();
    },
  };
}

/**
 * One test's heading, its pile over its histogram, and its count.
 * @param {RepeatSetup["methods"][number]} method
 * @param {number} index
 */
function testPanel({ name, title }, index) {
  const drawn = picture("sp-test", `${title}: one survey’s shuffles, and every survey’s p`);
  const [rate, measure, detail] = [element("b", ""), element("span", ""), element("small", "")];
  const verdict = element("i", "");
  const node = element(
    "div",
    `sp-column sp-method${index}`,
    headingOf(title, element("code", "", name)),
    drawn.node,
    element("p", "sp-count", measure, " ", rate, " ", verdict, detail),
  );

  /** @type {(what: string, heap: { total: number, extreme: number }, rates?: number[]) => void} */
  function count(what, { total, extreme }, rates) {
    const range = rates ? ` (${percent(rates[1])} to ${percent(rates[2])})` : "";
    say(measure, `${what}:`);
    say(rate, rates ? percent(rates[0], 1) : "…");
    say(detail, total ? `${counted(extreme)} of ${counted(total)}${range}` : "no surveys yet");
  }
  return { node, picture: drawn, count, verdict };
}

/**
 * The survey on show, in the player's own marks. While it is drawn, its clusters come one by one.
 * @param {RepeatSetup} setup
 * @param {RepeatScene} scene
 * @param {Round} round
 * @param {Size} size
 */
function drawSurvey(setup, { sizes, samples }, { survey, time }, { width, height, em }) {
  const { heights, ones, levels, means, gap } = samples[survey];
  const cluster = sizes.flatMap((size, c) => new Array(size).fill(c));
  const group = sizes.flatMap((size, c) => new Array(size).fill(0).fill(1, size - ones[c]));
  const rows = {
    setup: { ...setup, cluster, clusterNames: sizes.map((_, c) => `${c + 1}`), showsValues: false },
    scene: { group, rowOrder: cluster.map((_, row) => row) },
  };
  /** @type {View} */
  const view = {
    ...rows,
    grid: arrange(rows.setup, rows.scene, width, height, em),
    method: { name: "iid", isPlain: true, rows: [], clusters: [], signs: [] },
    result: {
      ...{ heights, levels: [levels], means: [means], gaps: [gap] },
      ...{ centre: 0, parts: [], shares: [] },
    },
  };
  const pose = atRest(view);
  if (time > 0 && time < 1) {
    const arrived = sizes.length * clamp(time / 0.75, 0, 1);
    pose.dots = pose.dots.filter((_, row) => cluster[row] < arrived);
    pose.bars = pose.bars.filter((_, c) => c < arrived);
    pose.gapShown = phase(time, 0.75, 1);
  }
  return [drawBackdrop(view), drawScale(view, pose), drawPose(view, pose)];
}

/** @type {(scene: RepeatScene, index: number, round: Round) => string} */
const verdictOf = ({ verdicts }, index, { isAll }) => (isAll ? verdicts[index] : "");

/**
 * Each test's count, for those who cannot see it, and then what to make of them.
 * @type {(setup: RepeatSetup, scene: RepeatScene, round: Round) => string[]}
 */
function statusOf(setup, scene, round) {
  const { results, hasEffect } = scene;
  if (!round.isAll && round.watched === 0) {
    return [
      hasEffect
        ? "The effect is real. How often does a test find it? Survey, and see."
        : "There is no effect. How often does a test report one all the same? Survey, and see.",
    ];
  }
  const counts = results.map((result, index) => {
    const { total, extreme } = histogramOf(result, round);
    const what = hasEffect ? "found the effect" : "raised a false alarm";
    const surveys = `${counted(extreme)} of ${counted(total)} survey${total === 1 ? "" : "s"}`;
    const said = [
      `${setup.methods[index].title} ${what} in ${surveys}`,
      verdictOf(scene, index, round),
    ];
    return `${said.filter(Boolean).join(": ")}.`;
  });
  const moral = !hasEffect
    ? "A valid test raises about 5% false alarms. Chance moves this count by a point or two."
    : scene.verdicts.some(Boolean)
      ? "Inflated power does not count: that test reports too many effects even when δ is 0."
      : "Power is how often a test finds a real effect. The more, the better.";
  const early = "So few surveys tell little. Survey them all for a better estimate.";
  return [...counts, round.isAll ? moral : early];
}
