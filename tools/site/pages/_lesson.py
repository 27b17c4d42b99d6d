"""A saved notebook as the body of a page."""

import re
from base64 import b64decode
from dataclasses import dataclass
from pathlib import Path

from bs4 import BeautifulSoup
from nbconvert.filters import strip_ansi
from nbformat import NotebookNode

from survperm.course.exercises import Choice, Interval, Number
from tools.site.pages._computed import Computed
from tools.site.pages._exercises import Question, question_in, replies, take_options
from tools.site.pages._html import parse, parts
from tools.site.pages._markdown import markdown_to_html
from tools.site.pages._pictures import write_png


@dataclass(frozen=True)
class _Setting:
    """What a cell needs to know of the page around it."""

    site: Path
    stem: str
    live_link: str | None
    computed: Computed


def lesson_body(
    lesson: NotebookNode, stem: str, site: Path, live_link: str | None, computed: Computed
) -> BeautifulSoup:
    """The cells in order, with their stored outputs. Pictures are written to the site."""
    setting = _Setting(site, stem, live_link, computed)
    blocks, section = [parse("")], ""
    for number, cell in enumerate(lesson.cells):
        tags = cell.metadata.get("tags", ())
        if cell.cell_type == "markdown" and "needs-python" not in tags:
            blocks.append(_text(_with_attachments(cell), tags, number))
            section = [section, *(h.get_text() for h in blocks[-1].select("h1, h2, h3"))][-1]
        elif cell.cell_type == "code" and cell.source.strip():
            if question := question_in(cell.source):
                blocks.append(parse(_exercise(question, cell.source, blocks[-1], setting)))
            else:
                blocks.append(parse(_code_cell(cell, number, section, setting)))
    return parse("\n".join(map(str, blocks)))


def _with_attachments(cell: NotebookNode) -> str:
    source = cell.source
    for name, data in cell.get("attachments", {}).items():
        kind, content = next(iter(data.items()))
        source = source.replace(f"attachment:{name}", f"data:{kind};base64,{content}")
    return source


def _text(source: str, tags: list[str], number: int) -> BeautifulSoup:
    html = markdown_to_html(source)
    if "terms" in tags:
        return parse(f'<div class="terms">{html}</div>{parts.sheet_button()}')
    if "prediction" not in tags:
        return parse(html)
    text = parse(f'<div class="prediction">{html}</div>')
    for option in text.select("details"):
        option["name"] = f"prediction-{number}"  # so that one is open at a time
    return text


def _exercise(question: Question, source: str, text: BeautifulSoup, setting: _Setting) -> str:
    exercise, given = question.exercise, _code(question.given) if question.given else ""
    if isinstance(exercise, Choice):
        return given + str(
            parts.choice(question.name, take_options(text, exercise), replies(exercise))
        )
    if isinstance(exercise, Number | Interval):
        labels = ["Your answer"] if isinstance(exercise, Number) else ["Lower end", "Upper end"]
        form = parts.numbers(question.name, labels, replies(exercise), setting.live_link)
        return given + str(form)
    note = parts.needs_python("Checking a function needs Python.", setting.live_link)
    return _code(source) + str(note)


def _code(source: str) -> str:
    return markdown_to_html(f"````python\n{source}\n````")


def _code_cell(cell: NotebookNode, number: int, section: str, setting: _Setting) -> str:
    outputs = "".join(
        _output(output, number, index, section, setting)
        for index, output in enumerate(cell.outputs)
    )
    if "survey_form(" in cell.source:
        outputs = parts.needs_python("The form needs Python.", setting.live_link)
    code = _code(cell.source)
    if cell.metadata.get("jupyter", {}).get("source_hidden"):
        code = str(parts.folded_code(code))
    return f'{code}<div class="outputs" data-cell="{number}">{outputs}</div>'


def _output(output: NotebookNode, number: int, index: int, section: str, setting: _Setting) -> str:
    if output.output_type == "stream":
        return parts.printed(strip_ansi(output.text), is_warning=output.name == "stderr")
    if output.output_type == "error":
        return parts.printed(f"{output.ename}: {output.evalue}", is_warning=True)
    data, plain = output.data, output.data.get("text/plain", "")
    is_last_line = output.output_type == "execute_result"
    if is_last_line and number in setting.computed.explorers:
        return parts.explorer(setting.computed.explorers[number], setting.live_link)
    if "image/png" in data:
        title = re.sub(r"^<[^:]*:? ?|>$", "", plain)  # the plain text is as <Figure: its title>
        return parts.figure(
            title or f"A figure for the section “{section}”",
            write_png(
                b64decode(data["image/png"]), setting.site, f"{setting.stem}-{number}-{index}"
            ),
            setting.computed.narrow_figures.get(number) if is_last_line else None,
        )
    if "text/html" in data:
        return data["text/html"]
    if "text/markdown" in data:
        return markdown_to_html(data["text/markdown"])
    return parts.printed(plain, is_warning=False)
