"""``survperm check-paper``: the ledger of the paper's claims."""

import argparse
import json
import sys
from dataclasses import asdict


def add_parser(subparsers: argparse._SubParsersAction) -> None:
    parser = subparsers.add_parser(
        "check-paper",
        help="check each of the paper's claims",
        description="Compare each number and checkable statement in the paper with a computed "
        "value, and print the findings on one screen. The exit status is 0 whatever the verdicts, "
        "and 1 if the installed code disagrees with by_hand.py or the stored studies.",
    )
    parser.add_argument(
        "--recompute",
        action="store_true",
        help="rerun the simulations from their seeds, on every core (takes minutes)",
    )
    parser.add_argument(
        "--json",
        action="store_true",
        help="print the rows as a JSON list, and the versions and seeds on standard error",
    )
    parser.add_argument(
        "--full",
        action="store_true",
        help="also print the rows behind each finding, with their rules (--json always has them)",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from survperm.paper import check_paper

    ledger = check_paper(args.recompute)
    if args.json:
        print(json.dumps([asdict(row) for row in ledger.rows], indent=2, allow_nan=False))
        print(ledger.provenance, file=sys.stderr)
    else:
        # The claims use Greek letters, which a file redirected on Windows cannot hold.
        encoding = sys.stdout.encoding or "utf-8"
        more = "\n\nFor the rows and rules behind each finding: survperm check-paper --full"
        report = str(ledger) if args.full else ledger.summary + more
        print(report.encode(encoding, "backslashreplace").decode(encoding))
    return 1 if ledger.faults else 0
