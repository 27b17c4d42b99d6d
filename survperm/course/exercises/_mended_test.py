"""The answers of lesson 10."""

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
    "t-by-hand": Number(
        2,
        "The sum is 8, and its standard error is 4.",
        {
            4: "That is the standard error, or the sum over the spread of a single vote.",
            8: "That is the sum of the votes. Divide it by its standard error.",
            8 / 12**0.5: "Nearly. For the variance of the four votes, divide by 3 and not by 4.",
            0.5: "That divides by the variance of the sum. Take its square root first.",
        },
    ),
    "why-t-is-fair": Choice(
        "a",
        "One number for all changes no p-value. Each shuffle needs its own standard error.",
        {
            "b": "The data and the pile shrink alike. Does any shuffle change its place?",
            "c": "The pile is too narrow here, and dividing all by one number leaves it so.",
        },
    ),
}
