"""The answers of lesson 14."""

from survperm.course.exercises._judge import Choice, Exercise, Interval, Number

EXERCISES: dict[str, Exercise] = {
    "capstone-method": Choice(
        "b",
        "It suits unequal clusters and weights, and a question about means.",
        {
            "a": "The people come in 31 clusters, with very unequal weights.",
            "c": "Toth's test can go blind when the clusters or the weights are unequal.",
            "d": "The smallest of three p-values raises more than 5% false alarms.",
        },
        names={"iid": "a", "studentized": "b", "pseudo": "c"},
    ),
    "capstone-difference": Number(
        -0.0202,
        "Two percentage points lower. Now look at its interval.",
        {
            0.0202: "That is white minus Hispanic. In levels, group 0 comes first.",
            -0.0134: "That is the difference in the journalist's chart, which has no weights.",
        },
        tolerance=0.001,
        is_share=True,
    ),
    "capstone-age": Number(
        0.0964,
        "About one in ten. Is it more or less among white people?",
        {
            0.1726: "That is the share in the survey, which takes extra older people. Use the "
            "weights.",
            0.235: "That is the share among white people.",
        },
        is_share=True,
    ),
    "capstone-adjusted": Number(
        0.0075,
        "The difference has shrunk, and changed its sign. Look at its interval too.",
        {
            -0.0075: "That is white minus Hispanic. In levels, group 0 comes first.",
            -0.0202: "That is the difference over all ages. Add the age band as a covariate.",
            0.0099: "That leaves out the weights, or is rounded too far.",
        },
        tolerance=0.0008,
        is_share=True,
    ),
    "capstone-interval": Interval(
        (-0.0098, 0.0226),
        "It holds 0, so the direction is not clear.",
        {
            (
                -0.0437,
                -0.0018,
            ): "That is the interval over all ages. Add the age band as a covariate.",
            (-0.0226, 0.0098): "That is white minus Hispanic. In levels, group 0 comes first.",
        },
        tolerance=0.0015,
        is_share=True,
    ),
    "capstone-headline": Choice(
        "c",
        "It answers both questions, and claims no more than the intervals allow.",
        {
            "a": "Look at step 4 again. At the same age, the advantage is gone.",
            "b": "The interval allows a difference of up to two points. Not found is not the same "
            "as absent.",
        },
    ),
    "review-blind-test": Choice(
        "c",
        "With unequal clusters, the pile of Toth's test is far too wide.",
        {
            "a": "That test rejects too often, so it seldom misses. Its fault is false alarms.",
            "b": "The mended test fits each shuffle again, so unequal sizes do not blind it.",
        },
    ),
    "review-strata": Choice(
        "a",
        "Differences between strata are not luck, but the test now counts them as luck.",
        {
            "b": "The estimate uses only the weights, and you gave those.",
            "c": "Each vote is now compared with those of all the strata. Are they more alike?",
        },
    ),
}
