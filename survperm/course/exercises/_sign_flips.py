"""The answers of lesson 11."""

from survperm.course.exercises._judge import Choice, Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "vote-by-hand": Number(
        14.5,
        "The graduate speaks for group 1, and the other two nearly cancel.",
        {
            20: "That is the village's part of ψ. Measure each group from 0.25, so that all three "
            "count.",
            9: "Measure the group from its mean, 0.25, and not from one half.",
            27: "Take the mean income off each income first.",
            19: "That is the difference in the village's means. Add up η × (g − 0.25).",
        },
    ),
    "eight-hospitals": Number(
        20 / 256,
        "Twenty of the 256 sets of signs are extreme.",
        {
            10 / 256: "That counts one side. Compare absolute values.",
            18 / 256: "Ties count: the data, and its mirror image. Use >=.",
        },
        tolerance=0.004,
        is_share=True,
    ),
    "choose-a-test": Choice(
        "b",
        "It asks about the two means, and unequal clusters do not trouble it.",
        {
            "a": "With clusters of 15 to 600 people, it would be nearly blind.",
            "c": "It can reject although the two means are equal, and your question is about the "
            "means.",
            "d": "The smallest of three p-values raises more than 5% false alarms.",
        },
        names={"pseudo": "a", "signflip": "b", "adaptive": "c"},
    ),
}
