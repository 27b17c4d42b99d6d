"""The answers of lesson 13."""

from survperm.course.exercises._judge import Choice, Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "count-the-clusters": Number(
        8,
        "A cluster is a region and a village number together.",
        {
            4: "Village 1 in the north is not village 1 in the south.",
            3: "That is the number of regions, which are the strata.",
            12: "That is every row, or every number in every region. Count the pairs that occur.",
        },
    ),
    "stratified-error": Number(
        10,
        "The two strata give the variances 36 and 64.",
        {
            100: "That is the variance. Take its square root.",
            14: "Add the two variances, and not the two standard errors.",
            (4 * 194 / 3) ** 0.5: "That ignores the strata. Compare votes within each stratum.",
            50**0.5: "A stratum's sum has two votes, so it has twice the variance of one.",
        },
        tolerance=0.1,
    ),
    "older-women": Number(
        0.1026,
        "About ten percentage points.",
        {
            -0.1026: "That is men minus women.",
            0.0907: "That leaves out the weights.",
            0.0223: "That is for all ages. Pass the subgroup as subset.",
        },
        tolerance=0.004,
        is_share=True,
    ),
    "surprising-mean": Choice(
        "c",
        "A mean above 10 shows that something other than ratings is in the column.",
        {
            "a": "Read the means before the p-value. Can answers from 0 to 10 average 11.4?",
            "b": "Ranks would hide the trouble, and count those rows as the highest trust of all.",
        },
    ),
}
