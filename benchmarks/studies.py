"""Time all the paper's scenarios at full size, and watch the memory of every process."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Event

import loky
import psutil

from survperm.paper import paper_study

MOST_SECONDS = 120
MOST_MEGABYTES = 1000


def peak_megabytes(stop: Event) -> float:
    """The largest sum of resident memory, which counts shared pages once for each process."""
    parent, peak = psutil.Process(), 0
    while not stop.wait(0.1):
        total = 0
        for process in [parent, *parent.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
        peak = max(peak, total)
    return peak / 1e6


def main() -> None:
    stop = Event()
    with ThreadPoolExecutor(1) as watcher:
        peak = watcher.submit(peak_megabytes, stop)
        start = time.perf_counter()
        try:
            study = paper_study(recompute=True)
        finally:
            stop.set()
        seconds = time.perf_counter() - start
    print("| Scenarios | Tests | Cores | Seconds | Peak memory, all processes (MB) | Target |")
    print("|---|---|---|---|---|---|")
    is_met = seconds <= MOST_SECONDS and peak.result() < MOST_MEGABYTES
    print(
        f"| {study.scenario.nunique()} | {len(study):,} | {loky.cpu_count()} | {seconds:.0f} "
        f"| {peak.result():.0f} | {MOST_SECONDS} s and 1 GB: {'met' if is_met else 'missed'} |"
    )


if __name__ == "__main__":
    main()
