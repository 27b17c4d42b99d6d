"""The answers of lesson 06."""

from survperm.course.exercises._judge import Choice, Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "two-villages": Number(
        -2,
        "The three pseudo-values of group 1 are 0, −4 and 2.",
        {
            3: "That is ψ in the data. Now exchange the two bars.",
            -1: "That is the new bars alone, or the stalks alone. Add the two together.",
            2: "That adds a new bar to the whole of each η, or sums group 0. Take the old bar off "
            "first.",
        },
    ),
    "review-p-value": Number(
        4 / 10,
        "Three shuffles are extreme, and so is the real arrangement.",
        {
            3 / 9: "These shuffles are random, so add the real arrangement, above and below.",
            3 / 10: "Count the tie at 40 too, and add 1 above as well as below.",
            2 / 10: "That counts one side. Compare absolute values.",
            2 / 9: "A tie counts as extreme. So does the real arrangement, above and below.",
        },
        is_share=True,
    ),
    "review-three-problems": Choice(
        "a",
        "Weights correct who is in the survey. The shuffle allows for the clusters.",
        {
            "b": "That allows for some villages sitting high and others low.",
            "c": "That breaks the tie between outcome and group within a village.",
        },
    ),
}
