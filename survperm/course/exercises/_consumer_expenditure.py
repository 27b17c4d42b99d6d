"""The answers of lesson 11."""

from survperm.course.exercises._judge import Choice, Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "vehicle-t": Number(
        9.394,
        "The difference is more than nine standard errors from 0.",
        {
            -9.394: "That is the others minus the graduates. The graduates are group 1.",
            -5.917: "That is the figure for family size.",
            100.74: "That divides by the spread of one vote. The sum has 115 times the variance.",
        },
        tolerance=0.06,
    ),
    "letter-to-the-author": Choice(
        "c",
        "It says what has been shown, and asks about what has not.",
        {
            "a": "That p-value measures the wandering total. The difference itself is clear.",
            "b": "It may be so, but we have not seen the script that made the table.",
        },
    ),
}
