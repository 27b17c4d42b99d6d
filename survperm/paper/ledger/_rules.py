"""What a claim is, and the rules that compare a claim with what was computed."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from survperm.paper.studies import N_SAMPLES

# The ledger makes dozens of comparisons. At 95%, chance alone would fail a few sound claims.
CONFIDENCE = 0.99
TAIL = (1 - CONFIDENCE) / 2
ASSUMED_DRAWS = 2000  # the paper does not say; the fewest that can give both 0.313 and 0.3905


@dataclass(frozen=True)
class Measured:
    """A computed value, with an interval where it has one, and what kind of interval it is."""

    value: float
    low: float = math.nan
    high: float = math.nan
    kind: str = "exact"


@dataclass(frozen=True)
class Rule:
    text: str
    is_met: Callable[[str, Measured], bool]
    thresholds: tuple[float, ...] = ()


@dataclass(frozen=True)
class Claim:
    """`unstated` names what the paper leaves out, if that prevents a check.

    `LedgerRow` explains the other fields.
    """

    id: str
    section: str
    claim: str
    printed: str
    rule: Rule
    measured: Measured
    lesson: str
    basis: str
    in_paper: str
    code: str
    measure: str = ""
    study: str = ""
    is_ours: bool = False
    unstated: str = ""
    note: str = ""


def printed_number(printed: str) -> float | None:
    try:
        return float(printed.replace(",", ""))
    except ValueError:
        return None


def spread_of(rates: pd.Series) -> Measured:
    """The mean over populations, and where the figure from one more population should fall.

    A dozen rates can lie close together by luck, so their spread is never taken to be less than
    the binomial error of the paper's own samples. For a difference of two rates on the same
    samples, that formula gives the least error that it can have.
    """
    share = abs(rates.mean())
    spread = max(rates.std(), math.sqrt(share * (1 - share) / N_SAMPLES))
    error = spread * math.sqrt(1 + 1 / len(rates))
    return around(rates.mean(), error, len(rates), "99% range for one more population")


def mean_of(values: pd.Series) -> Measured:
    return around(values.mean(), values.sem(), len(values), "99% interval for the mean")


def around(value: float, error: float, count: int, kind: str) -> Measured:
    from scipy import special

    half = special.stdtrit(count - 1, 1 - TAIL) * error
    return Measured(value, value - half, value + half, kind)


def between(low: float, high: float) -> Rule:
    return Rule(
        f"The computed value lies between {low:.7g} and {high:.7g}.",
        lambda _, measured: low <= measured.value <= high,
        (low, high),
    )


def at_most(limit: float) -> Rule:
    return Rule(
        f"The computed value is at most {limit:g}.", lambda _, m: m.value <= limit, (limit,)
    )


def at_least(limit: float) -> Rule:
    return Rule(
        f"The computed value is at least {limit:g}.", lambda _, m: m.value >= limit, (limit,)
    )


def clearly_above(limit: float) -> Rule:
    return Rule(f"The whole interval lies above {limit:g}.", lambda _, m: m.low > limit, (limit,))


def clearly_between(low: float, high: float) -> Rule:
    """For a claim that two things are alike, which a noisy estimate must not pass by luck."""
    return Rule(
        f"The whole interval lies between {low:g} and {high:g}.",
        lambda _, measured: low < measured.low and measured.high < high,
        (low, high),
    )


def inside(*figures: str) -> Rule:
    """For a printed rate, or the difference of two, allowing for the rounding of each."""
    slack = sum(map(_half_unit, figures))
    return Rule(
        f"The printed value lies in the interval, give or take {slack:g} for its rounding, and "
        "the interval is not so wide as to hold every rate.",
        lambda printed, m: _reaches(printed, m.low - slack, m.high + slack) and m.high - m.low < 1,
    )


def _half_unit(printed: str) -> float:
    return 0.5 * 10.0 ** -len(printed.partition(".")[2])


def _reaches(printed: str, low: float, high: float) -> bool:
    number = printed_number(printed)
    return number is not None and low <= number <= high


def _could_be_drawn(printed: str, measured: Measured) -> bool:
    number = printed_number(printed)
    if number is None:
        return False
    count = round(number * ASSUMED_DRAWS)
    from scipy import special

    so_few = special.bdtr(count, ASSUMED_DRAWS, measured.low)
    so_many = special.bdtrc(count - 1, ASSUMED_DRAWS, measured.high)
    return bool(min(so_few, so_many) >= TAIL)


ROUNDS = Rule(
    "The computed value rounds to the printed one.",
    lambda printed, m: _reaches(
        printed, m.value - _half_unit(printed), m.value + _half_unit(printed)
    ),
)
COULD_BE_DRAWN = Rule(
    "With a true p-value in the interval, 2,000 draws could give the printed one (99% range).",
    _could_be_drawn,
)
# The paper calls some p-values acceptable, and says of others that they closely match the truth.
HOLDS_LEVEL = between(0.025, 0.075)
MATCHES_LEVEL = between(0.04, 0.06)
MISSES_LEVEL = Rule(
    "The computed value lies outside 0.025 to 0.075.",
    lambda printed, measured: not HOLDS_LEVEL.is_met(printed, measured),
    HOLDS_LEVEL.thresholds,
)
AVERAGES_ZERO = Rule("The interval holds 0.", lambda _, m: m.low <= 0 <= m.high, (0,))
IDENTITY = at_most(1e-9)
# Between clusters of 10 and of 1,000 rows, a quantity of order 1 / √n falls to a tenth.
VANISHES = at_most(0.2)
PERSISTS = at_least(0.2)
STAYS_BOUNDED = at_most(2)
