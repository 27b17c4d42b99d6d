// Look up the reply to an answer. The patterns, the bands and every word come from the notebooks'
// judge, in survperm/course/exercises, at build time.

/**
 * @typedef {{correct: boolean | null, opening: string, message: string}} Reply
 * @typedef {{low: number, high: number, known: number | null, isClear: boolean, reply: Reply}} Band
 * @typedef {{expectsThousands: boolean, bands: Record<string, Band[]>}} Scale
 * @typedef {{tidying: string[][], commaInDoubt: string, thousands: string[], number: string}} Patterns
 * @typedef {{choices?: Record<string, Reply>, scales: Scale[], patterns: Patterns,
 *   missed: Reply[][]}} Replies
 */

/* exported survpermJudge */
const survpermJudge = (() => {
  /** @type {(text: string, rule: string[]) => string} */
  const rewrite = (text, [pattern, replacement]) =>
    text.replace(new RegExp(pattern, "g"), replacement.replace("\\", "$"));

  /** @type {(typed: string, scale: Scale, patterns: Patterns) => [string, number]} */
  function read(typed, scale, patterns) {
    const text = patterns.tidying.reduce(rewrite, typed.toLowerCase());
    if (text.match(patterns.commaInDoubt) && !scale.expectsThousands) return ["comma", 0];
    const [, top, percent, bottom] = rewrite(text, patterns.thousands).match(patterns.number) ?? [];
    const value = Number(top) / Number(bottom ?? 1);
    if (!Number.isFinite(value)) return ["unreadable", 0];
    if (bottom) return ["fraction", value];
    return [percent ? "percent" : "plain", value];
  }

  /** @type {(typed: string, scale: Scale, patterns: Patterns) => Band} */
  function find(typed, scale, patterns) {
    const [form, value] = read(typed, scale, patterns);
    const [band] = scale.bands[form].filter(({ low, high }) => low <= value && value <= high);
    const shown = [...typed.trim()].slice(0, 40).join("");
    const message = band.reply.message.split("{}").join(shown);
    return { ...band, reply: { ...band.reply, message } };
  }

  /**
   * @param {Replies} replies
   * @param {string[]} answer A letter, a number, or the two ends of an interval.
   * @returns {Reply}
   */
  return ({ choices, scales, patterns, missed }, answer) => {
    if (choices) return choices[answer[0]];
    const bands = scales.map((scale, end) => find(answer[end], scale, patterns));
    const [low, high = low] = bands;
    const unclear = bands.find((band) => !band.isClear);
    if (unclear) return unclear.reply;
    if (low === high || (low.known !== null && low.known === high.known)) return low.reply;
    return missed[Number(low.known === 0)][Number(high.known === 0)];
  };
})();
