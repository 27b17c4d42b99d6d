"""Run the benchmarks, each of which prints a Markdown table: python -m benchmarks [NAME ...]"""

import argparse
import subprocess
import sys
import timeit
from pathlib import Path

from survperm.core import unknown_name

NAMES = sorted(path.stem for path in Path(__file__).parent.glob("[!_]*.py"))


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}")
    names = parser.parse_args().names or NAMES
    for name in names:
        if name not in NAMES:
            parser.error(str(unknown_name("benchmark", name, NAMES)))
    seconds = min(timeit.repeat("sum(range(100_000))", number=1, repeat=200))
    print(f"Calibration: sum(range(100_000)) takes {1000 * seconds:.1f} ms.")
    statuses = []
    for name in names:
        print(f"\n## {name}\n", flush=True)
        # A process each, so that none inherits another's imports, caches or peak memory.
        code = f"from benchmarks.{name} import main; main()"
        statuses.append(subprocess.call([sys.executable, "-c", code]))
    return int(any(statuses))


if __name__ == "__main__":
    sys.exit(main())
