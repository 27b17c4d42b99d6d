// Draws the piles of shuffled gaps, one for each method, over one axis.
/** @import { Method, Result, Moment, Setup, Scene } from "./types.js" */
import {
  along,
  arrow,
  box,
  clamp,
  counted,
  label,
  line,
  mix,
  numeral,
  path,
  phase,
  scatter,
} from "./svg.js";

/** @typedef {ReturnType<typeof pileArea>} PileArea */
/** @typedef {PileArea["rows"][number]} Row */
/** @typedef {ReturnType<typeof heap>} Heap */

export const ENOUGH = 100;
const INFINITE = 999; // JSON has no infinity, so Python sends this for a T with no variance

/** @type {(result: Result, moment: Moment) => string} */
export const verdictOn = (result, { batches, watched }) =>
  result.isRare[batches][watched] ? "too rare to call chance" : "could well be chance";

/**
 * A gap and a T have no common scale, so there each pile gets its own axis.
 * @type {(setup: Pick<Setup, "methods">) => boolean}
 */
export const sharesAxis = ({ methods }) => methods.every((m) => m.symbol === methods[0].symbol);

/**
 * @param {Setup} setup
 * @param {number} width
 * @param {number} height
 * @param {number} em
 */
export function pileArea({ methods }, width, height, em) {
  const [left, right, top] = [2, width - 2, 1.5 * em];
  const isShared = sharesAxis({ methods });
  const between = isShared ? 0 : 4 * em;
  const each = (height - top - 1.5 * em - between) / methods.length;
  const rows = methods.map(({ axis }, i) => {
    const start = top + i * (each + between);
    return { left, right, em, top: start, floor: start + each, x: along(axis, left, right) };
  });
  return { em, rows, isShared, room: each - (methods.length > 1 ? 1.2 : 1.6) * em };
}

/**
 * A batch's slots one by one, in a scattered order, so that it can fall like rain.
 * @param {number[]} counts
 */
function drops(counts) {
  const sorted = counts.flatMap((count, slot) => new Array(count).fill(slot));
  return sorted
    .map((slot, index) => ({ slot, turn: scatter(index + 1) }))
    .sort((a, b) => a.turn - b.turn);
}

/**
 * How many shuffles lie in each slot, and which are still in the air.
 * @param {Pick<Result, "slots" | "batches">} result
 * @param {Pick<Moment, "watched" | "batches" | "rain">} moment
 */
export function heap(result, { watched, batches, rain }) {
  const counts = result.batches[0].map((_, slot) =>
    result.batches.slice(0, batches).reduce((sum, batch) => sum + batch[slot], 0),
  );
  for (const slot of result.slots.slice(0, watched)) counts[slot] += 1;
  const falling = [];
  for (const { slot, turn } of rain > 0 ? drops(result.batches[batches]) : []) {
    const fallen = (rain - 0.85 * Math.sqrt(turn)) / 0.15; // a drizzle first, then a downpour
    if (fallen >= 1) counts[slot] += 1;
    else if (fallen > 0) falling.push({ slot, fallen });
  }
  const total = counts.reduce((sum, count) => sum + count, 0);
  const extreme = counts.reduce((sum, count, slot) => sum + (slot % 2) * count, 0);
  return { counts, falling, total, extreme };
}

/**
 * Where a slot's bar starts, and how wide it is.
 * @type {(result: Result, row: Row) => { place: (slot: number) => number, bin: number }}
 */
function columns({ binWidth, batches }, { x }) {
  const [bins, bin] = [batches[0].length / 2, x(binWidth) - x(0)];
  return { place: (slot) => x(0) + ((slot >> 1) - bins / 2) * bin + 0.5, bin };
}

/** @type {(counts: number[], slot: number) => number} */
export const inBin = (counts, slot) => counts[slot] + counts[slot ^ 1];

/** @type {(heaps: Heap[]) => number} */
export const tallest = (heaps) =>
  Math.max(...heaps.flatMap(({ counts }) => counts.map((_, slot) => inBin(counts, slot))));

/**
 * The height of one shuffle: a brick at first, and less once a pile would outgrow its room.
 * Two piles share it, so that the same number of shuffles covers the same area.
 * @type {(scene: Scene, moment: Moment, area: PileArea) => number}
 */
