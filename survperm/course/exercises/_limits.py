"""The answers of lesson 09."""

from survperm.course.exercises._judge import Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "size-of-the-leap": Number(
        30 * 200,
        "Thirty schools of group 1 each rise by 200, and ψ* does not see that group 0 did too.",
        {
            60 * 200: "ψ* adds up group 1 alone, which has 30 of the schools.",
            30 * 190: "That is the new bar's part. The old bar was at −10, so each school rises by "
            "200.",
            30 * 180: "From −10 to 190 is a rise of 200.",
            200: "That is the rise of one school. ψ* adds up all those of group 1.",
            0: "That is the change in the difference between its groups. ψ* adds up group 1 alone.",
        },
    ),
    "trim-the-districts": Number(
        0.48,
        "From about 1% to nearly half, by throwing away most of the data.",
        {
            0.35: "Nearly. Drop the districts with fewer than four schools too.",
            0.01: "That is the power on the untrimmed surveys.",
        },
        tolerance=0.055,
        is_share=True,
    ),
}
