"""The answers of lesson 12."""

from survperm.course.exercises._judge import Exercise, Number

EXERCISES: dict[str, Exercise] = {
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
    "nhanes-pairs": Number(
        1,
        "Only the pair of groups 2 and 3 stands out from the best of six.",
        {
            2: "That goes by the plain p-values. Use the adjusted ones.",
            3: "Did you pass the design? Without it, the p-values are too small.",
        },
    ),
}
