// Plays stretches of time one after another, each of which changes the moment on show.

/** @typedef {{ ms: number, run: (share: number) => void, isStep?: boolean }} Stretch */

/**
 * @template {object} State
 * @param {State} moment changed in place
 * @param {(moment: State, isMoving: boolean) => void} show
 */
export function newClock(moment, show) {
  /** @type {Stretch[]} */
  const queue = [];
  let began = 0;
  let request = 0;

  function tick() {
    const now = performance.now();
    while (queue.length && now - began >= queue[0].ms) {
      began += queue[0].ms;
      queue.shift()?.run(1);
    }
    queue[0]?.run((now - began) / queue[0].ms);
    request = queue.length ? requestAnimationFrame(tick) : 0;
    redraw();
  }

  /** @param {Stretch[]} stretches */
  function play(stretches) {
    stop();
    queue.push(...stretches);
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) finish();
    began = performance.now();
    tick();
  }

  function stop() {
    cancelAnimationFrame(request);
    queue.length = 0;
  }

  function finish() {
    for (const stretch of queue.splice(0)) stretch.run(1);
  }

  const redraw = () => show(moment, queue.length > 0);
  /** @type {(ms: number, change: (share: number) => Partial<State>) => Stretch} */
  const stretch = (ms, change) => ({ ms, run: (share) => Object.assign(moment, change(share)) });
  const pause = (/** @type {number} */ ms) => stretch(ms, () => ({}));
  return { queue, play, stop, finish, redraw, stretch, pause };
}
