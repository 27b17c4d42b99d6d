"""The first edition's exercises. Learners' copies still call them, so no id is ever reused."""

from math import comb, factorial

import numpy as np

from survperm.core import cluster_effects, deal
from survperm.course.exercises._judge import Choice, Exercise, Function, Number


def _rebuilt(
    eta: np.ndarray, cluster: np.ndarray, sigma: np.ndarray, row_order: np.ndarray
) -> np.ndarray:
    return deal(cluster_effects(eta, cluster), sigma, row_order).values


def _design_effect(size: int, between: float, within: float) -> float:
    return 1 + (size - 1) * between / (between + within)


def _stratified_variance(scores: np.ndarray, stratum: np.ndarray, ddof: int = 1) -> float:
    parts = (scores[stratum == h] for h in np.unique(stratum))
    return sum(len(part) * part.var(ddof=ddof) for part in parts)


EXERCISES: dict[str, Exercise] = {
    "1.1": Number(
        2 / comb(6, 3),
        "Two of the 20 splits are this extreme, so six rows can never give p below 0.1.",
        {
            1 / comb(6, 3): "That counts one tail. The mirror-image split is as far from 0.",
            0: "The observed split is itself one of the arrangements, so p cannot be 0.",
            2 / 21: "Add 1 only for random draws. A full list already includes the data.",
            3 / 21: "Add 1 only for random draws. A full list already includes the data.",
        },
        tolerance=0.002,
        is_share=True,
    ),
    "1.2": Function(
        lambda observed, draws: (np.sum(abs(draws) >= abs(observed)) + 1) / (len(draws) + 1),
        "Both tails, ties included, and the data counted as one more arrangement.",
        {
            lambda o, d: np.mean(abs(d) >= abs(o)): "That is b / m. Add 1 above and below.",
            lambda o, d: (np.sum(abs(d) > abs(o)) + 1) / (len(d) + 1): "Ties count: use >=.",
            lambda o, d: (np.sum(d >= o) + 1) / (len(d) + 1): "That is one tail. Use abs().",
            lambda o, d: (np.sum(abs(d) >= o) + 1) / (len(d) + 1): "observed can be negative too.",
        },
        [(2, [-3, -2, 0, 1, 2]), (-1.5, [-2, 0.5, 1, 1.8]), (9, [1, 2, 3])],
    ),
    "1.3": Choice(
        "c",
        "Seedlings that share a tray are alike, so a shuffle that mixes trays is a different "
        "kind of data set. Lesson 02 starts here.",
        {
            "a": "Shuffling assumes no shape. Skewed values are still exchangeable.",
            "b": "Every shuffle keeps the group sizes, so they need not be equal.",
        },
    ),
    "2.1": Choice(
        "b",
        "Every village has about the same share of them, so its level nearly cancels.",
        {
            "a": "That is like label C, the worst case: a whole village goes to one group.",
            "c": "That is like label B. A village that is mostly in one group takes its level "
            "along.",
        },
    ),
    "2.2": Function(
        lambda y, w, g: np.sum(w * (y - np.average(y, weights=w)) * g),
        "The weights enter twice: in the mean, and in the sum.",
        {
            lambda y, w, g: np.sum(w * (y - y.mean()) * g): "Centre on the weighted mean.",
            lambda y, w, g: np.sum((y - np.average(y, weights=w)) * g): "Multiply r by w as well.",
            lambda y, w, g: abs(w * (y - np.average(y, weights=w)) @ g): "ψ keeps its sign.",
            lambda y, w, g: np.sum(w * y * g): "Take the weighted mean off y first.",
        },
        [([1, 2, 7], [2, 1, 1], [0, 1, 1]), ([4, 0, 5, 3], [1, 5, 2, 2], [0, 1, 0, 1])],
    ),
    "2.3": Number(
        (6000 * 10 + 4000 * 20) / 10_000,
        "The weights, 200 and 50, give each stratum its share of the population.",
        {
            (30 * 10 + 80 * 20) / 110: "That is the unweighted mean. The country is oversampled.",
            15: "That treats the strata as equal. The town holds 60% of the households.",
            (200 * 10 + 50 * 20) / 250: "A weight belongs to each row: 30 of them, and 80.",
        },
        tolerance=0.1,
    ),
    "3.1": Number(
        2 / np.sqrt(16),
        "ξ is the mean of 16 errors, so its standard deviation is 2 / √16. σν plays no part.",
        {
            2 / 16: "Divide by the square root of the cluster size.",
            4 / 16: "That is the variance. Take its square root.",
            3 / 4: "ξ is made of the errors alone, so use σε and not σν.",
        },
    ),
    "3.2": Function(
        lambda count, size, sigma_nu, sigma_eps: (
            count * size / _design_effect(size, sigma_nu**2, sigma_eps**2)
        ),
        "It runs from one row for each cluster, at ρ = 1, to all the rows, at ρ = 0.",
        {
            lambda c, n, nu, eps: c * n / _design_effect(n, nu, eps): "ρ is a share of variance. "
            "Square the standard deviations.",
            lambda c, n, nu, eps: c * n / _design_effect(c, nu**2, eps**2): "The design effect "
            "grows with the size of the clusters, not with their number.",
            lambda c, n, nu, eps: _design_effect(n, nu**2, eps**2): "That is the design effect. "
            "Divide the number of rows by it.",
        },
        [(30, 10, 1.0, 2.0), (8, 50, 3.0, 0.5)],
    ),
    "3.3": Choice(
        "b",
        "With a design effect of 1.8, its 500 rows are worth 278. The first plan's are worth 172.",
        {
            "a": "Its design effect is 1 + 24 × 0.2. Divide the 1,000 rows by that, and compare.",
            "c": "Work out rows / (1 + (cluster size − 1) ρ) for each. They are far apart.",
        },
    ),
    "4.1": Number(
        0,
        "Group 1 takes all of a cluster's remainders or none, and either way they add up to 0.",
        {
            0.8: "That is the share of y's variance within clusters. Which rows of a cluster "
            "does group 1 get, before the shuffle and after it?",
            1: "That is the share between clusters. The question asks for the other.",
        },
        tolerance=0.02,
        is_share=True,
    ),
    "4.2": Function(
        lambda eta, g, cluster, sigma, row_order: _rebuilt(eta, cluster, sigma, row_order) @ g,
        "Run it on a thousand random orders, count the extreme ones, and you have the test.",
        {
            lambda e, g, c, s, o: e[o] @ g: "That shuffles within clusters only. Move the effects.",
            lambda e, g, c, s, o: _rebuilt(e, c, s, np.sort(o)) @ g: (
                "Move the remainders too, and leave the labels where they are."
            ),
            lambda e, g, c, s, o: _rebuilt(e, c, np.argsort(s), o) @ g: (
                "That is the inverse shuffle. Cluster i receives the effect of cluster sigma[i]."
            ),
            lambda e, g, c, s, o: _rebuilt(e, c, s, o): "Those are η*. Add up those of group 1.",
        },
        [
            ([1.0, 3, -5, 1], [1, 0, 1, 1], [0, 0, 1, 1], [1, 0], [1, 0, 2, 3]),
            ([2.0, 7, 4, 1, 9], [1, 1, 0, 1, 0], [0, 1, 1, 2, 2], [1, 2, 0], [0, 2, 1, 4, 3]),
            ([5.0, 0, 3, 8, 1], [1, 1, 0, 1, 0], [0, 0, 0, 1, 2], [2, 0, 1], [1, 2, 0, 3, 4]),
        ],
    ),
    "4.3": Number(
        factorial(3) * comb(4, 1) * comb(4, 2),
        "Six orders of the effects, times 4 × 6 × 1 choices of remainders.",
        {
            comb(4, 1) * comb(4, 2): "That leaves out the orders of the three cluster effects.",
            factorial(3) * factorial(4) ** 3: "That counts every permutation. Many of them hand "
            "group 1 the same remainders.",
            comb(12, 7): "That is the ordinary test's count. Remainders never leave their cluster.",
        },
    ),
    "5.1": Number(
        0,
        "With equal k, R is k times the sum of the ξ minus the same sum in another order.",
        {1: "That is the size of one ξ. What happens to them in the sum, when every k is equal?"},
    ),
    "5.2": Function(
        lambda k, sizes, sigma: np.sum((k[np.argsort(sigma)] - k) ** 2 / sizes),
        "Put K for every difference and n for every size, and you have step 3's bound, at M = 1.",
        {
            lambda k, n, o: np.sum((k[o] - k) ** 2 / n): "Each ξ goes with the count of the "
            "cluster that receives it, which needs the inverse order.",
            lambda k, n, o: np.sum((k[np.argsort(o)] - k) ** 2): "A ξ is a mean of errors. Divide "
            "by the size of its cluster.",
            lambda k, n, o: np.sum((k[np.argsort(o)] - k) / n): "Square each multiplier.",
        },
        [([1, 4, 2], [2, 5, 8], [1, 2, 0]), ([3, 0, 1, 7], [4, 2, 3, 10], [3, 0, 1, 2])],
    ),
    "5.3": Choice(
        "b",
        "Conditions that suffice need not be necessary. Here simulation has to speak instead.",
        {
            "a": "The proposition says what follows if its conditions hold, and no more.",
            "c": "A simulation covers the cases that were tried. That is evidence, but no proof.",
        },
    ),
    "6.1": Number(
        0.05,
        "With no clustering the rows are exchangeable again, however the labels are bunched.",
        {0.68: "That is the rate at the paper's clustering. Bunched labels alone do no harm."},
        tolerance=0.03,
        is_share=True,
    ),
    "6.2": Function(
        lambda pvalues, level: np.mean(pvalues <= level),
        "With no effect this is the test's size, and with one its power.",
        {
            lambda p, level: np.mean(p < level): "A p-value equal to the level rejects too.",
            lambda p, level: np.sum(
                p <= level
            ): "That is a count. Divide by the number of samples.",
            lambda p, level: np.mean(p > level): "That is the share not rejected.",
        },
        [([0.01, 0.05, 0.2, 0.7, 0.9], 0.05), ([0.3, 0.1, 0.02], 0.1)],
    ),
    "6.3": Choice(
        "c",
        "Power can be compared only between tests that keep to their level.",
        {
            "a": "A test that always rejected would have power 1. Look at its false alarms.",
            "b": "The t-test on cluster means does about as well. The limit is the 20 clusters.",
        },
    ),
    "7.1": Choice(
        "b",
        "The weighted residuals add up to 0, so the other group's sum is exactly −ψ.",
        {
            "a": "The two groups' sums must add up to the sum of all η. What is that?",
            "c": "The group sizes differ, but the sum of all η is 0.",
        },
    ),
    "7.2": Function(
        lambda n, k, sums: np.mean(sums / n) * k.sum(),
        "The sums add up to 0, but with unequal clusters the cluster means do not.",
        {
            lambda n, k, s: s.sum() / n.sum() * k.sum(): "That is always 0. The shuffle gives "
            "each cluster's mean the same chance, whatever its size.",
            lambda n, k, s: k @ (s / n): "That leaves each effect at home. Average over the "
            "effects that a cluster could be dealt.",
            lambda n, k, s: np.mean(s / n): "That is what one row gets. Add up over group 1.",
        },
        [([2, 10, 4], [1, 6, 1], [6.0, -10, 4]), ([5, 1, 8, 2], [2, 1, 3, 0], [5.0, -7, 4, -2])],
    ),
    "7.3": Choice(
        "c",
        "The text's test does give other figures. The author's R package uses another statistic, "
        "which gives the printed ones: see this lesson in the newer edition.",
        {
            "a": "With p near 0.00001, no run of draws gives 0.313.",
            "b": "One of the two figures, found after many tries, does not show what was done.",
        },
    ),
    "8.1": Choice(
        "a",
        "Unequal k now reflects unequal sizes, and that widens the shuffles far more than ψ.",
        {
            "b": "It does with equal sizes. What do unequal sizes do to Σ (k − mean k)²?",
            "c": "That needs shuffles narrower than ψ's real spread. Unequal k widens them.",
        },
    ),
    "8.2": Function(
        lambda scores, stratum: scores.sum() / np.sqrt(_stratified_variance(scores, stratum)),
        "With one stratum it is the T of the lesson. Lesson 09 runs it on a real survey.",
        {
            lambda s, h: s.sum() / np.sqrt(len(s) * s.var(ddof=1)): "That ignores the strata. "
            "Work out V in each, and add them up.",
            lambda s, h: s.sum() / np.sqrt(_stratified_variance(s, h, ddof=0)): "Each stratum "
            "needs its own factor C / (C − 1).",
            lambda s, h: s.sum() / _stratified_variance(s, h): "Divide by the square root of V.",
        },
        [([1.0, 4, -2, 3], [0, 0, 1, 1]), ([-5.0, 0.5, -1, 2, -3], [1, 0, 1, 0, 1])],
    ),
    "8.3": Number(
        6,
        "Six clusters give 64 sets of signs, and the smallest p is 2 / 64.",
        {5: "Five give 32 sets, but flipping every sign ties with the data: p is at least 2 / 32."},
    ),
    "9.1": Number(
        3,
        "Without the strata, all the clusters numbered 1 merge into one, and likewise 2 and 3.",
        {
            31: "It takes the stratum to tell one cluster 1 from another.",
            15: "That is the number of strata. How many values does SDMVPSU take?",
            2: "Nearly. Look at stratum 86.",
        },
    ),
    "9.2": Function(
        lambda stratum, psu: len(set(zip(stratum, psu, strict=True))),
        "A cluster is a pair: its stratum and its number there.",
        {
            lambda s, p: len(set(p)): "The same number in another stratum is another cluster.",
            lambda s, p: len(set(s)) * len(set(p)): "Not every stratum has every number.",
        },
        [([1, 1, 2, 2, 2], [1, 2, 1, 2, 3]), ([7, 7, 7, 8], [1, 1, 2, 1])],
    ),
    "9.3": Choice(
        "a",
        "Report the test you chose beforehand. Others can stand beside it, named as checks.",
        {
            "b": "Picking the smallest of several p-values raises the false alarms above 5%.",
            "c": "A p-value above 0.05 does not show that there is none. See the interval.",
        },
    ),
}
