"""How long each explorer takes to redraw, from a change of control to a finished PNG.

Then how long the pages take to build, with all their stops.
"""

import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from survperm.course import explore
from survperm.course.explorers._catalogue import SCENES
from tools.site import build_site


def redraw_times(name: str) -> list[float]:
    """With each control at each of its ends, and the others where they start."""
    explorer = explore(name)
    times = []
    for control in explorer._inputs.values():
        start_index = control.index
        for index in (0, len(control.options) - 1, start_index):
            if index == control.index:
                continue
            start = time.perf_counter()
            control.index = index
            if SCENES[name].is_slow:
                explorer._buttons["run"].click()
            times.append(time.perf_counter() - start)
    return times


def main() -> None:
    print("| Explorer | Redraws | Median | Slowest |\n|---|---|---|---|")
    for name, scene in SCENES.items():
        times = [1000 * seconds for seconds in redraw_times(name)]
        when = "from a button" if scene.is_slow else "on each change"
        print(f"| `{name}` | {when} | {statistics.median(times):,.0f} ms | {max(times):,.0f} ms |")

    print("\n| The pages | Build | Files | Size |\n|---|---|---|---|")
    for name, is_draft in (("In full", False), ("As a draft", True)):
        with TemporaryDirectory() as folder:
            start = time.perf_counter()
            build_site(Path(folder), is_draft=is_draft)
            seconds = time.perf_counter() - start
            sizes = [path.stat().st_size for path in Path(folder).rglob("*") if path.is_file()]
        print(f"| {name} | {seconds:.0f} s | {len(sizes):,} | {sum(sizes) / 1e6:.0f} MB |")
