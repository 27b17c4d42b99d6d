"""The answers of lesson 05."""

from survperm.course.exercises._judge import Choice, Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "clustering-of-enrolment": Number(
        0.139,
        "Far less than for scores. Each outcome has a clustering of its own.",
        {
            0.287: "The clustering is a share of variance. Square the standard deviations.",
            0.161: "Nearly. Give each school its bar, and divide by the variance of bars plus "
            "stalks.",
            0.861: "That is the share in the stalks. The clustering is the share in the bars.",
        },
        tolerance=0.01,
        is_share=True,
    ),
    "plan-a-survey": Choice(
        "c",
        "The smallest survey is the most precise: its 600 people are worth 400.",
        {
            "a": "Its design effect is 1 + 100 × 0.1. Divide the 2,020 interviews by that.",
            "b": "Close: it is worth 350 people. Work out the third plan too.",
        },
    ),
}
