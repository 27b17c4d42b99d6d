"""The answers of lesson 03."""

from survperm.course.exercises._judge import Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "two-stage-weight": Number(
        20 * 15,
        "Its chance was 1/20 × 1/15, so it stands for 300 households.",
        {
            20: "That is the village's weight. The household also had to be picked within it.",
            15: "That is its weight within the village. The village also had to be picked.",
            35: "Chances multiply, and so do the two weights.",
            1 / 300: "That is its chance of being chosen. The weight is one over the chance.",
        },
        tolerance=0.5,
    ),
    "nhanes-share": Number(
        0.1506,
        "The weights halve the share, since the survey takes extra Hispanic people.",
        {
            0.3163: "That is the share of the survey. Use the weights to get to the country.",
            0.4929: "The weight is already one over the chance. Do not invert it again.",
        },
        is_share=True,
    ),
}
