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
}
