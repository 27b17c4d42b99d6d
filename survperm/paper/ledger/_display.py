"""The findings as plain text, and as HTML."""

from collections.abc import Sequence
from html import escape
from textwrap import fill

from survperm.paper.ledger._findings import TOPICS, Finding
from survperm.paper.ledger._rows import NOT_REPRODUCED, REPRODUCED, UNCHECKED, LedgerRow

_LESSON = "15_checking_the_paper.ipynb"
_SUBJECT = (
    'A check of Daniell Toth\'s "A Permutation Test on Complex Sample Data" (manuscript of '
    "December 2017, without figures or scripts). Tests are at 5%."
)
_BROKEN = (
    "THE INSTALLED CODE DISAGREES with by_hand.py or the stored studies, so the findings below "
    "may not describe it. Reinstall survperm, or mend the change."
)
SOUND = "The installed code agrees with by_hand.py and a part of the stored studies."
# A sign as well as a colour. White on each reads well, on a light page or a dark one.
MARKS = {
    REPRODUCED: ("✓", "#1f7a3d"),
    NOT_REPRODUCED: ("✗", "#b54708"),
    UNCHECKED: ("?", "#667085"),
}


def as_text(findings: Sequence[Finding], counts: str, faults: Sequence[str], stored: bool) -> str:
    def wrap(text: str, first: str = "", rest: str = "") -> str:
        return fill(text, 80, initial_indent=first, subsequent_indent=rest)

    alarm = [wrap(_BROKEN), *(wrap(fault, "  - ", "    ") for fault in faults), ""]
    lines = [*alarm, wrap(_SUBJECT)] if faults else [wrap(_SUBJECT), SOUND]
    key = "A * marks those that rest on stored results." if stored else "Simulations were rerun."
    lines += [counts, f"Each is a claim, then its verdict. {key}", ""]
    for number, finding in enumerate(findings, 1):
        star = "*" if stored and finding.is_stored else ""
        lines.append(wrap(finding.claim, f"{number:2}. ", "    "))
        found = f"{finding.verdict.upper()}{star}: {finding.evidence}"
        offer = f" OUR REPAIR: {finding.repair}" if finding.repair else ""
        lines.append(wrap(found + offer, "      ", "      "))
    return "\n".join(lines)


def as_html(findings: Sequence[Finding], counts: str, faults: Sequence[str], stored: bool) -> str:
    """The styles are inline, which is all that Jupyter keeps of a notebook not yet run."""
    listed = "".join(f"<li>{escape(fault)}</li>" for fault in faults)
    code = _box(NOT_REPRODUCED, f"<b>{_BROKEN}</b><ul>{listed}</ul>") if faults else ""
    opening = _line(f"<b>{counts}</b> Claims are in our words. {'' if faults else SOUND}")
    cards = (_card(number, finding, stored) for number, finding in enumerate(findings, 1))
    return "\n".join(
        ['<div style="max-width:46em;line-height:1.45">', code, opening, *cards, "</div>"]
    )


def _card(number: int, finding: Finding, stored: bool) -> str:
    topic, rows = TOPICS[finding.id], {row.id: row for row in finding.rows}
    sign, colour = MARKS[finding.verdict]
    badge = f"color:#fff;background-color:{colour};padding:2px 8px;border-radius:4px"
    parts = [_line(f'<b>{number}. <span style="{badge}">{sign} {finding.verdict}</span></b>')]
    parts.append(_line(f"<b>The paper:</b> <i>{escape(finding.claim)}</i>"))
    for who, text in {"We found": finding.evidence, "We offer": finding.repair}.items():
        if text:
            parts.append(_line(f"<b>{who}:</b> {escape(text)}"))
    if topic.beside:
        parts.append(_figures({caption: rows[name] for name, caption in topic.beside.items()}))
    link = f'<a href="{_LESSON}#{topic.heading.replace(" ", "-")}">{topic.heading}</a>'
    source = "It rests on stored results." if stored and finding.is_stored else "Computed afresh."
    parts.append(_line(f"Evidence: {link}. {source}"))
    return _box(finding.verdict, "".join(parts))


def _figures(rows: dict[str, LedgerRow]) -> str:
    def line(tag: str, caption: str, *figures: str) -> str:
        cells = "".join(f'<{tag} style="text-align:right">{escape(x)}</{tag}>' for x in figures)
        return f'<tr><{tag} style="text-align:left">{escape(caption)}</{tag}>{cells}</tr>'

    head = line("th", "", "Printed", "Ours")
    body = "".join(line("td", caption, row.printed, row.computed) for caption, row in rows.items())
    return f'<table style="margin:6px 0"><thead>{head}</thead><tbody>{body}</tbody></table>'


def _box(verdict: str, html: str) -> str:
    edge = f"border-left:4px solid {MARKS[verdict][1]}"
    return f'<div style="{edge};margin:18px 0;padding:0 0 0 12px">{html}</div>'


def _line(html: str) -> str:
    return f'<div style="margin:4px 0">{html}</div>'
