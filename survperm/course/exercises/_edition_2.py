"""The exercises that only the second edition has. Learners' copies still call them."""

import numpy as np

from survperm.course.exercises._judge import Choice, Exercise, Function, Number

_ETA = [[0.0, 3, 6], [-3, -2, -1]]


def _stalks(values: np.ndarray) -> np.ndarray:
    return values - values.mean(axis=1, keepdims=True)


def _same_set(old: np.ndarray, new: np.ndarray, axis: int | None = None) -> bool:
    return np.allclose(np.sort(old, axis), np.sort(new, axis))


def _same_bars(eta: np.ndarray, new: np.ndarray) -> bool:
    return _same_set(eta.mean(axis=1), new.mean(axis=1))


def _same_stalks(eta: np.ndarray, new: np.ndarray) -> bool:
    return _same_set(_stalks(eta), _stalks(new), axis=1)


EXERCISES: dict[str, Exercise] = {
    "spot-the-impostor": Function(
        lambda eta, new: _same_bars(eta, new) and _same_stalks(eta, new),
        "The shuffle keeps the set of bars, and each cluster's own set of stalks.",
        {
            _same_bars: "That checks the bars. A stalk could still have left its cluster.",
            _same_stalks: "That checks the stalks. A bar could still have been made up.",
            lambda eta, new: _same_set(
                eta, new
            ): "That checks for an ordinary shuffle. Pseudo-values are new values, so compare "
            "bars and stalks.",
            lambda eta, new: (
                _same_bars(eta, new) and _same_set(_stalks(eta), _stalks(new))
            ): "That lets stalks change clusters. Sort them within each cluster.",
        },
        [
            (_ETA, [[1.0, -5, -2], [2, 4, 3]]),  # a true pseudo-permutation
            (_ETA, [[6.0, 0, 3], [-1, -2, -3]]),  # the stalks shuffled, and the bars at home
            (_ETA, [[-1.0, -2, -3], [0, 3, 6]]),  # whole clusters exchanged
            (_ETA, [[1.0, 4, 7], [-4, -3, -2]]),  # new bars
            (_ETA, [[1.0, 3, 5], [-3, -2, -1]]),  # new stalks
            (_ETA, [[0.0, -3, 6], [3, -2, -1]]),  # an ordinary shuffle
        ],
    ),
    "vehicle-total": Number(
        0.39,
        "That is the printed 0.3905, within Monte Carlo error.",
        {
            0: "That looks like group 1's sum, or one side only. Use the absolute values of the "
            "totals.",
            0.61: "That is the share that falls short. Count those at least as far from 0.",
            0.32: "That is the figure for family size.",
        },
        tolerance=0.02,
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
    "capstone-plan": Choice(
        "c",
        "It suits unequal clusters and weights, and a question about means.",
        {
            "a": "The people come in 31 clusters, with very unequal weights.",
            "b": "Toth's test can mislead when the clusters or the weights are unequal.",
        },
        names={"iid": "a", "pseudo": "b", "signflip": "c"},
    ),
    "what-weights-repair": Choice(
        "c",
        "Weights do nothing about patients of one hospital being alike.",
        {
            "a": "They take care of the unequal chances. What else does this design do?",
            "b": "The plain means would be. That is just what the weights repair.",
        },
    ),
    "psi-shift": Choice(
        "a",
        "The mean rises with the scores, so every residual stays as it was.",
        {
            "b": "ψ is made of residuals. What happens to the mean that they are measured from?",
            "c": "It would if the mean stayed put. But the mean is of the same scores.",
        },
    ),
    "miss-of-schools": Number(
        90 / 10**0.5,
        "The mean of ten errors has 1/√10 of their standard deviation.",
        {
            9: "Divide by the square root of the number of schools.",
            810: "That is the variance. Take its square root.",
            90
            / 20
            ** 0.5: "A miss comes from one district's ten schools. The 20 districts play no part.",
            90 / 200**0.5: "A miss comes from one district's ten schools, not from all 200.",
        },
        tolerance=0.6,
    ),
    "three-tests": Choice(
        "a",
        "It has the most power of those that keep their promise.",
        {
            "b": "It rejects three times in ten with no effect, so its power cannot be trusted.",
            "c": "It keeps its promise, but misses nineteen real effects in twenty.",
        },
    ),
    "read-a-report": Choice(
        "b",
        "A test with almost no power gives large p-values whatever the truth is.",
        {
            "a": "A large p-value never shows that there is no difference, and here it shows very "
            "little.",
            "c": "That takes a pile that is too narrow. What do unequal sizes do to it?",
        },
    ),
    "peak-by-hand": Number(
        20,
        "The groups are level, and yet the total makes this shuffle look extreme.",
        {
            10: "That is one group's sum. Peak also looks at the total of both.",
            0: "That is the difference between the groups, which peak never looks at.",
            4: "Each bar counts once for every household that stands on it.",
        },
    ),
    "ten-tries": Number(
        1 - 0.95**10,
        "Four times in ten, somebody has a finding.",
        {
            0.5: "Adding the chances counts twice the cases in which two of them have a finding.",
            0.95**10: "That is the chance that none does.",
            0.05: "That is the chance for one researcher. There are ten.",
        },
        tolerance=0.01,
        is_share=True,
    ),
    "count-the-clusters": Number(
        8,
        "A cluster is a region and a village number together.",
        {
            4: "Village 1 in the north is not village 1 in the south.",
            3: "That is the number of regions, which are the strata.",
            12: "That is every row, or every number in every region. Count the pairs that occur.",
        },
    ),
    "more-schools-each": Choice(
        "c",
        "The shuffles narrow, while the luck of the 20 districts stays as large as it was.",
        {
            "a": "More schools do not undo the luck of which districts got the programme.",
            "b": "What luck really does stays about the same. But what happens to the shuffles?",
        },
    ),
    "surprising-mean": Choice(
        "c",
        "A mean above 10 shows that something other than ratings is in the column.",
        {
            "a": "Read the means before the p-value. Can answers from 0 to 10 average 11.4?",
            "b": "Ranks would hide the trouble, and count those rows as the highest trust of all.",
        },
    ),
    "remainder-by-hand": Number(
        70 - 50,
        "A remainder is the distance from the mean of one's own cluster.",
        {
            70
            - 35: "That is η, the distance from the overall mean. Take off the cluster effect too.",
            50
            - 35: "That is the village's cluster effect. The remainder is what is left after it.",
            70 - 15: "Take off the overall mean first, and then the cluster effect.",
            50 - 70: "A remainder is the value minus the bar, so this one is positive.",
        },
    ),
    "idle-step": Choice(
        "b",
        "Group 1 has all of a district's stalks or none, so their order cannot matter.",
        {
            "a": "A programme district may be dealt a high bar or a low one. That does change ψ*.",
            "c": "Follow one district. When its stalks trade places, does any change group?",
        },
    ),
}
