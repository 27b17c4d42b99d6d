"""The answers of lesson 04."""

from survperm.course.exercises._judge import Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "psi-by-hand": Number(
        300,
        "The weighted mean is 1, so only the last household adds anything.",
        {
            100
            * (5 - 2 * 5 / 3): "Measure the residuals from the weighted mean, not the plain one.",
            3: "Multiply each residual by its weight.",
            500: "Take the weighted mean off each outcome first.",
            -300: "That is the sum over group 0.",
            2.5: "That is the difference in means. ψ is the sum of the weighted residuals of "
            "group 1.",
        },
        tolerance=0.4,
    ),
    "psi-nhanes": Number(
        1.426,
        "It counts the women with high cholesterol beyond what the national rate would give.",
        {
            -1.426: "That is the men's sum. Women have the code 2.",
            2.97: "Measure the residuals from the weighted mean, not the plain one.",
            16.056: "That is all the women with high cholesterol. Take the mean off first.",
            0: "Multiply each residual by its weight, and add up the women only.",
        },
        tolerance=0.03,
    ),
}
