"""The answers of lesson 08."""

from survperm.course.exercises._judge import Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "is-seven-too-many": Number(
        0.02 / (0.05 * 0.95 / 200) ** 0.5,
        "That is well within luck. A small study cannot show a small excess.",
        {
            (0.05 * 0.95 / 200) ** 0.5: "That is the standard error. Divide the excess by it.",
            0.07 / (0.05 * 0.95 / 200) ** 0.5: "Measure from 0.05, not from 0.",
            0.02
            / (0.07 * 0.93 / 200) ** 0.5: "Nearly. Put the promised 0.05 in the standard error.",
        },
        tolerance=0.05,
    ),
    "power-by-school": Number(
        0.78,
        "The same 200 schools have about four times the power.",
        {
            0.2: "That is the power when the programme is dealt by cluster.",
            0.03: "That looks like the false alarms. Did you keep the effect of 50 points?",
        },
        tolerance=0.08,
        is_share=True,
    ),
}
