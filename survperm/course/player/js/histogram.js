// Draws one test of many surveys: the pile of the survey on show, over the histogram of every p.
/** @import { RepeatResult, RepeatScene, RepeatSetup, Round, Size } from "./types.js" */
/** @import { Heap } from "./pile.js" */
import { drawHeap, drawTails, drawTicks, heap, inBin, tallest } from "./pile.js";
import { STAGES } from "./rounds.js";
import { along, box, clamp, counted, label, line, mix, path, phase } from "./svg.js";

/** The first bin holds the p-values that count, and is drawn as the extreme shuffles are. */
const slotOf = (/** @type {number} */ bin) => (bin === 0 ? 1 : 2 * bin);

/** @type {(result: RepeatResult, round: Round) => Heap} */
export function histogramOf({ bins, histogram }, { watched, isAll, rain }) {
  const slots = bins.map(slotOf);
  const rest = new Array(2 * histogram.length).fill(0);
  histogram.forEach((count, bin) => (rest[slotOf(bin)] = count));
  for (const slot of slots.slice(0, watched)) rest[slot] -= 1;
  return heap({ slots, batches: [rest] }, { watched, batches: Number(isAll), rain });
}

/** @type {(result: RepeatResult, round: Round) => number[] | undefined} */
export const rateSoFar = ({ rates }, { watched, isAll, rain }) =>
  isAll ? rates.at(-1) : rain ? undefined : rates[watched - 1];

/**
 * @param {RepeatSetup} setup
 * @param {RepeatScene} scene
 * @param {number} index of the method
 * @param {Round} round
 * @param {Heap[]} heaps every method's histogram, since they share one scale of heights
 * @param {Size} size
 */
export function drawTest(setup, scene, index, round, heaps, { width, height, em }) {
  const [left, right] = [2, width - 2];
  const [result, { total, counts }] = [scene.results[index], heaps[index]];
  const pileFloor = 1.7 * em + 0.34 * (height - 6.3 * em);
  const [top, floor] = [pileFloor + 3.1 * em, height - 1.4 * em];
  const x = along({ low: 0, high: 1 }, left, right);
  const bin = (right - left) / result.histogram.length;
  const place = (/** @type {number} */ slot) => left + (slot >> 1) * bin + 0.5;
  // An even histogram stays low, so that a first bar which grows is seen to grow.
  const unit = Math.min(0.75 * em, (floor - top) / Math.max(tallest(heaps), total / 4));
  const even = floor - (unit * total) / result.histogram.length;
  const isEvenShown = Number(round.isAll && !scene.hasEffect);
  const isWide = width > 14 * em;
  const title = `p of ${total > 1 ? `${counted(total)} surveys` : "each survey"}`;
  const marks =
    drawOnePile(setup, scene, index, round, { left, right, top: 1.7 * em, floor: pileFloor, em }) +
    path("sp-tail", [box(left, top, bin, floor - top)]) +
    path("sp-mirror", [line(x(setup.rare), top, x(setup.rare), floor)]) +
    drawHeap(heaps[index], { place, bin, top, floor, unit }) +
    path("sp-baseline sp-promise", [line(left, even, right, even)], isEvenShown) +
    label("sp-soft sp-value sp-end", right, top + 0.9 * em, "┄ 5% in each bar", isEvenShown) +
    path("sp-axis", [line(left, floor, right, floor)]) +
    drawTicks([0.5], 1, { x, floor, em }) +
    label("sp-soft sp-end", right, floor + 1.25 * em, "1") +
    label("sp-callout sp-start", left, floor + 1.25 * em, `${isWide ? "p " : ""}≤ ${setup.rare}`) +
    label("sp-name sp-start", left, top - 0.4 * em, title);
  if (round.time <= STAGES - 1 || round.time === STAGES) return marks;

  // The last stage: p leaves its pile, finds its bin, and falls as a brick.
  const slot = slotOf(result.bins[round.survey]);
  const [flown, fallen] = [phase(round.time, 2, 2.6), phase(round.time, 2.62, 3)];
  const thickness = Math.max(unit - 1, 4);
  const landing = floor - unit * inBin(counts, slot) - thickness;
  const across = mix(right - 5 * em, place(slot), flown);
  const down = mix(mix(0.4 * em, top, flown), landing, fallen);
  const isRight = across > right - 3.5 * em;
  return (
    marks +
    path(`sp-heap sp-newest${slot % 2 ? " sp-extreme" : ""}`, [
      box(across, down, bin - 1, thickness),
    ]) +
    label(
      `sp-number ${isRight ? "sp-end" : "sp-start"}`,
      across + (isRight ? -4 : bin + 3),
      down + 0.65 * em,
      result.p[round.survey],
      phase(round.time, 2.05, 2.25),
    )
  );
}

/**
 * @param {RepeatSetup} setup
 * @param {RepeatScene} scene
 * @param {number} index of the method
 * @param {Round} round
 * @param {{ left: number, right: number, top: number, floor: number, em: number }} area
 */
function drawOnePile(setup, { results }, index, { survey, time }, area) {
  const { left, right, top, floor, em } = area;
  const { axis } = setup.methods[index];
  const { piles, observed, p, bins } = results[index];
  const x = along(axis, left, right);
  const fallen = clamp(time - 1, 0, 1);
  const pileAt = (/** @type {number} */ share) =>
    heap(
      { slots: [], batches: [piles[survey]] },
      { watched: 0, batches: Math.floor(share), rain: share % 1 },
    );
  const bin = (2 * (right - left)) / piles[survey].length;
  const place = (/** @type {number} */ slot) => left + (slot >> 1) * bin + 0.5;
  const unit = Math.min(3, (floor - top) / tallest([pileAt(1)]));
  const title = right - left > 17 * em ? "Shuffles of this survey" : "Shuffles";
  const isCrowded = fallen === 1 && right - left < 9.5 * em;
  const ticks = axis.ticks.filter((tick) => x(tick) > em && x(tick) < right - 2 * em);
  return (
    (time > 0 && time < 1 ? "" : drawTails(observed[survey], { ...area, x })) +
    drawHeap(pileAt(fallen), { place, bin, top, floor, unit }) +
    path("sp-axis", [line(left, floor, right, floor)]) +
    drawTicks(ticks, axis.digits, { x, floor, em }) +
    label("sp-soft sp-end", right, floor + 1.25 * em, axis.title) +
    label("sp-name sp-start", left, top - 0.45 * em, isCrowded ? "" : title) +
    label(
      `${bins[survey] === 0 ? "sp-callout" : "sp-number"} sp-end`,
      right,
      top - 0.45 * em,
      `p = ${p[survey]}`,
      Number(fallen === 1),
    )
  );
}
