"""The course's running example: a survey of real schools, with a made-up programme."""

from collections.abc import Hashable
from functools import cache
from numbers import Real
from string import ascii_lowercase

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray

from survperm.core import InputError, RandomSource, resolve_seed
from survperm.io import load_schools
from survperm.simulation import _as_deal

_SCHOOLS_EACH = 10


def school_survey(
    *,
    dealt: str = "cluster",
    effect: float = 0,
    effect_sd: float = 0,
    districts: int = 20,
    whole: bool = False,
    rng: RandomSource = None,
) -> pd.DataFrame:
    """Draw a survey of real schools, and deal them a made-up programme.

    Parameters
    ----------
    dealt
        Who gets the programme. "cluster": half of the districts, whole. "person": each school
        tosses a coin. "leaning": each school tosses a coin that has its district's own bias.
    effect
        The points that the programme adds to a school's real score.
    effect_sd
        Each district tosses a coin, and its effect is larger or smaller by this many points.
    districts
        How many to draw.
    whole
        False takes ten schools from each district. Only districts of ten or more are drawn, with
        replacement and in proportion to size; one drawn again is a new cluster, as in "401b".
        True draws from all the districts with equal chances, and takes every school in them.
        Either way, the weights are equal.
    rng
        A seed or a Generator. One seed gives the same schools whatever the programme is.

    Returns
    -------
    DataFrame
        The columns of `survperm.io.load_schools`, then ``programme`` (0 or 1) and ``weight``.

    Examples
    --------
    >>> survey = school_survey(rng=1)
    >>> len(survey), int(survey.groupby("district").programme.first().sum())
    (200, 10)
    """
    schools, members = _population()
    if not isinstance(districts, int | np.integer) or not 2 <= districts <= len(members):
        raise InputError(f"districts must be from 2 to {len(members)}, not {districts!r}.")
    for name, points in {"effect": effect, "effect_sd": effect_sd}.items():
        if not isinstance(points, Real) or not np.isfinite(float(points)):
            raise InputError(f"{name} must be a number of points, not {points!r}.")

    generator = np.random.default_rng(resolve_seed(rng))
    draw = _whole_districts if whole else _ten_from_each
    visits, weight = draw(members, districts, generator)
    cluster = np.repeat(np.arange(districts), [len(rows) for rows in visits])
    chances = {
        "person": np.full(districts, 0.5),
        "leaning": generator.random(districts),
        "cluster": generator.permutation(districts) % 2,
    }
    programme = (generator.random(len(cluster)) < chances[_as_deal(dealt)][cluster]).astype(int)

    effects = effect + effect_sd * generator.choice([-1, 1], districts)

    # Built in one step: the lessons draw thousands of surveys, and `assign` would double the cost.
    rows = np.concatenate(visits)
    columns = {name: values.take(rows) for name, values in schools.items()}
    names = _names([schools["district"][visit[0]] for visit in visits])
    score = columns["score"] + effects[cluster] * programme
    made_up = {"programme": programme, "weight": np.full(len(rows), weight)}
    return pd.DataFrame(columns | {"district": names[cluster], "score": score} | made_up)


@cache
def _population() -> tuple[dict[Hashable, ExtensionArray], list[np.ndarray]]:
    """The schools' columns, and the rows of each district."""
    schools = load_schools()
    columns = {name: column.array for name, column in schools.items()}
    return columns, list(schools.groupby("district").indices.values())


def _whole_districts(
    members: list[np.ndarray], count: int, rng: np.random.Generator
) -> tuple[list[np.ndarray], float]:
    drawn = rng.choice(len(members), count, replace=False)
    return [members[i] for i in drawn], len(members) / count


def _ten_from_each(
    members: list[np.ndarray], count: int, rng: np.random.Generator
) -> tuple[list[np.ndarray], float]:
    large = [rows for rows in members if len(rows) >= _SCHOOLS_EACH]
    sizes = np.array([len(rows) for rows in large])
    drawn = rng.choice(len(large), count, p=sizes / sizes.sum())
    visits = [rng.choice(large[i], _SCHOOLS_EACH, replace=False) for i in drawn]
    return visits, sizes.sum() / (count * _SCHOOLS_EACH)


def _names(numbers: list[int]) -> np.ndarray:
    """A name for each draw: 401, then 401b, 401c and so on if that district comes up again."""
    repeats = (numbers[:i].count(number) for i, number in enumerate(numbers))
    letters = ("z" * (k // 26) + ascii_lowercase[k % 26] if k else "" for k in repeats)
    return np.array([f"{number}{k}" for number, k in zip(numbers, letters, strict=True)])
