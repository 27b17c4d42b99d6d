// Draws a sample: the stripes and axis that hold still, and a pose on top of them.
/** @import { View, Pose } from "./poses.js" */
import { arrow, box, clamp, disc, label, line, numeral, path, px } from "./svg.js";

/**
 * The stripes, the names, and a strip that shows each row's group.
 * @param {View} view
 */
export function drawBackdrop({ setup, scene, grid }) {
  const { left, right, top, bottom, em, spans, order, pitch } = grid;
  const inset = clamp(pitch / 3, 0.75, 4);
  const stripes = (setup.clusterTitle === null ? [{ left, right }] : spans).map((span) =>
    box(span.left + inset, top - 4, span.right - span.left - 2 * inset, bottom - top + 8),
  );
  const width = pitch > 5 ? Math.min(0.8 * pitch, 2 * em) : pitch;
  const strips = [0, 1].map((group) => {
    const rows = scene.rowOrder.filter((row) => scene.group[row] === group);
    const marks = rows.map((row) => box(grid.x[row] - width / 2, bottom + 6, width, 3 + 4 * group));
    return path(`sp-group-mark sp-group${group}`, marks);
  });
  const below = bottom + 13 + em;
  const fitting = namesThatFit(setup, grid, 0);
  const names = fitting
    ? order.map((c) => label("sp-soft", spans[c].middle, below, fitting[c])).join("")
    : label("sp-soft", (left + right) / 2, below, crowd(setup, order.length));
  const title = setup.clusterTitle ?? "";
  const isBare = fitting === setup.clusterNames;
  const keys =
    label("sp-soft sp-small sp-start", right + 3, bottom + 13, "group") +
    label(
      "sp-soft sp-small sp-start",
      right + 3,
      below,
      title.length > 8 ? "cluster" : title,
      +isBare,
    );
  return path("sp-stripe", stripes) + strips.join("") + names + keys;
}

/**
 * The clusters' names, in full ("district 7") or else bare, if all fit with letters to spare.
 * @type {(setup: View["setup"], grid: View["grid"], spare: number) => string[] | undefined}
 */
function namesThatFit({ clusterTitle, clusterNames }, { spans, em }, spare) {
  if (clusterTitle === null) return undefined;
  /** @type {(name: string, cluster: number) => boolean} */
  const fits = (name, c) => 0.5 * em * (name.length + spare) < spans[c].right - spans[c].left;
  const full = clusterNames.map((name) => `${clusterTitle} ${name}`);
  return (spans.length > 12 ? [] : [full, clusterNames]).find((names) => names.every(fits));
}

/** @type {(setup: View["setup"], clusters: number) => string} */
const crowd = (setup, clusters) =>
  `${setup.cluster.length} rows` + (setup.clusterTitle === null ? "" : ` in ${clusters} clusters`);

/**
 * The vertical axis, which gives way to the votes' own.
 * @param {View} view
 * @param {Pose} pose
 */
export function drawScale({ setup, grid }, { scale, votesShown }) {
  const { left, top, bottom, em } = grid;
  const { ticks, digits, title } = setup.heights;
  const numbers = ticks.map((tick) =>
    label("sp-soft sp-end", left - 4, grid.y(tick) + em / 3, numeral(tick, digits + 1), scale),
  );
  const room = Math.floor((bottom - top) / (0.5 * em));
  const short = title.length > room ? `${title.slice(0, room - 1)}…` : title;
  const turned = label("sp-soft", 0, 0, short, scale) + label("sp-soft", 0, 0, "vote", votesShown);
  return (
    numbers.join("") +
    label("sp-soft sp-end", left - 4, (top + bottom) / 2 + em / 3, "0", votesShown) +
    `<g transform="translate(${px(0.8 * em)} ${px((top + bottom) / 2)}) rotate(-90)">${turned}</g>`
  );
}

/**
 * @param {View} view
 * @param {Pose} pose
 */
