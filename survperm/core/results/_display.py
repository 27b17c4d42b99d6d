"""A result's heading, table and labelled lines, as text and as HTML."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from html import escape
from textwrap import fill
from typing import Any

Rows = Sequence[Sequence[str]]


class Topic(StrEnum):
    """The labels of the lines that a report adds its own to, or picks out."""

    DIFFERENCE = "Difference"
    P_VALUE = "p-value"
    DESIGN = "Design"


@dataclass(frozen=True)
class Printout:
    heading: str
    lines: Rows  # each a label and its text, which is a Message in a note or a warning
    table: Rows = ()

    def as_text(self, wrap: Callable[..., str] = fill) -> str:
        widths = [max(map(len, cells)) for cells in zip(*self.table, strict=True)]
        rows = ["  ".join(["", *map(str.ljust, row, widths)]).rstrip() for row in self.table]
        labelled = [
            wrap(text, 88, initial_indent=f"  {name:<12}", subsequent_indent=" " * 14)
            for name, text in self.lines
        ]
        return "\n".join([self.heading, *(["", *rows, ""] if rows else []), *labelled])

    def as_html(self) -> str:
        table = [_cells("td" if i else "th", row) for i, row in enumerate(self.table)]
        lines = [_cells("th", [name]) + _cells("td", [text]) for name, text in self.lines]
        body = f"<b>{escape(self.heading)}</b>"
        for rows in filter(None, [table, lines]):
            body += f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table>"
        # The classes stop MathJax from reading a label such as "$5 to $10" as a formula.
        html = f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'
        return html.replace("$", "<span>$</span>")


def printout(result: Any) -> Printout:
    """Either result's, for a report to build on."""
    return result._printout()


def _cells(tag: str, texts: Sequence[str]) -> str:
    return "".join(f'<{tag} style="text-align:left">{escape(text)}</{tag}>' for text in texts)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
