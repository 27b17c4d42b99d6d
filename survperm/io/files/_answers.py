"""Codes that stand for answers: yes and no, and those that are no answer at all."""

import re
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from survperm.core import NO, YES, InputError, listing, plain_answers, without_code
from survperm.io.files._cells import fold
from survperm.io.files._column import Column, which

NON_ANSWER = re.compile(
    r"refus|declined|prefer not|(don.?t|do not|doesn.?t|does not) (know|apply|remember)|unsure"
    r"|(can.?t|cannot) (say|choose)|\bno (answer|response|opinion)|^\W*missing"
    r"|^\W*(dk|n/?a|iap|niu)\b"
    r"|\bnot (applicable|asked|answered|ascertained|stated|known|sure|in universe)|inapplicable"
    r"|skip(ped)?$|unknown|weiss nicht|keine angabe|verweigert|ne sait pas|no sabe|no contesta",
    re.IGNORECASE,
)
_ALWAYS_TRUTH = ({"no", "yes"}, {"false", "true"}, {"unchecked", "checked"})
_RESERVED = re.compile(r"[7-9]|(\d)\1+|9+\d")  # 8, 77, 98, 9990
_MOST_ANSWERS = 50


def is_truth(column: Column) -> bool:
    """Whether a column of no stated role holds only yes and no, or the like."""
    held = np.flatnonzero(column.present)[:_MOST_ANSWERS]
    return any({fold(column.text(at)) for at in held} <= pair for pair in _ALWAYS_TRUTH)


def refuse_non_answers(column: Column, kept: np.ndarray) -> None:
    """A code for "Don't know" must not be averaged in unless the user says so."""
    codes = {column.numbers[at] for at in column.labels}
    apart = _apart(column) if codes else []

    def is_beyond_the_scale(at: int) -> bool:
        """In any language, but not a top code such as "99 or more", nor the end of a scale."""
        code, label = column.numbers[at], without_code(column.labels[at])
        if code < 0:  # -3 to 3 has a label at each end; -1 for "not asked" has no twin
            return -code not in codes and -min(codes) != max(codes) and not re.search(r"\d", label)
        is_end = code < 10 and len(codes) == 2 and min(codes) <= 1
        return at in apart and not is_end and not re.search(r"\d", label)

    suspects = [
        at
        for at, label in column.labels.items()
        if column.present[at] and not kept[at]
        if NON_ANSWER.search(fold(label)) or is_beyond_the_scale(at)
    ]
    if suspects:
        suspects.sort(key=column.numbers.__getitem__)
        raise InputError(
            f"Column {column.name!r} holds codes that may not be answers: "
            f"{_coded(column, suspects)}. Leave them out with {column.option('missing', suspects)}"
            f", or count them with {column.option('keep', suspects)}."
        )


def _apart(column: Column) -> list[int]:
    """The values such as 8, 99 or -9 that a gap parts from all the ordinary ones."""
    known = (column.present | column.flags(list(column.labels))) & np.isfinite(column.numbers)
    ranked, apart = np.sort(column.numbers[known]), []
    ranked = ranked[ranked > np.append(-np.inf, ranked[:-1])]
    for sign in (1, -1):
        ordinary = np.inf
        for size, below in pairwise((ranked[::-1] if sign > 0 else -ranked)[:11].tolist()):
            if not _RESERVED.fullmatch(f"{size:.15g}"):
                break
            ordinary = below if size - below > 1 else ordinary
        apart += which(known & (sign * column.numbers > ordinary))
    return apart


