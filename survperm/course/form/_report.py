"""What the form shows after a run: the report, a sentence to quote, and Python that repeats it."""

from base64 import b64encode
from html import escape

from survperm.analysis import Findings, as_csv, python_code, report_parts, sentence
from survperm.core import CompareResult
from survperm.course.form._controls import as_control


def report_html(findings: Findings) -> str:
    """The design as it was understood, and the result."""
    report = report_parts(findings, as_control)
    comparisons = ""
    if isinstance(findings.result, CompareResult):
        names, *body = [list(map(escape, row)) for row in report.table]
        cells = "".join(f'<th scope="col">{name}</th>' if name else "<td></td>" for name in names)
        cells += "".join(f"</tr><tr><td>{'</td><td>'.join(row)}</td>" for row in body)
        content = b64encode(as_csv(findings.result, as_control)).decode()
        comparisons = (
            f'<div class="survperm-comparisons" tabindex="0"><table><tr>{cells}</tr></table></div>'
            f'<p><a download="comparisons.csv" href="data:text/csv;base64,{content}">'
            "Download the table as CSV</a></p>"
        )
    rows = "".join(
        f'<tr class="survperm-{name.lower().replace(" ", "-")}"><th scope="row">{name}</th>'
        f"<td>{escape(text)}</td></tr>"
        for name, text in report.lines
    )
    return f"<h4>{escape(report.heading)}</h4>{comparisons}<table>{rows}</table>"


def takeaway_html(findings: Findings, path: str | None, uploaded: bool) -> str:
    """The sentence and the code, each ready to copy."""
    beside = "<p>Put the uploaded file beside the notebook first.</p>" if uploaded else ""
    return (
        f"<h4>For a report</h4><p>{escape(sentence(findings))}</p>"
        f"<h4>Python that repeats this analysis</h4>{beside}"
        f'<pre tabindex="0">{escape(python_code(findings, path))}</pre>'
    )
