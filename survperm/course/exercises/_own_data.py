"""The answers of lesson 13."""

from survperm.course.exercises._judge import Exercise, Number

EXERCISES: dict[str, Exercise] = {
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
}