export function drawPose(view, pose) {
  const { left, right, em } = view.grid;
  const baseline = line(left, pose.baseline, right, pose.baseline);
  const named = pose.baselineShown * (1 - pose.votesShown);
  // A wide bar would be lost beneath a crowd, and a narrow one would hide its few dots.
  const isOnTop = (/** @type {Pose["bars"][number]} */ bar) =>
    !view.setup.showsValues && bar.right - bar.left > 5 * view.grid.pitch;
  return (
    path("sp-baseline", [baseline], pose.baselineShown) +
    label("sp-soft sp-start", right + 4, pose.baseline - 0.15 * em, "overall", named) +
    label("sp-soft sp-start", right + 4, pose.baseline + 0.75 * em, "mean", named) +
    drawGap(view, pose) +
    drawStalks(view, pose) +
    drawBars(view, pose, (bar) => !isOnTop(bar)) +
    drawDots(view, pose) +
    drawBars(view, pose, isOnTop) +
    drawParts(view, pose) +
    drawOrigins(view, pose) +
    drawVotes(view, pose)
  );
}

/**
 * The cluster that the eye is led to follow in a crowd: the highest of those of a fair size.
 * @param {View} view
 */
function followed({ setup, result: { heights } }) {
  const size = (/** @type {number} */ c) => setup.cluster.filter((each) => each === c).length;
  const rows = heights.map((_, row) => row).sort((a, b) => heights[b] - heights[a]);
  const fair = rows.find((row) => size(setup.cluster[row]) >= 3) ?? rows[0];
  return setup.cluster[fair];
}

/** @type {(view: View, pose: Pose) => string} */
function drawDots(view, pose) {
  const { setup, method, grid } = view;
  const radius = grid.radius * pose.size;
  const discs = (/** @type {Pose["dots"]} */ dots) => dots.map(({ x, y }) => disc(x, y, radius));
  let marks = "";
  if (pose.trails > 0 && pose.loose > 0 && (setup.showsValues || method.name === "iid")) {
    const lead = followed(view);
    const led = pose.dots.filter((dot) => setup.showsValues || setup.cluster[dot.from] === lead);
    const trails = led.map(({ x, y, from }) => {
      const stop =
        x - Math.sign(x - grid.x[from]) * Math.min(radius + 2, Math.abs(x - grid.x[from]));
      return arrow(grid.x[from], y, stop, y, 6);
    });
    marks += path("sp-trail", trails, pose.trails);
    if (!setup.showsValues) marks += path("sp-led", discs(led), pose.trails);
    if (!setup.showsValues && setup.clusterTitle !== null) {
      const { left, right } = grid.spans[lead];
      const home = box(left, grid.top - 4, right - left, grid.bottom - grid.top + 8);
      const words = `arrows: from ${setup.clusterTitle} ${setup.clusterNames[lead]}`;
      marks += path("sp-trail sp-ghost", [home], pose.trails);
      marks += label("sp-value", (grid.left + grid.right) / 2, grid.top + 8, words, pose.trails);
    }
  }
  if (pose.loose > 0) marks = path("sp-loose", discs(pose.dots), pose.loose) + marks;
  for (const group of pose.coloured > 0 ? [0, 1] : []) {
    const members = discs(pose.dots.filter((dot) => dot.group === group));
    const ring = `stroke-width:${px(clamp(radius / 2.4, 1.1, 2.5))}`;
    marks += path(`sp-dot sp-group${group}`, members, pose.coloured, ring);
  }
  if (setup.showsValues && grid.pitch > 1.1 * grid.em) {
    const kind = grid.pitch > 2 * grid.em ? "sp-value" : "sp-value sp-small";
    for (const { x, y, value } of pose.dots) {
      marks += label(kind, x, y - radius - 5, numeral(value, setup.heights.digits), pose.values);
    }
  }
  return marks;
}

