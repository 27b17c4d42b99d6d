// Each method's choreography: where every mark is at each time in a shuffle, in pixels.
/** @import { Result, Method, Setup, Scene } from "./types.js" */
/** @import { Grid } from "./grid.js" */
import { mix, phase, scatter } from "./svg.js";

/**
 * @typedef {object} View All that is needed to draw one method’s sample.
 * @property {Pick<Setup, "cluster" | "clusterTitle" | "clusterNames" | "showsValues" | "heights" | "gaps">} setup
 * @property {Pick<Scene, "group" | "rowOrder">} scene
 * @property {Pick<Method, "name" | "isPlain" | "rows" | "clusters" | "signs">} method
 * @property {Pick<Result, "centre" | "heights" | "parts" | "shares" | "levels" | "means" | "gaps">} result
 * @property {Grid} grid
 */

/**
 * @typedef {object} Pose The numbers named for marks say how visible those are, from 0 to 1.
 * @property {{ x: number, y: number, foot: number, group: number, value: number, part: number, from: number }[]} dots
 * @property {number} coloured dots in their groups' colours
 * @property {number} loose grey dots, which belong to no row
 * @property {number} size of the dots
 * @property {number} values
 * @property {number} parts the lengths of the stalks, and the heights of the bars
 * @property {number} scale the numbers on the vertical axis
 * @property {number} stalks
 * @property {{ left: number, right: number, y: number, from: number }[]} bars
 * @property {number} barsShown
 * @property {number} origins the names of the clusters from which the bars came
 * @property {number} trails
 * @property {{ x: number, foot: number, tip: number, was: number, value: number, flips: boolean }[]} votes
 * @property {number} votesShown
 * @property {number} sum of the observed votes
 * @property {number} coins
 * @property {number} chain the links between votes that are added up
 * @property {number} baseline
 * @property {number} baselineShown
 * @property {number[]} ends of the gap
 * @property {number} gap
 * @property {number} gapShown
 */

export const STEPS = 5;

/**
 * The observed data.
 * @param {View} view
 * @returns {Pose}
 */
export function atRest({ setup, scene, method, result, grid }) {
  const dots = result.heights.map((value, row) => {
    const y = grid.y(value);
    return { x: grid.x[row], y, foot: y, group: scene.group[row], value, part: 0, from: row };
  });
  // In a crowd the eye needs the bars to see that whole clusters are high or low.
  const levels = CHOREOGRAPHY[method.name] === dealBars ? result.parts : (result.levels[0] ?? []);
  const bars = levels.map((level, from) => ({ ...grid.spans[from], y: grid.y(level), from }));
  const barsShown = setup.showsValues || setup.clusterTitle === null ? 0 : 1;
  return {
    ...{ dots, coloured: 1, loose: 0, size: 1, values: 1, parts: 0, scale: 1, stalks: 0 },
    ...{ bars, barsShown, origins: 0, trails: 0 },
    ...{ votes: [], votesShown: 0, sum: 0, coins: 0, chain: 0 },
    ...{ baseline: grid.y(result.centre), baselineShown: 0 },
    ...{ ends: result.means[0].map(grid.y), gap: result.gaps[0], gapShown: 1 },
  };
}

/**
 * A movement within a step, which starts a little later for some marks than for others.
 * @type {(time: number, step: number, index: number) => number}
 */
function staggered(time, step, index) {
  const start = step - 1 + 0.3 * scatter(index);
  return phase(time, start, start + 0.7);
}

/**
 * The observed gap fades as a shuffle starts, and the shuffle's own appears in step 4.
 * @type {(view: View, shuffle: number, time: number, ends: number[]) => Pose}
 */
function measured(view, shuffle, time, ends) {
  const rest = atRest(view);
  if (time < 1) return { ...rest, gapShown: 1 - phase(time, 0, 0.4) };
  return { ...rest, ends, gap: view.result.gaps[shuffle + 1], gapShown: phase(time, 3.6, 4) };
}

/** @typedef {(view: View, shuffle: number, time: number) => Pose} Choreography */

/** @type {Choreography} Values come loose, slide anywhere, and join the group they land in. */
function slideValues(view, shuffle, time) {
  const { scene, method, result, grid } = view;
  const dots = method.rows[shuffle].map((from, row) => {
    const value = result.heights[from];
    const x = mix(grid.x[from], grid.x[row], staggered(time, 2, row));
    const y = grid.y(value);
    return { x, y, foot: y, group: scene.group[time < 1.5 ? from : row], value, part: 0, from };
  });
  const loose = phase(time, 0.2, 1) - phase(time, 2, 2.8);
  const pose = measured(view, shuffle, time, result.means[shuffle + 1].map(grid.y));
  const bars = pose.bars.map((bar, cluster) => ({
    ...bar,
    y: mix(bar.y, grid.y(result.levels[shuffle + 1][cluster]), phase(time, 1.2, 2)),
  }));
  const trails = time > 1 ? 1 - phase(time, 2, 2.25) : 0;
  return { ...pose, dots, bars, loose, coloured: 1 - loose, trails };
}

