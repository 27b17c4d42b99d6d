"""What the form shows after a run: the report, a sentence to quote, and Python that repeats it."""

from base64 import b64encode
from html import escape

from survperm.analysis import Findings, as_csv, as_text, python_code, report_parts, sentence
from survperm.core import CompareResult
from survperm.course.form._controls import as_control

# The clipboard is open only to pages that came securely; elsewhere a selection is copied.
_COPY = """
const text = this.dataset.text, say = words => this.textContent = words;
const select = () => {
  const box = this.parentNode.appendChild(document.createElement('textarea'));
  box.value = text; box.select();
  say(document.execCommand('copy') ? 'Copied' : 'Not copied: save it instead');
  box.remove(); this.focus();
};
if (navigator.clipboard) navigator.clipboard.writeText(text).then(() => say('Copied'), select);
else select();
"""


def report_html(findings: Findings, source: str) -> str:
    """The design as it was understood, and the result."""
    report = report_parts(findings, as_control, source)
    comparisons = ""
    if isinstance(findings.result, CompareResult):
        names, *body = [list(map(escape, row)) for row in report.table]
        cells = "".join(f'<th scope="col">{name}</th>' if name else "<td></td>" for name in names)
        cells += "".join(f"</tr><tr><td>{'</td><td>'.join(row)}</td>" for row in body)
        link = _download(
            "Download the table as CSV",
            "comparisons.csv",
            "text/csv",
            as_csv(findings.result, as_control),
        )
        comparisons = (
            f'<div class="survperm-comparisons" tabindex="0"><table><tr>{cells}</tr></table></div>'
            f"<p>{link}</p>"
        )
    rows = "".join(
        f'<tr class="survperm-{name.lower().replace(" ", "-")}"><th scope="row">{name}</th>'
        f"<td>{escape(text)}</td></tr>"
        for name, text in report.lines
    )
    return f"<h4>{escape(report.heading)}</h4>{comparisons}<table>{rows}</table>"


def takeaway_html(findings: Findings, source: str, path: str | None, *, uploaded: bool) -> str:
    """The sentence and the code, and the whole result to copy or to save."""
    words, code = sentence(findings), python_code(findings, path)
    whole = "\n\n".join([words, as_text(findings, as_control, source), code]) + "\n"
    save = _download("Save it as text", "result.txt", "text/plain", whole.encode("utf-8-sig"))
    beside = "<p>Put the uploaded file beside the notebook first.</p>" if uploaded else ""
    return (
        f"<h4>For a report</h4><p>{escape(words)}</p>"
        f'<p><button type="button" class="jupyter-button" aria-live="polite" '
        f'data-text="{escape(whole)}" onclick="{escape(_COPY)}">Copy the result</button> {save}</p>'
        f"<h4>Python that repeats this analysis</h4>{beside}"
        f'<pre tabindex="0">{escape(code)}</pre>'
    )


def _download(words: str, name: str, kind: str, content: bytes) -> str:
    return (
        f'<a download="{name}" href="data:{kind};base64,{b64encode(content).decode()}">{words}</a>'
    )