/** @type {(view: View, pose: Pose) => string} */
function drawStalks({ grid }, pose) {
  if (pose.stalks <= 0) return "";
  const stalks = pose.dots.map(({ x, y, foot }) => line(x, foot, x, y));
  return path(
    "sp-stalk",
    stalks,
    pose.stalks,
    `stroke-width:${px(clamp(grid.pitch / 4, 0.7, 2.5))}`,
  );
}

/** @type {(grid: View["grid"], span: { left: number, right: number }, y: number) => string} */
function barAt({ pitch, radius }, { left, right }, y) {
  const [inset, thickness] = [clamp(pitch / 3, 0.75, 4), clamp(1.4 * radius, 4, 7)];
  return box(left + inset, y - thickness / 2, right - left - 2 * inset, thickness);
}

/** @type {(view: View, pose: Pose, isChosen: (bar: Pose["bars"][number]) => boolean) => string} */
const drawBars = ({ grid }, { bars, barsShown }, isChosen) =>
  path(
    "sp-bar",
    bars.filter(isChosen).map((bar) => barAt(grid, bar, bar.y)),
    barsShown,
  );

/**
 * With few rows, the two numbers that add up to each value.
 * @type {(view: View, pose: Pose) => string}
 */
function drawParts({ setup, result, grid }, { dots, bars, parts }) {
  if (parts <= 0 || !setup.showsValues || grid.pitch < 2.5 * grid.em) return "";
  const { digits } = setup.heights;
  const stalks = dots.map(({ x, y, part }) => {
    const words = (part > 0 ? "+" : "") + numeral(part, digits);
    return label("sp-value", x, part < 0 ? y + grid.em + 2 : y - 8, words, parts);
  });
  const levels = bars.map(({ left, y, from }) =>
    label("sp-name sp-start", left + 6, y - 7, numeral(result.parts[from], digits), parts),
  );
  return [...stalks, ...levels].join("");
}

/**
 * Where the bars came from. In a crowd, only the one that matters most: the bar dealt to a
 * cluster much larger than the rest, or else that of the cluster being followed.
 * @type {(view: View, pose: Pose) => string}
 */
function drawOrigins(view, { bars, origins }) {
  const { setup, grid } = view;
  if (origins <= 0 || setup.clusterTitle === null) return "";
  const widths = grid.spans.map(({ left, right }) => right - left);
  const widest = Math.max(...widths);
  const moving = bars.filter((bar, cluster) => bar.from !== cluster);
  const isLarge = widest > (3 * (grid.right - grid.left)) / widths.length;
  const source = isLarge ? bars[widths.indexOf(widest)].from : followed(view);
  const lead = bars.filter((bar) => bar.from === source);
  const names = namesThatFit(setup, grid, 5);
  const marks = (names ? bars : lead).map((bar) => {
    const { left, right, y, from } = bar;
    const [home, middle] = [grid.spans[from], (left + right) / 2];
    const [start, end] = middle > home.middle ? [home.right, left - 2] : [home.left, right + 2];
    const isClear = left > home.right + 6 || right < home.left - 6;
    const name = names?.[from] ?? `${setup.clusterTitle} ${setup.clusterNames[from]}`;
    const words = moving.includes(bar) ? `from ${name}` : "its own, by chance";
    const reach = 0.25 * grid.em * words.length;
    return (
      path("sp-trail sp-ghost", moving.includes(bar) ? [barAt(grid, home, y)] : [], origins) +
      path("sp-trail", isClear ? [arrow(start, y, end, y, 7)] : [], origins) +
      label("sp-value", clamp(middle, grid.left + reach, grid.right - reach), y - 9, words, origins)
    );
  });
  return marks.join("");
}

