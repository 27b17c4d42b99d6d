// What a learner has done, kept in this browser alone. docs/website.md describes the format.

/**
 * @typedef {{given: string[], isChecked: boolean, isSolved: boolean}} Answer
 * @typedef {{page: string, anchor: string, heading: string}} Place
 * @typedef {{version: number, place: Place | null, answers: Record<string, Answer>,
 *   predictions: Record<string, string>}} Progress
 * @typedef {"empty" | "kept" | "refused" | "newer" | "damaged"} MemoryState
 */

/* exported survpermMemory */
const survpermMemory = (() => {
  const KEY = "survperm-progress";
  const VERSION = 1;

  /** @type {(value: any) => boolean} */
  const isText = (value) => typeof value === "string";
  /** @type {(value: any, test: (entry: any) => boolean) => boolean} */
  const isTableOf = (value, test) => value?.constructor === Object && Object.values(value).every(test);
  /** @type {(value: any) => boolean} */
  const isAnswer = (value) => Array.isArray(value?.given) && value.given.every(isText);
  /** @type {(value: any) => boolean} */
  const isPlace = (value) => [value?.page, value?.anchor, value?.heading].every(isText);

  /** @type {(stored: any) => MemoryState} */
  function stateOf(stored) {
    if (stored?.version > VERSION) return "newer";
    const isSound =
      stored?.version === VERSION &&
      (stored.place === null || isPlace(stored.place)) &&
      isTableOf(stored.answers, isAnswer) &&
      isTableOf(stored.predictions, isText);
    return isSound ? "kept" : "damaged";
  }

  /** @type {() => {state: MemoryState, progress: Progress}} */
  function read() {
    const blank = { version: VERSION, place: null, answers: {}, predictions: {} };
    try {
      const text = localStorage.getItem(KEY);
      if (text === null) return { state: "empty", progress: blank };
      const stored = JSON.parse(text);
      const state = stateOf(stored);
      return { state, progress: state === "kept" ? stored : blank };
    } catch (error) {
      return { state: error instanceof SyntaxError ? "damaged" : "refused", progress: blank };
    }
  }

  /**
   * Apply a change to what is stored now, which another tab may have added to. What cannot be
   * read is never written over.
   * @param {(progress: Progress) => void} change
   * @returns {boolean} Whether the change was kept.
   */
  function update(change) {
    const { state, progress } = read();
    if (state !== "empty" && state !== "kept") return false;
    change(progress);
    try {
      localStorage.setItem(KEY, JSON.stringify(progress));
    } catch {
      return false; // the storage is full, or may only be read
    }
    return true;
  }

  return { read, update, clear: () => localStorage.removeItem(KEY) };
})();
