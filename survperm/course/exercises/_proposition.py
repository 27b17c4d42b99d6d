"""The answers of lesson 07."""

from survperm.course.exercises._judge import Choice, Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "drift-by-hand": Number(
        -1.7,
        "Most of it comes from the first cluster, which has the most rows in group 1.",
        {
            1.7: "That is the oracle's minus ours. Take the visitor's miss minus the home miss.",
            0: "The misses would cancel if the counts were equal. Multiply each by its count.",
            -1.5: "That deals the bars the other way round. The first cluster receives the "
            "second's.",
            0.3: "That is the visitors' misses alone. Subtract each cluster's own miss.",
        },
    ),
    "oracle-limits": Choice(
        "b",
        "Agreeing with the oracle helps only if the model behind the shuffle is true.",
        {
            "a": "We do agree. But is it fair to swap a large error of group 1 for a small one?",
            "c": "Huge clusters make the misses tiny, whatever the groups are like.",
        },
    ),
}
