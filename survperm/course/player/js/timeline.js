// Time: what each button does to the moment, and how long it takes.
/** @import { Moment, Setup } from "./types.js" */
/** @import { Stretch } from "./clock.js" */
import { newClock } from "./clock.js";
import { STEPS } from "./poses.js";

const STEP_MS = [1700, 2000, 1800, 1700, 1700];
const READING_MS = 1100;
const BRISK = 0.5; // once one shuffle has been seen, the next take this share of the time

/** @type {Moment} */
const AT_REST = {
  ...{ watched: 0, batches: 0, rain: 0 },
  ...{ shuffle: -1, time: 0, previous: -1, glide: 1, hurried: false },
};

/**
 * @param {Setup} setup
 * @param {(moment: Moment, isMoving: boolean) => void} show
 */
export function timeline(setup, show) {
  const moment = { ...AT_REST };
  const { queue, play, stop, finish, redraw, stretch, pause } = newClock(moment, show);
  /** @type {Stretch | undefined} the last of the whole shuffle that was last started */
  let ending;
  const isMidway = () => moment.shuffle >= 0 && moment.time < STEPS;

  /** @type {(shuffle: number, step: number, ms: number) => Stretch} */
  const stepOf = (shuffle, step, ms) => ({
    ...stretch(ms, (share) => {
      const time = step - 1 + share;
      return { shuffle, time, watched: time === STEPS ? shuffle + 1 : shuffle };
    }),
    isStep: true,
  });

  /** Every shuffle starts from the observed data, so the picture goes back to them first. */
  function rewind() {
    if (moment.shuffle < 0) return [];
    if (isMidway()) return [stretch(0, () => ({ shuffle: -1, time: 0 }))];
    const previous = moment.shuffle;
    return [stretch(500, (glide) => ({ shuffle: -1, time: 0, previous, glide })), pause(450)];
  }

  /** @param {number} count of steps to take, at most */
  function advance(count) {
    finish();
    const shuffle = moment.watched;
    if (shuffle >= setup.watched) return play([]);
    const done = isMidway() ? moment.time : 0;
    const isSlow = count === 1 || shuffle === 0;
    const steps = STEP_MS.slice(done, done + count).flatMap((ms, index) => [
      pause(index === 0 ? 0 : isSlow ? READING_MS : 200),
      stepOf(shuffle, done + index + 1, isSlow ? ms : BRISK * ms),
    ]);
    play([...(done ? [] : rewind()), ...steps]);
    ending = count > 1 ? steps.at(-1) : undefined;
  }

  return {
    once: () => advance(STEPS),

    /** One step. A shuffle that is playing stops at the end of the step on show. */
    step() {
      if (!ending || queue.at(-1) !== ending) return advance(1);
      queue.splice(queue.findIndex((each) => each.isStep) + 1);
      ending = undefined;
    },

    ten() {
      finish();
      const first = moment.watched;
      const shown = isMidway() ? -1 : moment.shuffle;
      const stretches = [];
      for (let shuffle = first; shuffle < Math.min(first + 10, setup.watched); shuffle++) {
        const previous = shuffle === first ? shown : shuffle - 1;
        stretches.push(
          stretch(220, (glide) => ({ shuffle, time: STEPS - 1, previous, glide, hurried: true })),
          stepOf(shuffle, STEPS, 380),
        );
      }
      play([...stretches, stretch(0, () => ({ hurried: false }))]);
    },

    batch() {
      finish();
      const { batches } = moment;
      if (batches >= setup.batches) return play([]);
      play([
        ...rewind().slice(0, 1),
        stretch(2600, (rain) => (rain < 1 ? { rain } : { rain: 0, batches: batches + 1 })),
      ]);
    },

    reset() {
      Object.assign(moment, AT_REST);
      play([]);
    },

    /** Show the observed data, and keep the pile. */
    settle() {
      finish();
      Object.assign(moment, { shuffle: -1, time: 0 });
      play([]);
    },

    redraw,
    stop,
  };
}