export const brickHeight = ({ results }, moment, { room, em }) =>
  Math.min(0.75 * em, room / tallest(results.map((result) => heap(result, moment))));

/** @type {(ticks: number[], digits: number, row: Pick<Row, "x" | "floor" | "em">) => string} */
export function drawTicks(ticks, digits, { x, floor, em }) {
  const marks = ticks.map((tick) => line(x(tick), floor, x(tick), floor + 4));
  const numbers = ticks.map((t) => label("sp-soft", x(t), floor + 1.25 * em, numeral(t, digits)));
  return path("sp-axis", marks) + numbers.join("");
}

/**
 * The observed value, and the shading where a shuffle counts against it.
 * @type {(observed: number, row: Row) => string}
 */
export function drawTails(observed, { left, right, top, floor, x }) {
  const [low, high] = [x(-Math.abs(observed)), x(Math.abs(observed))];
  const tails = [
    box(left, top, low - left, floor - top),
    box(high, top, right - high, floor - top),
  ];
  return (
    path("sp-tail", tails) +
    path("sp-mirror", [line(x(-observed), top, x(-observed), floor)]) +
    path("sp-observed", [line(x(observed), top - 3, x(observed), floor)])
  );
}

/** @type {(method: Method, value: number) => string} */
const reading = ({ symbol, axis }, value) =>
  symbol === "T" && Math.abs(value) >= INFINITE
    ? `${value < 0 ? "−" : "+"}∞`
    : numeral(value, axis.digits, true);

/** @type {(setup: Setup, scene: Scene, area: PileArea) => string} */
export function drawPileAxes({ methods }, { results }, { em, rows, isShared }) {
  const said = methods.map((m, i) => `observed ${m.symbol} ${reading(m, results[i].observed)}`);
  const drawn = rows.map((row, index) => {
    const { left, right, top, floor, x } = row;
    const [{ observed }, { axis }] = [results[index], methods[index]];
    const isLast = index === rows.length - 1;
    let marks = drawTails(observed, row) + path("sp-axis", [line(left, floor, right, floor)]);
    if (isLast || !isShared) {
      const ticks = axis.ticks.filter((each) => x(each) > em && x(each) < right - em);
      marks += drawTicks(ticks, axis.digits + 1, row);
      const fits = axis.title.length * 0.45 * em < right;
      if (!isLast)
        marks += label("sp-soft", x(0), floor + 2.3 * em, fits ? axis.title : methods[0].symbol);
    }
    const middle = clamp(x(observed), 4.7 * em, right - 4.7 * em);
    if (index === 0 || !isShared) {
      marks += label("sp-callout", middle, top - 0.5 * em, said[index]);
      const mirror = clamp(x(-observed), 4.5 * em, right - 4.5 * em);
      const isClear = Math.abs(mirror - middle) > 9.5 * em;
      if (isClear) marks += label("sp-soft", mirror, top - 0.5 * em, "as big the other way");
    } else if (said[index] !== said[0]) {
      marks += label("sp-callout", middle, top + 2.2 * em, said[index]);
    }
    return marks;
  });
  return drawn.join("");
}

/**
 * Bricks while they are few, bars once they are many, and those that are still falling.
 * @param {Heap} heap
 * @param {ReturnType<typeof columns> & { top: number, floor: number, unit: number }} where
 */
export function drawHeap({ counts, falling }, { place, bin, top, floor, unit }) {
  /** @type {string[][]} the ordinary ones, then the extreme ones, which lie beneath them */
  const bars = [[], []];
  counts.forEach((count, slot) => {
    if (count === 0) return;
    const base = floor - (slot % 2 ? 0 : unit * counts[slot + 1]);
    const isBricks = unit >= 4;
    const height = isBricks ? unit - 1 : Math.max(2, unit * count);
    for (let brick = 0; brick < (isBricks ? count : 1); brick++) {
      bars[slot % 2].push(box(place(slot), base - brick * unit - height, bin - 1, height));
    }
  });
  const rain = falling.map(({ slot, fallen }) => {
    const y = mix(top, floor - unit * inBin(counts, slot), fallen * fallen);
    return box(place(slot) + bin / 4, y - 3, bin / 2 - 1, 3);
  });
  return path("sp-heap", bars[0]) + path("sp-heap sp-extreme", bars[1]) + path("sp-heap", rain);
}

