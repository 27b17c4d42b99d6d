// Time, for many surveys: what each button does to the round, and how long it takes.
/** @import { RepeatSetup, Round } from "./types.js" */
import { newClock } from "./clock.js";

const STAGE_MS = [1500, 1900, 1400]; // draw a survey, shuffle it, and drop its p
export const STAGES = STAGE_MS.length;

/** @type {Round} */
const UNSTARTED = { watched: 0, isAll: false, rain: 0, survey: 0, time: 0, hurried: false };

/**
 * @param {RepeatSetup} setup
 * @param {(round: Round, isMoving: boolean) => void} show
 */
export function rounds(setup, show) {
  const round = { ...UNSTARTED };
  const { play, stop, finish, redraw, stretch, pause } = newClock(round, show);

  /** @type {(survey: number, stage: number, ms: number) => ReturnType<typeof pause>} */
  const stageOf = (survey, stage, ms) =>
    stretch(ms, (share) => {
      const time = stage + Math.max(share, 1e-6);
      return { survey, time, watched: time === STAGES ? survey + 1 : survey };
    });

  /** @param {number} most */
  function next(most) {
    finish();
    const count = round.isAll ? 0 : Math.min(most, setup.watched - round.watched);
    return Array.from({ length: count }, (_, index) => round.watched + index);
  }

  return {
    /** Slowly the first time, with pauses for reading, and then briskly. */
    once() {
      const stages = next(1).flatMap((survey) =>
        STAGE_MS.flatMap((ms, stage) => [
          pause(stage === 0 ? 0 : survey === 0 ? 1100 : 150),
          stageOf(survey, stage, survey === 0 ? ms : ms / 2),
        ]),
      );
      play(stages);
    },

    ten() {
      const stages = next(10).flatMap((survey) => [
        stretch(150, () => ({ survey, time: STAGES - 1, hurried: true })),
        stageOf(survey, STAGES - 1, 400),
      ]);
      play([...stages, stretch(0, () => ({ hurried: false }))]);
    },

    all() {
      finish();
      const rains = stretch(3000, (rain) => ({
        time: STAGES,
        rain: rain < 1 ? Math.max(rain, 1e-6) : 0,
        isAll: rain === 1,
      }));
      play(round.isAll ? [] : [rains]);
    },

    reset() {
      Object.assign(round, UNSTARTED);
      play([]);
    },

    settle() {
      finish();
      play([]);
    },

    hasAll: () => round.isAll || round.rain > 0,
    redraw,
    stop,
  };
}
