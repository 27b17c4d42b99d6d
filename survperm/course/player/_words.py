"""What the player says, in plain words and the user's own column names."""

import numpy as np

from survperm.course.player._shuffles import Shuffles
from survperm.course.player._subject import Subject

TITLES = {
    "iid": "Ordinary shuffle",
    "pseudo": "Pseudo-permutation",
    "studentized": "Mended test",
    "signflip": "Sign flips",
}
DEAL_BARS = ("pseudo", "studentized")
RARE = 0.05


def symbol(method: str) -> str:
    """What drops onto the player's pile."""
    return "T" if method == "studentized" else "gap"


def captions(subject: Subject, shuffles: Shuffles) -> list[str]:
    """For the data at rest, for each of a shuffle's five steps, and for the finished pile."""
    value, cluster = subject.outcome, subject.cluster or "cluster"
    one = _unbroken(subject.groups[1])
    rest = "A simulated sample." if subject.is_simulated else "The observed data."
    rest += f" Each dot is one row’s {value}"
    rest += f", and each stripe is one {cluster}." if subject.cluster else "."
    suppose = f"If {subject.group} made no difference,"
    compare = "the groups’ means" if shuffles.is_plain else f"{one} with the overall mean"
    anywhere = f", in any {cluster}" if subject.cluster else ""
    drop = "The gap drops onto the pile."
    levelled = f" High and low are now mixed in every {cluster}." if subject.cluster else ""
    kept = f" The {cluster} means are as far apart as ever." if subject.cluster else ""
    steps = {
        "iid": [
            f"{suppose} any {value} could have come from any row.",
            f"So shuffle: each {value} slides to a random row{anywhere}.",
            f"The groups, marked along the floor, stay put. Each {value} joins the group "
            "of its new row.",
            "Compare the groups’ means again. This gap is pure chance.",
            drop + levelled,
        ],
        "pseudo": [
            f"Split each {value} in two: what its {cluster} shares (a bar) and its own part "
            "(a stalk).",
            f"{suppose} any {cluster} could have had any bar. Set the stalks aside; deal the bars.",
            f"The stalks wait on the dotted line. Shuffle each only within its own {cluster}.",
            f"Stand each stalk on its new bar to make a new {value}. Compare {compare}.",
            drop + kept,
        ],
        "signflip": [
            "Measure from the overall mean, and divide by the group’s size. Turn the hollow dots "
            f"over, so that up favours {one}.",
            f"Add up each {cluster}’s stalks to get its vote. All the votes make the observed gap.",
            f"{suppose} a vote could point either way. Let a coin keep each one, or turn it over.",
            "Add up the votes again, tip to tail. Their total is the gap that these coins give.",
            drop,
        ],
    }
    steps["studentized"] = [
        *steps["pseudo"][:4],
        f"Each {cluster}’s part of the gap is its vote. Divide the votes’ sum by its standard "
        "error to get T, which drops onto the pile.",
    ]
    return [rest, *steps[shuffles.method], _moral(subject, shuffles.method)]


def _moral(subject: Subject, method: str) -> str:
    """What the pile stands for, and when to doubt it."""
    cluster, sizes = subject.cluster, np.bincount(subject.sample.cluster)
    if method == "studentized":
        return (
            "Each shuffle’s T allows for how much its own votes disagree, so a wild gap need not "
            "make a wild T."
        )
    if cluster is None:
        return "The pile shows the gaps that chance alone makes. Is the observed one far out in it?"
    rows, count = sizes.sum(), len(sizes)
    in_group_one = np.bincount(subject.sample.cluster, subject.sample.g)
    # A control can deal the simulated groups afresh, and the captions do not follow it.
    are_whole = not subject.is_simulated and count < rows and not (in_group_one % sizes).any()
    if method == "iid" and are_whole:
        return (
            f"Each {cluster} is all in one group, so luck had {count} turns. This shuffle gives it "
            f"{rows}: do not trust its pile."
        )
    if method == "iid":
        return (
            f"This shuffle forgets that a whole {cluster} can be high or low. "
            "So its pile can be far too narrow."
        )
    if method == "signflip":
        return f"Each {cluster} keeps its own vote, large or small. Only its direction is chance."
    if sizes.max() > 3 * sizes.mean():
        return (
            f"This shuffle can deal a small {cluster}’s wild bar to a huge one. "
            "So its pile can be far too wide."
        )
    if are_whole:
        return (
            f"This shuffle deals whole bars, so luck has {count} turns. Its pile allows for that."
        )
    return (
        f"This shuffle knows that a whole {cluster} can be high or low. Its pile allows for that."
    )


