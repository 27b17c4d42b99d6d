"""The answers of lesson 02."""

from survperm.course.exercises._judge import Choice, Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "safe-comparison": Choice(
        "a",
        "Every village has about the same share of left-handers, so its health lifts both groups.",
        {
            "b": "That is dealt by cluster, the worst case: a whole village goes to one group.",
            "c": "That is leaning by cluster. A village of farmers takes its health along to that "
            "group.",
        },
    ),
    "false-alarms-meals": Number(
        0.44,
        "About four in ten again. Any outcome that clusters will do it.",
        {
            0.05: "That is what a valid test would give. Did you ask for the iid method?",
            0.56: "That looks like the share with no finding. Count p-values of 0.05 or less.",
        },
        tolerance=0.05,
        is_share=True,
    ),
}
