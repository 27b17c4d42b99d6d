"""``survperm analyze`` and ``survperm compare``: test differences in the user's own file."""

import argparse
import io
import re
import sys
from collections.abc import Callable
from dataclasses import fields
from itertools import pairwise
from pathlib import Path
from typing import Any, NoReturn

from survperm.cli._spelling import as_command, as_flag, quoted
from survperm.core import METHODS, RECOMMENDED, CompareResult, InputError

_PLOT_SUFFIXES = (".png", ".pdf", ".svg")
_FILES = (
    "The file may be CSV, TSV, Excel, Stata, SPSS, SAS or R data, and compressed. Column names "
    "match regardless of case and stray spaces. A value is a label if the column has that label, "
    "and otherwise a code; code:2 always means the code."
)


class _OneLineParser(argparse.ArgumentParser):
    """Reports a mistake in one line, where argparse would print the usage too."""

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"survperm: {' '.join(message.split())}. See: {self.prog} --help\n")

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        known, unknown = super().parse_known_args(args, namespace)
        if unknown:  # else the main parser would report them
            self.error(f"unrecognised arguments: {' '.join(map(quoted, unknown))}")
        if known.path is None:  # an option that takes several columns may have taken it too
            lists = [getattr(known, name, []) for name in ("outcome", "clusters", "strata")]
            lists = [names for names in lists if names[1:] and Path(names[-1]).exists()]
            if not lists:
                self.error("name a FILE that exists, before the options")
            known.path = lists[0].pop()
        return known, unknown


def add_parser(subparsers: argparse._SubParsersAction) -> None:
    analyze = subparsers.add_parser(
        "analyze",
        help="run the test on your own survey file",
        usage="%(prog)s FILE --outcome Y --group G [options]",
        description=f"Test whether two groups have the same mean. {_FILES}",
        argument_default=argparse.SUPPRESS,  # the defaults are those of Request
    )
    _add_options(analyze, compares=False)
    compare = subparsers.add_parser(
        "compare",
        help="compare several groups on several outcomes in your own file",
        usage="%(prog)s FILE --outcome Y [Y ...] --group G [options]",
        description="Test each outcome in each pair of groups, by sign flips, with p-values that "
        f"allow for the number of comparisons. {_FILES}",
        argument_default=argparse.SUPPRESS,
    )
    _add_options(compare, compares=True)


def _add_options(parser: argparse.ArgumentParser, *, compares: bool) -> None:
    parser.__class__ = _OneLineParser  # add_parser cannot be told which class to build
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # or -9,-8 is taken for an option
    parser.set_defaults(run=run, compares=compares, csv=None)
    many: dict[str, Any] = {"nargs": "+", "action": "extend"}
    parser.add_argument(
        "path", metavar="FILE", nargs="?", default=None, help="the survey, a row for each unit"
    )

    add = parser.add_argument_group("columns").add_argument
    add("--outcome", metavar="Y", required=True, **many, help="the numbers to compare")
    add("--group", metavar="G", required=True, help="the labels of the groups")
    add("--weights", metavar="W", help="sample weights")
    add("--clusters", metavar="C", **many, help="cluster ids, which may repeat across strata")
    add("--strata", metavar="S", **many, help="stratum ids; here too, two columns make one")
    add("--covariates", metavar="X", **many, help="columns to adjust for")
    add(
        "--categorical",
        metavar="X",
        **many,
        help="covariates whose numbers are category codes; or an outcome, to test its shares",
    )

    add = parser.add_argument_group("the test").add_argument
    if compares:
        add("--levels", nargs="+", metavar="GROUP", help="the groups to include (default: all)")
        add("--reference", metavar="GROUP", help="compare each with this one (default: every pair)")
    else:
        add("--levels", nargs=2, metavar=("GROUP0", "GROUP1"), help="the groups to compare")
    add(
        "--where",
        metavar="CONDITION",
        **many,
        help='analyse a subgroup and keep the design whole, as in: race=2 "age>=20"',
    )
    add("--ranks", action="store_true", help="test ranks, for skewed outcomes or ordered answers")
    advice = [f"{name}: {method.advice}" for name, method in METHODS.items() if method.offered]
    if compares:  # so that a command for analyze can be given as it stands
        add("--method", choices=["signflip"], help=argparse.SUPPRESS)
        add("--alternative", choices=["two-sided"], help=argparse.SUPPRESS)
    else:
        default = f"The default is pseudo; if that warns, {RECOMMENDED} is run too and comes first."
        add("--method", metavar="M", help=" ".join([*advice, default]))
        add("--alternative", metavar="A", help="two-sided (the default), greater or less")
    add("--n-resamples", metavar="N", type=int, help="random draws (default: 9999)")
    add("--seed", metavar="N", type=int, help="repeat a run; every report gives its seed")

    add = parser.add_argument_group("what the codes mean").add_argument
    codes: dict[str, Any] = {"metavar": "[COLUMN=]CODE", "nargs": "+", "action": "append"}
    add("--missing", **codes, help="codes that mean missing, everywhere or not: -9 age=98,99")
    add("--keep", **codes, help="codes that count although they look like no answer")
    add("--yes", metavar="[COLUMN=]VALUE", action="append", help="of two values, the one to count")

    add = parser.add_argument_group("reading the file (detected unless given)").add_argument
    add("--sheet", metavar="NAME", help="a workbook's sheet, a zip's file or an R data frame")
    add("--header-row", metavar="N", type=int, help="the row of column names, counting from 1")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1251")
    add("--separator", metavar="CHAR", help="one character, or tab")
    add("--decimal", metavar="MARK", help="the decimal mark: . or ,")

    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", default=False, help="print one JSON object")
    add("--plot", metavar="FILE", type=Path, default=None, help="save a .png, .pdf or .svg plot")
    if compares:
        add("--csv", metavar="FILE", type=Path, default=None, help="save the table")


