"""The test's speed against SciPy, its growth with rows and draws, and its working memory."""

import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from scipy import stats

import survperm
from survperm.io import load_ce, load_ce_totals
from survperm.paper import ce_source

DRAWS = 2000


def best_time(run: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_megabytes(run: Callable[[], object]) -> float:
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def simulated(sizes: np.ndarray, share: np.ndarray | float = 0.36) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    cluster = np.repeat(np.arange(len(sizes)), sizes)
    n = len(cluster)
    return pd.DataFrame(
        {
            "cluster": cluster,
            "stratum": cluster // 2,
            "weight": rng.lognormal(10, 0.4, n),
            "college": rng.random(n) < np.broadcast_to(share, len(sizes))[cluster],
            "income": rng.normal(size=len(sizes))[cluster] + rng.normal(size=n),
        }
    )


def runner(rows: pd.DataFrame, draws: int = DRAWS, **options: str) -> Callable[[], object]:
    design = {"weights": "weight", "clusters": "cluster", "n_resamples": draws, "rng": 1}
    return partial(survperm.permutation_test, rows, "income", "college", **design, **options)


def against_scipy(rows: pd.DataFrame) -> None:
    groups = [rows.income[rows.college == label].to_numpy(float) for label in (1, 0)]

    def difference(a: np.ndarray, b: np.ndarray, axis: int) -> np.ndarray:
        return a.mean(axis=axis) - b.mean(axis=axis)

    scipy_test = partial(
        stats.permutation_test, groups, difference, vectorized=True, n_resamples=DRAWS, rng=1
    )
    by_batch = {b: best_time(partial(scipy_test, batch=b)) for b in (1, 4, 16, 64)}
    batch = min(by_batch, key=by_batch.__getitem__)
    print(f"SciPy takes {1000 * by_batch[batch]:,.0f} ms, with its best batch ({batch}).\n")
    print("| Method | 2,000 draws | Times as fast as SciPy | An interval, in tests |")
    print("|---|--:|--:|--:|")
    for method in ("iid", "pseudo", "studentized", "signflip", "adaptive"):
        run = runner(rows, method=method)
        test, interval = best_time(run, 5), best_time(run().confidence_interval)
        ratios = f"{by_batch[batch] / test:,.1f} | {interval / test:.1f}"
        print(f"| {method} | {1000 * test:,.0f} ms | {ratios} |")


def growth(sizes: np.ndarray, share: np.ndarray) -> None:
    tiny = 1 + np.arange(50_000) % 2
    cases = {
        "CE shape": (simulated(sizes, share), simulated(10 * sizes, share)),
        "Clusters of one or two rows": (simulated(tiny[:2500]), simulated(tiny[:25_000])),
        "Clusters of 20": (simulated(np.full(1000, 20)), simulated(np.full(10_000, 20))),
    }
    print(
        "\n| Simulated | Rows | Method | 2,000 draws | 10 × rows | 10 × draws | Peak, 10 × rows |"
    )
    print("|---|--:|---|--:|--:|--:|--:|")
    for (name, (small, large)), method in product(cases.items(), ("pseudo", "studentized")):
        base = best_time(runner(small, method=method))
        more_rows = best_time(runner(large, method=method), 1) / base
        more_draws = best_time(runner(small, 10 * DRAWS, method=method), 1) / base
        print(
            f"| {name} | {len(small):,} | {method} | {1000 * base:.0f} ms | {more_rows:.1f} × "
            f"| {more_draws:.1f} × | {peak_megabytes(runner(large, method=method)):.0f} MB |"
        )

    rows = simulated(np.full(50_000, 10))
    print("\n| 500,000 rows, 50,000 clusters, 25,000 strata | 2,000 draws | Peak |\n|---|--:|--:|")
    for method in ("studentized", "signflip"):
        run = runner(rows, method=method, strata="stratum")
        print(f"| {method} | {best_time(run, 1):.1f} s | {peak_megabytes(run):.0f} MB |")


def main() -> None:
    warnings.simplefilter("ignore", survperm.UnreliableTestWarning)
    totals = load_ce_totals().query("outcome == 'income'")
    counts = totals.pivot_table("n", "cluster", "college", "sum", fill_value=0)
    sizes = counts.sum(axis=1).to_numpy()
    share = counts[1].to_numpy() / sizes
    real = ce_source() == "rows"
    print("On the CE rows:\n" if real else "On simulated rows of the CE shape:\n")
    against_scipy(load_ce() if real else simulated(sizes, share))
    growth(sizes, share)
