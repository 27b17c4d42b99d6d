"""The pages mark an exercise exactly as a notebook does."""

import json
import re
from itertools import product

import pytest
from playwright.sync_api import expect

from survperm.course.copies import shipped_lessons
from survperm.course.exercises import EXERCISES, Choice, Function, Interval
from tools.site.pages._exercises import replies

ASKED = {
    name.replace(".ipynb", ".html"): [
        each
        for cell in lesson.cells
        if cell.cell_type == "code"
        for each in re.findall(r'course\.check\("(.+?)"', cell.source)
        if not isinstance(EXERCISES[each], Function)
    ]
    for name, lesson in shipped_lessons().items()
}
TYPED = [
    *["2/70", "2 / 70", "1 in 35", "58/2,000", "3/2", "1/0", "0/0", "2/70%", "1 1/2", "−2", "– 2"],
    *[
        "0,029",
        ",029",
        "14,5",
        "1,426",
        "6,000",
        "6 000",
        "6\u202f000",
        "6'000",
        "1,234,567",
        "1,2,3",
    ],
    *["38%", "2,9 %", "2,857%", "5 Per Cent", "p = 0.029.", "p <= 0.03", "about 28", "≈.4", "1E-2"],
    *["0", "1", "-1", "100", " -12345 ", "1e999", "nan", "inf", "0x10", "٣", "", " ", "{}", "$&"],
    *["<b>x</b>", "🙂" * 50],
]


def typed(exercise):
    """Each usual answer, the edges of what counts as it, and things that a learner might type."""
    known = [exercise.answer, *exercise.mistakes]
    if isinstance(exercise, Choice):
        return [[letter] for letter in known]
    if isinstance(exercise, Interval):
        ends = [f"{unit * end:.6g}" for pair in known for end in pair for unit in (1, 100)]
        return list(product([*ends, "1,426", "x", "7%"], repeat=2))
    steps = (0, -0.3, 0.3, -0.9, 0.9, -1, 1, -1.1, 1.1)
    near = [value + step * exercise.tolerance for value in known for step in steps]
    forms = [(f"{each:.6g}", f"{100 * each:.6g}", f"{100 * each:.6g}%") for each in near]
    return [[text] for texts in [*forms, TYPED] for text in texts]


def judged(exercise, answer):
    feedback = exercise.judge(answer if isinstance(exercise, Interval) else answer[0])
    return [feedback.correct, repr(feedback)]


def test_the_pages_and_the_notebooks_give_the_same_replies_in_every_edition(site, page):
    page.goto((site / "glossary.html").as_uri())
    interval = Interval((-0.012, 0.007), "Yes.", {(-0.007, 0.012): "Reversed."}, 0.002, True)
    for exercise in [*EXERCISES.values(), interval]:
        if isinstance(exercise, Function):
            continue
        on_page = page.evaluate(
            """(both) => {
                const [replies, answers] = JSON.parse(both);
                return JSON.stringify(answers.map((answer) => survpermJudge(replies, answer))
                    .map((reply) => [reply.correct, `${reply.opening} ${reply.message}`]));
            }""",
            json.dumps([replies(exercise), typed(exercise)]),
        )
        assert json.loads(on_page) == [judged(exercise, answer) for answer in typed(exercise)]


@pytest.mark.parametrize("name", [name for name in ASKED if ASKED[name]])
def test_each_exercise_of_a_lesson_has_a_form_that_marks_it(site, page, name):
    page.goto((site / name).as_uri())
    forms = page.locator("form.exercise").all()
    assert [form.get_attribute("data-exercise") for form in forms] == ASKED[name]
    for form, exercise in zip(forms, map(EXERCISES.get, ASKED[name]), strict=True):
        if isinstance(exercise, Choice):
            form.locator(f"[value='{exercise.answer}']").check()
        else:
            ends = exercise.answer if isinstance(exercise, Interval) else [exercise.answer]
            for field, end in zip(form.get_by_role("textbox").all(), ends, strict=True):
                field.fill(str(end))
        form.get_by_role("button", name="Check").click()
        expect(form.get_by_role("status")).to_have_text(f"✓ Right. {exercise.why}")


def test_a_stale_reply_goes_and_an_answer_stays_text(site, page):
    page.goto((site / "01_shuffling.html").as_uri())
    form = page.locator("[data-exercise='best-of-eight']")
    form.get_by_label("Your answer").fill("2/70")
    form.get_by_label("Your answer").press("Enter")
    expect(form.get_by_role("status")).to_contain_text("✓ Right.")
    form.get_by_label("Your answer").fill("<i>x</i>")
    expect(form.locator(".reply")).to_be_empty()
    form.get_by_role("button", name="Check").click()
    expect(form.get_by_role("status")).to_contain_text("not “<i>x</i>”")