def run(args: argparse.Namespace) -> int:
    from survperm.analysis import Request, analyse, as_csv, as_json, as_text, reword

    given = {f.name: getattr(args, f.name) for f in fields(Request) if f.name in args}
    given |= {option: _entries(option, given.get(option, [])) for option in ("missing", "keep")}
    _check_outputs(args)
    try:
        findings = analyse(Request(**given))
    except InputError as error:
        raise InputError(reword(str(error), as_flag)) from None
    if isinstance(sys.stdout, io.TextIOWrapper):  # ψ has no place in some consoles' encodings
        sys.stdout.reconfigure(errors="backslashreplace")
    print(
        as_json(findings, as_flag)
        if args.json
        else as_text(findings, as_flag, args.path, as_command)
    )
    result = findings.leading.result
    if args.plot:
        _save("--plot", args.plot, lambda path: result.plot().savefig(path, dpi=200))
    if args.csv and isinstance(result, CompareResult):
        _save("--csv", args.csv, lambda path: path.write_bytes(as_csv(result, as_flag)))
    return 0


def _check_outputs(args: argparse.Namespace) -> None:
    if args.plot and args.plot.suffix.lower() not in _PLOT_SUFFIXES:
        raise InputError(f"--plot must end in .png, .pdf or .svg, not {args.plot.name!r}.")
    for flag, path in [("--plot", args.plot), ("--csv", args.csv)]:
        if path and not path.expanduser().parent.is_dir():
            raise InputError(f"{flag} names a folder that does not exist: {str(path.parent)!r}.")
        if path and path.expanduser().resolve() == Path(args.path).expanduser().resolve():
            raise InputError(f"{flag} would overwrite the survey. Give it another name.")


def _save(flag: str, path: Path, write: Callable[[Path], object]) -> None:
    try:
        write(path.expanduser())
    except OSError as error:
        raise InputError(f"{flag} cannot write {str(path)!r}: {error.strerror}.") from None


def _entries(option: str, uses: list[list[str]]) -> list[str]:
    """Refuse `--missing age=98 99`, whose 99 would apply to every column."""
    for entries in uses:
        for earlier, later in pairwise(entries):
            if "=" in earlier and "=" not in later:
                raise InputError(
                    f"Is {later!r} meant for one column or for all? Write either "
                    f"{as_flag(option, [f'{earlier},{later}'])} or "
                    f"{as_flag(option, [later, earlier])}"
                )
    return [entry for entries in uses for entry in entries]