/** @type {Choreography} Bars change clusters, stalks change places at home, and they add up. */
function dealBars(view, shuffle, time) {
  const { setup, scene, method, result, grid } = view;
  const dealt = method.clusters[shuffle];
  const bars = dealt.map((from, cluster) => {
    const [start, end] = [grid.spans[from], grid.spans[cluster]];
    const share = phase(time, 1.3, 2);
    const [left, right] = [mix(start.left, end.left, share), mix(start.right, end.right, share)];
    return { ...end, left, right, y: grid.y(result.parts[from]), from };
  });
  // The stalks wait on the line of the overall mean while the bars are away.
  const [parked, lifted] = [phase(time, 1, 1.35), phase(time, 3, 3.5)];
  const dots = method.rows[shuffle].map((from, row) => {
    const cluster = setup.cluster[row];
    const home = result.parts[cluster];
    const foot = mix(mix(home, result.centre, parked), result.parts[dealt[cluster]], lifted);
    const part = result.heights[from] - home;
    const value = foot + part;
    const x = mix(grid.x[from], grid.x[row], phase(time, 2.15, 3));
    const group = scene.group[time < 2 ? from : row];
    return { x, y: grid.y(value), foot: grid.y(foot), group, value, part, from };
  });
  const apart = phase(time, 0.35, 1) - phase(time, 3.45, 3.8);
  const [waiting, dealing] = [parked - phase(time, 2, 2.2), phase(time, 2, 2.2) - lifted];
  const pose = measured(view, shuffle, time, result.means[shuffle + 1].map(grid.y));
  return {
    ...pose,
    parts: apart * (1 - waiting),
    scale: 1 - parked + lifted, // or the tips of the waiting stalks would be read as values
    ...{ dots, bars, coloured: 1 - apart, size: 1 - 0.55 * apart, values: 1 - apart },
    loose: apart * (1 - 0.7 * waiting),
    stalks: (phase(time, 0.35, 1) - 0.75 * phase(time, 3.5, 4)) * (1 - 0.7 * waiting),
    barsShown: mix(pose.barsShown, 1, phase(time, 0, 0.45)) - 0.65 * dealing,
    origins: phase(time, 1, 1.3) - phase(time, 2, 2.2),
    trails: phase(time, 2.1, 2.3) - phase(time, 3, 3.2),
    baselineShown: parked - lifted,
  };
}

/** @type {Choreography} Stalks from the mean pool into votes, some votes turn over, and they add up. */
function flipVotes(view, shuffle, time) {
  const { setup, method, result, grid } = view;
  const signs = method.signs[shuffle];
  const baseline = (grid.top + grid.bottom) / 2;
  /** @type {number[]} where each vote starts once they stand tip to tail */
  const starts = [];
  let end = 0;
  for (const cluster of grid.order) {
    starts[cluster] = end;
    end += signs[cluster] * result.parts[cluster];
  }
  // The view draws back if the chain of votes needs more room than the longest of them.
  const reach = Math.max(...result.shares.map(Math.abs)) || 1;
  const longest = Math.max(reach, ...result.parts.map(Math.abs));
  const farthest = Math.max(longest, Math.abs(end), ...starts.map(Math.abs));
  const added = phase(time, 3, 3.65);
  const room = baseline - grid.top - grid.em;
  const scale = room / mix(longest, farthest, added);
  const votes = result.parts.map((vote, cluster) => {
    const foot = baseline - scale * starts[cluster] * added;
    const sign = mix(1, signs[cluster], phase(time, 2.5, 3));
    const x = grid.spans[cluster].middle;
    const was = foot - scale * vote;
    return {
      x,
      foot,
      tip: foot - scale * vote * sign,
      was,
      value: sign < 0 ? -vote : vote,
      flips: signs[cluster] < 0,
    };
  });
  const pose = measured(view, shuffle, time, [baseline, baseline - scale * end]);
  const [turned, gathered, voted] = [phase(time, 0.5, 1), phase(time, 1, 1.7), phase(time, 1.5, 2)];
  const foot = mix(pose.baseline, baseline, turned);
  const dots = pose.dots.map((dot, row) => {
    const vote = votes[setup.cluster[row]];
    const y = mix(dot.y, baseline - (room * result.shares[row]) / reach, turned);
    return { ...dot, foot, x: mix(dot.x, vote.x, gathered), y: mix(y, vote.tip, gathered) };
  });
  const measuring = phase(time, 0.1, 0.4);
  return {
    ...{ ...pose, dots, votes, baseline: foot, baselineShown: measuring, coloured: 1 - voted },
    ...{ values: 1 - measuring, scale: 1 - phase(time, 0.4, 0.55), stalks: measuring - voted },
    ...{ votesShown: voted, sum: voted - phase(time, 2, 2.2), chain: phase(time, 3.4, 3.7) },
    coins: phase(time, 2, 2.25) - phase(time, 3, 3.3),
    trails: phase(time, 2.5, 2.6) - phase(time, 3, 3.1),
  };
}

export const CHOREOGRAPHY = {
  iid: slideValues,
  pseudo: dealBars,
  studentized: dealBars,
  signflip: flipVotes,
};

/**
 * Part of the way from one pose to another. What only one of them has stays where it is.
 * @template T
 * @param {T} from
 * @param {T} to
 * @param {number} share
 * @returns {T}
 */
export function between(from, to, share) {
  /** @type {(a: any, b: any) => any} */
  function blend(a, b) {
    if (typeof b === "number") return mix(a, b, share);
    if (typeof b !== "object") return b;
    if (!Array.isArray(b)) {
      const blended = { ...b };
      for (const key in b) if (key !== "from") blended[key] = blend(a[key], b[key]);
      return blended;
    }
    if (a.length !== b.length) return a.length ? a : b;
    return b.map((each, index) => blend(a[index], each));
  }
  return blend(from, to);
}