def counted_as_one(
    column: Column, yes: str | None, kept: np.ndarray, notes: list[str]
) -> np.ndarray | None:
    """Which values count as 1 where the rest count as 0. None if the column is not of that kind."""
    if yes is None and column.present.sum() > _MOST_ANSWERS:
        return None
    held = which(column.present)
    answers = dict(zip(held, plain_answers(fold(column.shown(at)) for at in held), strict=True))
    ones = [at for at in held if answers[at] in YES]
    zeros = [at for at in held if answers[at] in NO]
    if yes is None and len(held) == 2 and len(ones) == 1 and column.labels:
        zeros = [at for at in held if at not in ones]  # 1 is Yes, whatever 2 is called
    if yes is not None:
        ones = which(column.require(yes, notes))
        rest = [at for at in held if not kept[at] and at not in ones]
        if rest:  # the opposite answer is "no", or else the commonest that is an answer
            usual = max(rest, key=lambda at: (answers[at] in YES | NO, column.counts[at]))
            zeros = [at for at in rest if fold(column.shown(at)) == fold(column.shown(usual))]
    others = [at for at in held if at not in ones and at not in zeros]
    if yes is None and (not held or (others and not _is_yes_or_no(column, ones, zeros))):
        return None
    if strays := [at for at in others if not kept[at]]:
        raise InputError(
            f"{column.first(column.flags(strays))[1]}, which is a third answer. "
            f"Leave it out with {column.option('missing', strays)}, or count it as 0 with "
            f"{column.option('keep', strays)}."
        )
    one, zero = (
        list(dict.fromkeys(map(column.shown, side)))
        for side in (ones, [at for at in held if at not in ones])
    )
    what = f"{listing(one) or 'nothing'} counts as 1 and {listing(zero) or 'nothing'} as 0"
    notes.append(column.meaning(f"{what}, so a mean is a share.", "counted", ones=one, zeros=zero))
    return column.flags(ones)


def _is_yes_or_no(column: Column, ones: list[int], zeros: list[int]) -> bool:
    """1 Yes, 2 No, 3 Maybe is a question with a third answer. 1 No, 2 Maybe, 3 Yes is a scale."""
    if not (ones and zeros):
        return False
    low, high = sorted(column.numbers[[ones[0], zeros[0]]])
    numbers = column.numbers[column.present]
    return not ((low <= numbers) & (numbers <= high)).all()


def describe_codes(column: Column, kept: np.ndarray, notes: list[str]) -> None:
    """Say what the mean of a column's numbers measures, where that is not plain."""
    held = np.flatnonzero(column.present)
    labelled = [at for at in column.labels if column.present[at]]
    if labelled := sorted(labelled, key=column.numbers.__getitem__):
        what = f"the codes {_coded(column, labelled)} count as numbers."
        labels = {column.text(at): column.labels[at] for at in labelled}
        notes.append(column.meaning(what, "codes", labels=labels))
    if len(held) > _MOST_ANSWERS or len(set(column.numbers[held])) != 2:
        ordinary = column.without(apart := _apart(column))
        reach = np.abs(column.numbers[ordinary.present]).max(initial=3)
        unexplained = (at for at in apart if not kept[at] and at not in column.labels)
        if far := [at for at in unexplained if abs(column.numbers[at]) / 2 > reach]:
            far.sort(key=column.numbers.__getitem__)
            codes = list(dict.fromkeys(map(column.text, far)))
            what = f"{listing(codes)} counted, far from the other values."
            advice = f"If that is a code for no answer, set {column.option('missing', far)}."
            notes.append(column.meaning(f"{what} {advice}", "missing", values=codes, dropped=False))
    elif column.role == "number":
        low, high = held[column.numbers[held].argmin()], held[column.numbers[held].argmax()]
        gap = float(column.numbers[high]) - float(column.numbers[low])
        what = f"the groups are compared on {'' if gap == 1 else f'{gap:g} times '}their share of"
        other = f"To count {column.shown(low)!r} instead, set {column.option('yes', [low])}."
        notes.append(column.meaning(f"{what} {column.shown(high)!r}. {other}"))


def _coded(column: Column, values: Iterable[int]) -> str:
    return listing(f"{column.text(at)} = {column.labels[at]}" for at in values)
