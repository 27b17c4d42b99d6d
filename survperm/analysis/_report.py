"""Findings as labelled lines, and as text, JSON or CSV."""

import csv
import json
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import fields
from textwrap import fill
from typing import Any

from survperm.analysis._findings import Findings
from survperm.analysis._request import Request
from survperm.analysis._wording import Speller, reword
from survperm.core import METHODS, CompareResult, Message, Printout, Topic, printout
from survperm.io.files import joined_name

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_VALUE = r"""(?:"[^"]*"|'[^']*'|[^\s"'])+"""
_OPTION = re.compile(rf"""(?<!\S)--[\w-]+ {_VALUE}(?: (?=["']|\S+=){_VALUE})*""")
# Those that no other line of a report shows as they were set.
_SETTINGS = (
    "levels",
    "reference",
    "missing",
    "keep",
    "yes",
    "sheet",
    "header_row",
    "encoding",
    "separator",
    "decimal",
)


def report_parts(findings: Findings, spell: Speller, source: str, command: str = "") -> Printout:
    """The heading, any table, and the result's own lines with those of the file and the design.

    `source` names the file, and `command` is the one that would test shares in place of codes.
    """
    request, own = findings.request, printout(findings.result)
    design = request.design().items()
    columns = [f"{job} {joined_name(name)!r}" if name else f"no {job}" for job, name in design]
    settings = [spell(name, values) for name in _SETTINGS if (values := request.typed(name))]

    def block(name: str, texts: Sequence[str]) -> list[tuple[str, str]]:
        return [("" if at else name, reword(text, spell)) for at, text in enumerate(texts)]

    meaning = [*block("Meaning", findings.meaning), ("For shares", Message(command, "command"))]
    after: dict[str, list[tuple[str, str]]] = {
        Topic.DIFFERENCE: [
            ("Interval", f"{findings.interval_text()} (95%)" if findings.interval else ""),
            *([] if own.table else meaning),
        ],
        Topic.DESIGN: [
            ("Columns", ", ".join(columns)),
            ("Covariates", ", ".join(findings.covariates)),
            ("Subgroup", ", ".join(request.where)),
        ],
    }
    lines = meaning if own.table else []
    for name, text in own.lines:
        lines += block(name, [text]) if isinstance(text, Message) else [(name, text)]
        lines += after.get(name, [])
    lines += [("File", source), *block("", findings.file_notes)]
    lines.append(("Settings", Message("  ".join(settings), "command")))
    return Printout(own.heading, [(name, text) for name, text in lines if text], own.table)


def as_text(
    findings: Findings,
    spell: Speller,
    source: str,
    as_command: Callable[[Request], str] | None = None,
) -> str:
    """The report. A second opinion leads it, and the default test follows in brief."""
    command = as_command(findings.for_shares) if as_command and findings.for_shares else ""
    report = report_parts(findings.leading, spell, source, command)
    if not findings.second_opinion:
        return report.as_text(_fill_keeping_options)
    why = ("Method", reword(_why_second(findings), spell))
    parts = [Printout(report.heading, [why, *report.lines]), _in_brief(findings, spell)]
    return "\n\n".join(part.as_text(_fill_keeping_options) for part in parts)


def _why_second(findings: Findings) -> str:
    text = "The default test warned, so the recommended one was run too, and comes first."
    result = findings.leading.result
    if not result.exact and result.n_resamples < findings.result.n_resamples:
        text += " It made fewer draws, to be quick on a file this large; `n_resamples` sets them."
    return text


def _in_brief(findings: Findings, spell: Speller) -> Printout:
    result = findings.result
    assert not isinstance(result, CompareResult)
    assert result.warning
    is_same = result.warning == findings.leading.result.warning
    lines = [line for line in printout(result).lines if line[0] == Topic.P_VALUE]
    lines.append(("Warning", "As above." if is_same else reword(result.warning, spell)))
    return Printout(
        f"For comparison, the default: {METHODS[result.method].cited_as} ({result.method})", lines
    )


def _fill_keeping_options(text: str, width: int, **indents: Any) -> str:
    """A command stays on one line, and an option with its value, to be pasted."""
    if isinstance(text, Message) and text.kind == "command":
        return indents["initial_indent"] + text
    text = _OPTION.sub(lambda option: option[0].replace(" ", "\0"), text)
    filled = fill(text, width, break_on_hyphens=False, break_long_words=False, **indents)
    return filled.replace("\0", " ")


def as_json(findings: Findings, spell: Speller) -> str:
    return json.dumps(_finite(_record(findings, spell)), indent=2, allow_nan=False)


def _record(findings: Findings, spell: Speller) -> dict[str, Any]:
    result, interval = findings.result, findings.interval
    names = [f.name for f in fields(result) if f.name != "null_distribution" and f.name[0] != "_"]
    report = {name: getattr(result, name) for name in names}
    if isinstance(result, CompareResult):
        table = result.table.assign(warning=[reword(text, spell) for text in result.table.warning])
        report |= {"pvalue": result.pvalue, "table": table.to_dict("records")}
    else:
        derived = ("n_resamples", "monte_carlo_error", "left_out", "degrees_of_freedom")
        report |= {name: getattr(result, name) for name in derived}
        report["confidence_interval"] = interval and {
            name: getattr(interval, name)
            for name in ("low", "high", "confidence_level", "bounded", "has_gaps")
        }
    notes = {"notes": result.notes, "meaning": findings.meaning, "file_notes": findings.file_notes}
    report |= {name: [reword(text, spell) for text in texts] for name, texts in notes.items()}
    report["warning"] = result.warning and reword(result.warning, spell)
    if not isinstance(result, CompareResult):
        second = findings.second_opinion
        report["second_opinion"] = second and _record(second, spell)
    return report


def _finite(value: Any) -> Any:
    """JSON has no infinity: an unbounded end, or an infinite statistic, becomes null."""
    if isinstance(value, dict):
        return {name: _finite(item) for name, item in value.items()}
    if isinstance(value, tuple | list):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def as_csv(result: CompareResult, spell: Speller) -> bytes:
    """The table of comparisons, with the byte-order mark by which Excel knows UTF-8."""
    table = result.table
    table["warning"] = [reword(text, spell) for text in table.warning]
    for name in ("outcome", "group_0", "group_1"):  # a spreadsheet would run =1+1 as a formula
        table[name] = [
            f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell
            for cell in table[name]
        ]
    # Quoted throughout, or a spreadsheet that splits at semicolons could start a cell mid-text.
    return table.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC).encode("utf-8-sig")