/** @type {(view: View, pose: Pose) => string} */
function drawVotes(view, pose) {
  const { setup, result, grid } = view;
  if (pose.votesShown <= 0) return "";
  const room = (grid.right - grid.left) / pose.votes.length;
  const style = `stroke-width:${px(clamp(room / 6, 1.5, 5))}`;
  const arrows = (/** @type {boolean} */ flips) =>
    pose.votes
      .filter((vote) => vote.flips === flips)
      .map(({ x, foot, tip }) => arrow(x, foot, x, tip, clamp(room / 2.5, 4, 13)));
  const links = grid.order.map((cluster, place) => {
    const { x, tip } = pose.votes[cluster];
    return line(x, tip, pose.votes[grid.order[place + 1]]?.x ?? grid.right, tip);
  });
  const sum = numeral(result.gaps[0], setup.gaps.digits, true);
  const ghosts = pose.votes
    .filter((vote) => vote.flips)
    .map(({ x, foot, was }) => line(x, foot, x, was));
  return (
    label("sp-soft sp-start", grid.right + 6, pose.baseline - 0.25 * grid.em, "total", pose.sum) +
    label("sp-callout sp-start", grid.right + 5, pose.baseline + 0.8 * grid.em, sum, pose.sum) +
    path("sp-link", links, pose.chain) +
    path("sp-trail sp-ghost", ghosts, pose.trails) +
    path("sp-vote", arrows(false), pose.votesShown * (1 - 0.3 * pose.coins), style) +
    path("sp-vote", arrows(true), pose.votesShown, style) +
    (room > 4.5 * grid.em ? describeVotes(view, pose) : markFlips(view, pose))
  );
}

/**
 * Few votes have room for their sizes and their coins in words.
 * @type {(view: View, pose: Pose) => string}
 */
function describeVotes({ setup, grid }, { votes, votesShown, coins }) {
  const words = votes.map(({ x, foot, tip, flips, value }) => {
    const size = numeral(value, setup.gaps.digits + 1, true);
    return (
      label("sp-value sp-start", x + 11, (foot + tip) / 2 + grid.em / 3, size, votesShown) +
      label(
        flips ? "sp-name" : "sp-soft",
        x,
        grid.top + 8,
        flips ? "coin: turn" : "coin: keep",
        coins,
      )
    );
  });
  return words.join("");
}

/** @type {(view: View, pose: Pose) => string} */
function markFlips({ grid }, { votes, coins }) {
  const [high, low] = [grid.top - 2, grid.top + 9];
  const marks = votes
    .filter((vote) => vote.flips)
    .map(({ x }) => arrow(x, high, x, low, 3) + arrow(x, low, x, high, 3));
  return (
    path("sp-coin", marks, coins) + label("sp-value sp-start", grid.right + 6, low, "turn", coins)
  );
}

/**
 * Where the arrow that measures the gap stands.
 * @type {(grid: View["grid"]) => number}
 */
export const gapPlace = (grid) => grid.right + 0.65 * grid.em;

/** @type {(view: View, pose: Pose) => string} */
function drawGap({ setup, method, grid }, pose) {
  const { left, top, bottom, em } = grid;
  const [from, to] = pose.ends;
  const x = gapPlace(grid);
  const middle = clamp((from + to) / 2, top + em, bottom - em);
  const level = (/** @type {number} */ y, start = left) => [line(start, y, x + 5, y)];
  const ofRows = pose.gapShown * (1 - pose.votesShown);
  return (
    path(method.isPlain ? "sp-mean sp-group0" : "sp-baseline", level(from), ofRows) +
    path("sp-mean sp-group1", level(to), ofRows) +
    path(
      "sp-link",
      [...level(from, grid.right), ...level(to, grid.right)],
      pose.gapShown - ofRows,
    ) +
    path("sp-gap", [arrow(x, from, x, to, 7)], pose.gapShown) +
    label("sp-soft sp-start", x + 8, middle - 0.25 * em, "gap", pose.gapShown) +
    label(
      "sp-number sp-start",
      x + 7,
      middle + 0.8 * em,
      numeral(pose.gap, setup.gaps.digits, true),
      pose.gapShown,
    )
  );
}
