"""Rewrite the tables under docs/ from the stored studies.

python -m tools.study_tables
"""

import re
from pathlib import Path

import pandas as pd

from survperm import paper
from survperm.paper.ledger import concordance, judge_claims
from tools._reliability_tables import reliability_tables

PAGES = [
    Path(__file__).resolve().parents[1] / "docs" / name
    for name in ("simulations.md", "ledger.md", "reliability.md")
]
METHODS = ["iid", "pseudo", "studentized", "signflip", "adaptive", "design_t"]


def markdown(table: pd.DataFrame) -> str:
    lines = [table.columns, ["---"] * table.shape[1], *table.itertuples(index=False)]
    cells = ([f"{x:.3f}" if isinstance(x, float) else str(x) for x in line] for line in lines)
    return "".join(f"| {' | '.join(line)} |\n" for line in cells)


def by_scenario(limits: pd.DataFrame, figure: str) -> pd.DataFrame:
    wide = limits.pivot(index="scenario", columns="method", values=figure)
    return wide.loc[limits.scenario.unique(), METHODS].rename_axis("Scenario")


def targets(null: pd.DataFrame, effect: pd.DataFrame) -> pd.DataFrame:
    size, power = by_scenario(null, "rate"), by_scenario(effect, "rate")
    pseudo = pd.concat([null, effect]).query("method == 'pseudo'")
    names = pseudo.scenario + pseudo.delta.map(lambda delta: " (with an effect)" if delta else "")
    warned = pseudo.warned.set_axis(names)
    unsound = size.index[~size.pseudo.between(0.025, 0.075)]
    gain = (power.adaptive / power.pseudo)[["Strong clustering"]]
    unequal, papers = warned.filter(like="Unequal"), warned.filter(like="20 clusters")
    checks = [
        ("adaptive has 10 times pseudo's power under strong clustering", gain, 10, float("inf")),
        ("pseudo warns on 80% of samples with unequal sizes", unequal, 0.8, 1),
        ("pseudo warns on at most 10% in the paper's cluster designs", papers, 0, 0.1),
        ("pseudo warns on 80% where its size is outside 0.025 to 0.075", warned[unsound], 0.8, 1),
    ]
    rows = []
    for target, values, low, high in checks:
        missed = values[~values.between(low, high)]
        listed = "; ".join(f"{name}: {value:.3f}" for name, value in missed.items())
        rows.append((target, f"{len(values) - len(missed)} of {len(values)}", listed or "none"))
    return pd.DataFrame(rows, columns=["Target", "Met in", "Misses"])


def peak_table(limits: pd.DataFrame) -> pd.DataFrame:
    wide = limits.pivot(index=["scenario", "delta"], columns="method", values=["rate", "warned"])
    table = wide["rate"][["pseudo", "peak"]].assign(**{"peak warns": wide["warned"].peak})
    return table.dropna().rename_axis(["Scenario", "δ"]).rename(index="{:g}".format, level="δ")


def tables() -> dict[str, pd.DataFrame]:
    limits = paper.limits_study()
    null, effect = limits[limits.delta == 0], limits[limits.delta > 0]
    warned = by_scenario(null, "warned")
    warns = {"pseudo warns": warned.pseudo, "T warns": warned.studentized}
    power = by_scenario(effect, "rate").reset_index()
    power.insert(1, "δ", [f"{delta:.3g}" for delta in effect.query("method == 'iid'").delta])
    intervals = paper.interval_study().pivot_table("coverage", "scenario", "method", sort=False)
    return {
        **reliability_tables(),
        "size": by_scenario(null, "rate").assign(**warns).reset_index(),
        "power": power,
        "peak": peak_table(limits).reset_index(),
        "targets": targets(null, effect),
        "intervals": intervals.rename_axis("Scenario").reset_index(),
    }


def updated(text: str) -> str:
    """The page, with a fresh table after each marker."""
    fresh = {name: markdown(table) for name, table in tables().items()}
    fresh["concordance"] = concordance(judge_claims(), "../notebooks/")
    marker = r"(<!-- table: (\w+) -->\n)(\|.*\n)*"
    return re.sub(marker, lambda found: found[1] + fresh[found[2]], text)


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(updated(page.read_text(encoding="utf-8")), encoding="utf-8")
