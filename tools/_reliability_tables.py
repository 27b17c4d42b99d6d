"""The tables of docs/reliability.md, which `python -m tools.study_tables` writes."""

from collections.abc import Callable

import pandas as pd

from survperm import paper

MOST_ALARMS = 0.075
FEWEST_ALARMS = 0.025
MOST_WARNED = 0.1
RIVALS = ["studentized", "signflip", "design_t"]
_RATES = {"studentized": "studentized", "rate": "signflip", "warned": "Warned", "silent": "Silent"}
_SCENARIO = {"split": "Split", "outcome": "Outcome", "group": "Group", "design": "Design"}


def reliability_tables() -> dict[str, pd.DataFrame]:
    study = paper.signflip_study()
    chances = study.design.str.split(", ").str[1]
    study["chances"] = pd.Categorical(chances, ["by size", "by root size", "equal"])
    study["split"] = pd.Categorical(study.split, ["chosen on", "held out", "fresh"])
    study["silent"] = study[["silent", "studentized_silent"]].max(axis=1)
    easy = study[study.skewness <= 1]
    return {
        "alarms": _summary(study, _alarms),
        "choice": _choice(),
        "rare": _rare(),
        "needless": _summary(easy[easy.holding >= 20], _needless),
        "worst": _listed(study.nlargest(3, "studentized")),
        "ranks": _ranks(),
        "comparisons": _comparisons(),
    }


def _summary(study: pd.DataFrame, describe: Callable[[pd.DataFrame], dict]) -> pd.DataFrame:
    parts = study.groupby(["chances", "split"], observed=True)
    rows = [
        {"Districts drawn": chances, "Split": split, "Scenarios": len(part), **describe(part)}
        for (chances, split), part in parts
    ]
    return pd.DataFrame(rows)


def rivals() -> pd.DataFrame:
    """The size and power of each of RIVALS, with a row for every stored scenario."""
    limits = paper.limits_study().query("method in @RIVALS")
    figure = limits.delta.map(lambda delta: "power" if delta else "size")
    simulated = limits.assign(figure=figure).pivot_table("rate", "scenario", ["figure", "method"])
    real = paper.signflip_study().rename(columns={"rate": "signflip"})
    real.index = pd.Index("Real groups, districts drawn " + real.design.str.split(", ").str[1])
    keys = ["kind", "outcome", "group", "design", "covariate"]
    added = paper.choice_study().pivot_table(["size", "power"], keys, "method", sort=False)
    return pd.concat(
        [
            simulated.set_axis(["Simulated populations"] * len(simulated)),
            pd.concat({"size": real[RIVALS]}, axis=1).rename(
                lambda name: name.replace("equal", "equally")
            ),
            added.set_axis(added.index.get_level_values("kind").str.capitalize()),
        ]
    )


def _choice() -> pd.DataFrame:
    def describe(part: pd.DataFrame) -> dict[str, object]:
        size = part["size"][RIVALS]
        both = size[RIVALS[:2]].apply(pd.Series.between, args=(FEWEST_ALARMS, MOST_ALARMS))
        power = part["power"].loc[both.all(axis=1).to_numpy(), RIVALS].dropna()
        means = ", ".join(f"{rate:.3f}" for rate in power.mean())
        return {
            "Scenarios": len(part),
            "Unsound": ", ".join(map(str, (size > MOST_ALARMS).sum())),
            "Too few alarms": ", ".join(map(str, (size < FEWEST_ALARMS).sum())),
            "Most false alarms": ", ".join(f"{rate:.2f}" for rate in size.max()),
            "Mean power (scenarios)": f"{means} ({len(power)})" if len(power) else "",
        }

    everything = rivals()
    parts = [*everything.groupby(level=0, sort=False), ("**All**", everything)]
    return pd.DataFrame({"Samples": name, **describe(part)} for name, part in parts)


def _rare() -> pd.DataFrame:
    rare = paper.choice_study().query("kind == 'rare outcome' and method != 'design_t'")
    keys = ["outcome", "group"]
    table = rare.pivot_table("size", keys, "method", sort=False)
    table[["Warned", "Silent"]] = rare.groupby(keys)[["warned", "silent"]].max()
    return table.reset_index().rename(columns=_SCENARIO)


def _alarms(part: pd.DataFrame) -> dict[str, object]:
    sound = part[part.studentized <= MOST_ALARMS]
    return {
        "Most silent": part.silent.max(),
        "Sound, yet mostly warned": f"{(sound.warned > 0.5).sum()} of {len(sound)}",
    }


def _needless(part: pd.DataFrame) -> dict[str, object]:
    spread = part[part.spread >= 20]
    return {
        "Aim met": (part.warned <= MOST_WARNED).sum(),
        "Most warned": part.warned.max(),
        "Unsound": (part.studentized > MOST_ALARMS).sum(),
        "Aim met, with 20 in effect": f"{(spread.warned <= MOST_WARNED).sum()} of {len(spread)}",
    }


def _listed(scenarios: pd.DataFrame) -> pd.DataFrame:
    names = _SCENARIO | _RATES
    return scenarios[list(names)].rename(columns=names)


def _ranks() -> pd.DataFrame:
    wide = paper.ranks_study().pivot_table(
        ["size", "power"], ["outcome", "group"], "test", sort=False
    )
    wide.columns = pd.Index([f"{figure.capitalize()}, {test}" for figure, test in wide.columns])
    return wide.reset_index().rename(columns=_SCENARIO)


def _comparisons() -> pd.DataFrame:
    study = paper.compare_study().set_index("scenario")
    none, holm, shared = (part for _, part in study.groupby("adjustment", sort=False))
    columns = {
        "Contrasts": shared.contrasts,
        "Any alarm, unadjusted": none.any_alarm,
        "Any alarm, Holm": holm.any_alarm,
        "Any alarm, compare": shared.any_alarm,
        "Silent, compare": shared.silent,
        "Power, Holm": holm.power,
        "Power, compare": shared.power,
        "Coverage": shared.coverage,
    }
    return pd.DataFrame(columns).rename_axis("Scenario").reset_index()