/**
 * @param {Setup} setup
 * @param {Result} result
 * @param {number} index of the method
 * @param {PileArea} area
 * @param {Moment} moment
 * @param {number} unit the height of one shuffle
 */
export function drawPile(setup, result, index, area, moment, unit) {
  const { left, right, top, floor, em } = area.rows[index];
  const piled = heap(result, moment);
  const { total, extreme } = piled;
  const { title, symbol } = setup.methods[index];
  const isWide = right > 38 * em;
  const where = isWide ? " in the shaded tails" : "";
  const tally = total ? `${counted(extreme)} of ${counted(total)}${where}` : "none yet";
  // A p from a handful of shuffles means little, so it is not yet written large.
  const p = total < ENOUGH || moment.rain ? "" : `p = ${result.p[moment.batches][moment.watched]}`;
  const heading = setup.methods.length > 1 ? title : `Shuffled ${symbol === "T" ? "T" : "gaps"}`;
  return (
    `<g class="sp-method${index}">` +
    drawHeap(piled, { ...columns(result, area.rows[index]), top, floor, unit }) +
    label("sp-name sp-start", left + 6, top + 1.15 * em, heading) +
    label("sp-soft sp-value sp-start", left + 6, top + 2.25 * em, tally) +
    label("sp-p sp-end", right - 6, top + 1.3 * em, p) +
    label(
      "sp-value sp-end",
      right - 6,
      top + 2.4 * em,
      p && isWide ? verdictOn(result, moment) : "",
    ) +
    "</g>"
  );
}

/**
 * Step 5: the gap's arrow leaves the sample, lies down along the axis, and lets fall a brick.
 * @param {Setup} setup
 * @param {Result} result
 * @param {number} index of the method
 * @param {PileArea} area
 * @param {Moment} moment
 * @param {number} unit the height of one shuffle
 * @param {{ x: number, ends: number[] }} start the arrow, measured from the piles' corner
 */
export function drawFlight(setup, result, index, area, moment, unit, start) {
  const { right, top, floor, em, x } = area.rows[index];
  const { place, bin } = columns(result, area.rows[index]);
  const [gap, slot] = [result.statistics[moment.shuffle], result.slots[moment.shuffle]];
  const { counts } = heap(result, { ...moment, watched: moment.shuffle });
  const [flown, fallen] = [phase(moment.time, 4, 4.6), phase(moment.time, 4.68, 5)];
  // On a phone the arrow passes under the pile's name, and its number stands clear to the right.
  const isNarrow = right < 38 * em;
  const level = top + (isNarrow ? 2 : 1.25) * em;
  const isLeft = gap < 0 && !isNarrow;
  const tail = [mix(start.x, x(0), flown), mix(start.ends[0], level, flown)];
  const tip = [mix(start.x, x(gap), flown), mix(start.ends[1], level, flown)];
  const height = Math.max(unit - 1, 4);
  const y = mix(level, floor - unit * inBin(counts, slot) - height, fallen);
  const brick = box(place(slot), y, bin - 1, height);
  const method = setup.methods[index];
  const words = (method.symbol === "T" ? "T = " : "") + reading(method, gap);
  return (
    `<g class="sp-method${index}">` +
    path("sp-gap", [arrow(tail[0], tail[1], tip[0], tip[1], 7)]) +
    path("sp-link", [line(tip[0], level, tip[0], y)], fallen) +
    path(
      `sp-heap sp-newest${slot % 2 ? " sp-extreme" : ""}`,
      [brick],
      phase(moment.time, 4.55, 4.68),
    ) +
    label(
      `sp-number ${isLeft ? "sp-end" : "sp-start"}`,
      isLeft ? tip[0] - 7 : Math.max(tip[0], tail[0]) + 7,
      tip[1] + em / 3,
      words,
      phase(moment.time, 4, 4.15),
    ) +
    "</g>"
  );
}