def repeat_captions(has_effect: bool) -> list[str]:
    """For a survey at rest, for each of its three stages, and for all the surveys."""
    truth = "Its gap is δ plus chance." if has_effect else "δ is 0, so its gap is pure chance."
    counts = "finds the effect" if has_effect else "is a false alarm"
    shape = (
        "The effect is real, and the first bar holds the surveys that find it."
        if has_effect
        else "With no effect, a valid test fills all 20 bars about evenly."
    )
    return [
        f"A simulated survey. Each dot is one row, and each stripe is one cluster. {truth}",
        f"Draw a survey, one cluster after another. {truth}",
        "Shuffle it many times. The line marks the survey’s own result, and p is the share of "
        "shuffles that land as far out.",
        f"The survey’s p drops into the histogram. A p of {RARE} or less {counts}.",
        f"Each survey adds its p to the histogram. {shape}",
    ]


def axis_title(subject: Subject, results: list[Shuffles], method: str) -> str:
    """Piles of gaps share an axis, so its title must suit them all."""
    if symbol(method) == "T":
        return "T: the votes’ sum over its standard error"
    zero, one = subject.groups
    results = [result for result in results if symbol(result.method) == "gap"]
    if not all(result.is_plain for result in results):  # a shuffled ψ is then not the true gap
        if len(results) > 1:
            return f"Each test’s own statistic, on the scale of {subject.outcome}"
        return f"How far ({_unbroken(one)}) is from the overall mean, rescaled"
    return f"Gap in mean {subject.outcome}: ({_unbroken(one)}) minus ({_unbroken(zero)})"


def notes(subject: Subject, results: list[Shuffles]) -> list[str]:
    """The small print: whatever the picture would otherwise hide."""
    said = [
        "p = (count + 1) / (shuffles + 1), since the real data are one more possible shuffle. "
        "Rare means 0.05 or less."
    ]
    if subject.is_simulated:
        said.insert(0, "The sample is simulated.")
    is_weighted = np.ptp(subject.sample.w) > 0
    for result in results:
        if result.method == "iid" and is_weighted:
            said.append("The ordinary shuffle ignores the weights.")
        if result.is_weighted:
            said.append("For pseudo, a dot’s distance from the mean is multiplied by its weight.")
        if not result.is_plain:
            said.append(
                f"Pseudo measures {subject.groups[1]} from the overall mean; that distance is "
                "scaled to read as a gap between the groups."
            )
        if result.method == "studentized" and is_weighted:
            said.append("For studentized, bars and means are weighted, and no weight moves.")
        if result.method == "signflip":
            if is_weighted:
                said.append("For signflip, stalks and the groups’ sizes are weighted.")
            if (coins := len(result.parts)) <= 8:
                said.append(
                    f"The {coins} coins can fall in only {2**coins} ways, so the pile has holes."
                )
    if subject.cluster is None and any(result.method != "iid" for result in results):
        said.append("No clusters were named, so each row is its own.")
    if left_out := subject.sample.left_out:
        said.append(f"Rows left out: {', '.join(f'{n:,} {why}' for why, n in left_out.items())}.")
    return said


def _unbroken(group: str) -> str:
    return group.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")
