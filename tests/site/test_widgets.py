"""The player, an explorer, the checks and the form, with the browser's Python behind them."""

import json
from io import BytesIO

import pandas as pd
import pyreadstat
import pytest
from playwright.sync_api import expect

from survperm.course.exercises import EXERCISES, Choice
from tools.site._build import PROJECT
from tools.site._visit import NOTEBOOK, run_cells, run_instead


def test_sliders_checks_and_scipy_reach_python(live):
    host, page = live

    player = run_instead(page, "from survperm import course\ncourse.watch(methods='iid')")
    status = player.get_by_role("status").first
    player.get_by_role("button", name="Shuffle 1,000").press("Enter")
    expect(status).to_contain_text("p = ")
    before = status.text_content()
    player.get_by_role("slider").first.press("Home")
    expect(status).not_to_have_text(before)

    explorer = run_instead(page, "course.explore('two_p_values')")
    picture = explorer.locator("img").first
    before = picture.get_attribute("src")
    explorer.get_by_role("slider").first.press("ArrowRight")
    expect(picture).not_to_have_attribute("src", before)

    name, choice = next((k, v) for k, v in EXERCISES.items() if isinstance(v, Choice))
    for letter in [choice.answer, *choice.mistakes]:
        reply = run_instead(page, f"course.check({name!r}, {letter!r})")
        expect(reply).to_contain_text(repr(choice.judge(letter)))

    assert host.times_fetched("scipy") == 0
    study = """from survperm import paper, simulation
len(simulation.run_study(paper.paper_population(), "srs", n_samples=7, methods=["design_t"]))"""
    expect(run_instead(page, study).locator(".jp-OutputArea-executeResult pre")).to_have_text("7")
    half = run_instead(page, "from scipy.stats import norm\nprint(norm.cdf(0))")
    expect(half).to_have_text("0.5")
    assert host.times_fetched("scipy") == 1


def test_names_are_completed(live):
    _, page = live
    run_instead(page, "from survperm import course")
    matches = page.evaluate(
        f"""async () => (await {NOTEBOOK}.sessionContext.session.kernel
            .requestComplete({{code: 'course.wat', cursor_pos: 10}})).content.matches"""
    )
    assert [match.split(".")[-1] for match in matches] == ["watch"]


def test_the_mended_test_gives_the_reference_figures_with_32_bit_integers(live):
    source = """import numpy as np, pandas as pd
from survperm import permutation_test
from survperm.io import load_nhanes

small = pd.DataFrame({"y": [1, 3, 8, 6, 7, 12, 2, 4], "g": [0, 0, 1, 0, 1, 1, 0, 1],
                      "c": list("aaabbbcc"), "w": [1, 1, 2, 2, 1, 1, 3, 1]})
small = permutation_test(small, "y", "g", weights="w", clusters="c", method="studentized", rng=1)
design = {"weights": "WTMEC2YR", "clusters": "SDMVPSU", "strata": "SDMVSTRA"}
rows = load_nhanes().dropna(subset="HI_CHOL")
large = permutation_test(rows, "HI_CHOL", "RIAGENDR", **design, method="studentized", rng=1)
figures = [small.statistic, large.standard_error, large.statistic, small.pvalue, large.pvalue]
print([np.dtype(int).itemsize * 8, *map(float, figures)])"""
    _, page = live
    (cell,) = run_cells(page, [{"cell_type": "code", "source": source}])
    bits, *figures = json.loads("".join(cell["outputs"][-1]["text"]))
    assert bits == 32
    # T by the literal construction, and the standard error by R's svyglm.
    assert figures[:2] == pytest.approx([5.681823, 0.0074830243], rel=1e-7)
    exec(source, here := {})
    assert figures == pytest.approx(here["figures"], rel=1e-9)


def test_the_form_reads_csv_and_excel_and_names_what_it_cannot(live, tmp_path):
    rows = pd.DataFrame({"score": [i % 7 for i in range(60)], "arm": ["a", "b"] * 30})
    rows["village"] = rows.index // 6
    with pd.ExcelWriter(workbook := BytesIO()) as sheets:
        codebook = pd.DataFrame({"name": rows.columns, "meaning": ["mark", "group", "place"]})
        codebook.to_excel(sheets, sheet_name="Codebook", index=False)
        rows.assign(extra=1).to_excel(sheets, sheet_name="Answers", index=False)
    pyreadstat.write_sav(rows, str(tmp_path / "mine.sav"))

    host, page = live
    form = run_instead(page, "from survperm import course\ncourse.survey_form()")

    def upload(name, content):
        with page.expect_file_chooser() as chooser:
            form.get_by_role("button", name="upload").first.press("Enter")
        chooser.value.set_files({"name": name, "mimeType": "", "buffer": content})

    upload("mine.csv", rows.to_csv(index=False).encode())
    expect(form).to_contain_text("3 columns")
    upload("mine.xlsx", workbook.getvalue())
    expect(form).not_to_contain_text("3 columns")
    form.get_by_label("Show file options").check()
    sheet = form.get_by_role("textbox", name="Sheet")
    expect(sheet).to_be_visible()
    sheet.fill("Answers")
    sheet.press("Enter")
    expect(form).to_contain_text("4 columns")
    for label, column in [("Outcome", "score"), ("Group", "arm"), ("Clusters", "village")]:
        form.get_by_label(label, exact=True).select_option(label=column)
    form.get_by_role("button", name="Run the test").press("Enter")
    expect(form).to_contain_text("60 rows, 10 clusters")
    expect(form.locator("img")).to_be_visible()
    assert host.times_fetched("python_calamine") == 0
    samples = PROJECT / "tests" / "io" / "files" / "samples"
    upload("old.xls", (samples / "survey.xls").read_bytes())
    expect(form.get_by_label("Outcome", exact=True)).to_contain_text(
        pd.read_csv(samples / "survey.csv").columns[0]
    )
    assert host.times_fetched("python_calamine") == 1

    upload("large.csv", b"a,b,c,d,e,f,g,h,i\n" + b"1,2,3,4,5,6,7,8,%b\n" % (b"x" * 1000) * 11_000)
    expect(form).to_contain_text("9 columns")  # too large for a Jupyter server

    upload("mine.sav", (tmp_path / "mine.sav").read_bytes())
    expect(form.get_by_role("alert").filter(has_text="SPSS")).to_contain_text("CSV")
