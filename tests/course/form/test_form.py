"""The form, driven without a browser."""

import base64
import io
import json
import re
import shutil
import sys
from html import unescape

import ipywidgets
import numpy as np
import pandas as pd
import pyreadstat
import pytest

from survperm.analysis import reword
from survperm.course.form._controls import as_control
from survperm.course.form._form import survey_form
from survperm.io import nhanes_path

pytestmark = pytest.mark.filterwarnings("ignore::survperm.UnreliableTestWarning")


@pytest.fixture
def form(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ipywidgets.Widget.close_all()  # or the saved state would hold other tests' widgets too
    form = survey_form()
    fill(form, n_resamples="199")
    return form


def fill(form, **values):
    for name, value in values.items():
        form.controls[name].value = value


def run(form, **values):
    fill(form, **values)
    form.run_button.click()
    return unescape(form.report.value)


def upload(form, name, content):
    form.upload._handle_custom_msg({"name": name}, [memoryview(content)])


def saved_state(form):
    return json.dumps(ipywidgets.Widget.get_manager_state())


def run_the_code(form):
    names = {}
    exec(unescape(re.search("<pre.*?>(.*)</pre>", form.takeaway.value, re.DOTALL)[1]), names)
    return names["result"]


def assert_code_repeats_the_report(form):
    result, report = run_the_code(form), unescape(form.report.value)
    for _, text in result._printout().lines:
        assert reword(text, as_control) in report
    assert result.confidence_interval()._text(result._rounder()) in report
    return result


def test_it_opens_ready_to_run_on_nhanes(form):
    assert "7,846 rows, 31 clusters, 15 strata" in run(form)
    assert "The difference was 0.02235 (standard error 0.00748; 95% conf" in form.takeaway.value
    assert bytes(form.picture.value).startswith(b"\x89PNG")
    assert str(nhanes_path().parent) not in saved_state(form)
    assert "running kernel" in form._repr_mimebundle_()["text/plain"]
    assert_code_repeats_the_report(form)


def test_every_choice_reaches_the_test_and_the_code(form):
    choices = {"covariates": ["agecat"], "categorical": ["race"], "missing": "race=4", "seed": ""}
    where = "SDMVSTRA>=77; agecat!=(0,19]; race=1; race=2; race=3"
    run(form, **choices, where=where, levels="2; 1", method="adaptive", alternative="less")
    assert "null is stronger" in form.method_help.value
    assert "'agecat' (4 categories), 'race' (3 categories)" in unescape(form.report.value)
    result = assert_code_repeats_the_report(form)
    assert (result.method, result.alternative, result.levels) == ("adaptive", "less", (2, 1))
    assert "outside the subset" in result.left_out


def test_hostile_names_stay_text(form, clean, write, tmp_path):
    names = {
        "score": "'); open('broke', 'w'); ('",
        "region": '<img src=x onerror="alert(1)">',
        "psu": '"""\\',
        "income": "{x} `sheet` </pre>$5 to $10",
    }
    clean["region"] = clean["region"].map({"Nord": "<b>x</b>", "Côte Sud": "=1+1"})
    path = write(clean.rename(columns=names).to_csv(index=False), "it's.csv")
    fill(form, path=str(path), outcome=names["score"], group=names["region"])
    run(form, clusters=names["psu"], covariates=[names["income"]])
    assert assert_code_repeats_the_report(form).levels == ("<b>x</b>", "=1+1")
    assert not (tmp_path / "broke").exists()
    assert not re.search("<img|<b>", form.report.value + form.takeaway.value)


def test_an_upload_is_read_and_leaves_no_rows_in_widget_state(form, clean, write):
    content = clean.assign(name="Confidential").to_csv(index=False).encode()
    upload(form, "mine.csv", content)
    assert "47 rows" in run(form, outcome="score", group="region")
    assert "Confidential" not in saved_state(form)
    assert "survperm-upload" not in saved_state(form)
    write(content, "mine.csv")
    assert_code_repeats_the_report(form)

    upload(form, "mine.csv", b"other,columns\n1,2\n")
    assert form.controls["covariates"].options == ("other", "columns")
    assert form.takeaway.value == ""


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"outcome": ""}, "Choose a column for “Outcome”"),
        ({"group": "race"}, "Name the two to compare with “Groups to compare”"),
        ({"levels": "1"}, "“Groups to compare” needs two values"),
        ({"n_resamples": "lots"}, "“Draws” must be a whole number"),
        ({"n_resamples": "0"}, "“Draws” must be a whole number from 1"),
        ({"where": "race"}, "“Subgroup” needs a condition"),
        ({"path": "absent.csv"}, "'absent.csv' does not exist"),
    ],
)
def test_errors_appear_in_the_form(form, values, message):
    assert message in run(form, **values)
    assert form.takeaway.value == ""


def test_an_ambiguous_file_opens_the_option_that_settles_it(form):
    upload(form, "marks.csv", b"y;g\n1,234;a\n2,345;a\n7;b\n9;b\n")
    assert "“Decimal mark” = “,”" in run(form, outcome="y", group="g")
    assert form.show_file_options.value
    run(form, decimal=",")
    assert re.search(r"mean 1\.7(89|90) ", form.report.value)


def test_a_warning_names_the_control_to_change_and_peak_is_not_offered(form):
    sizes = [60, *[2] * 20]
    rows = [f"{c % 5 + r % 3},{r % 2},{c}" for c, size in enumerate(sizes) for r in range(size)]
    upload(form, "uneven.csv", "\n".join(["y,g,c", *rows]).encode())
    assert "“Method” = “studentized”" in run(
        form, outcome="y", group="g", clusters="c", method="pseudo"
    )
    assert "peak" not in saved_state(form)


def test_the_codes_of_a_labelled_file(form, tmp_path):
    columns = {"y": [1, 2, 2, 1, 1, 2, 8, 1], "g": [1, 1, 1, 2, 3, 3, 2, 2], "a": [1, 2] * 4}
    labels = {"y": {1: "Yes", 2: "No", 8: "Refused"}, "g": {1: "City", 2: "Other", 3: "Other"}}
    frame = pd.DataFrame(columns).assign(b=[1, 1, 2, 2] * 2)
    pyreadstat.write_dta(frame, str(tmp_path / "a.dta"), variable_value_labels=labels)
    assert "“Missing codes” = “y=8”" in run(form, path="a.dta", outcome="y", group="g")
    report = run(form, missing="y=8", clusters="a", more_clusters="b")
    assert report.index("counts as 1") < report.index("p-value")
    assert (
        "share with y = Yes was 0.750 (standard error 0.270) where g is Other"
        in form.takeaway.value
    )
    assert assert_code_repeats_the_report(form).n_clusters == 4
    run(form, yes="No", missing="", keep="Refused")
    assert assert_code_repeats_the_report(form).means == pytest.approx((2 / 3, 1 / 5))
    assert "Chance" in run(form, ranks=True)
    assert "interval" not in form.takeaway.value


def test_comparisons_come_with_a_csv_in_which_text_stays_text(form, clean):
    groups = ["=1+1", "<b>b</b>", "@c;=2"]
    frame = clean.assign(g=groups * 16).rename(columns={"income": "-cost `sheet`"})
    upload(form, "mine.csv", frame.to_csv(index=False).encode())
    fill(form, outcome="score", more_outcome=["-cost `sheet`"], group="g", reference="=1+1")
    assert "use “Compare all”" in run(form)
    form.compare_button.click()
    assert "4 comparisons" in form.report.value
    assert "<b>" not in form.report.value + form.takeaway.value
    table = pd.read_csv(io.BytesIO(base64.b64decode(re.search('64,(.*?)"', form.report.value)[1])))
    assert set(table.group_0) == {"'=1+1"}
    assert set(table.group_1) == {"<b>b</b>", "'@c;=2"}
    assert set(table.outcome) == {"score", "'-cost `sheet`"}
    means = frame.groupby("g").score.mean()
    assert table.estimate[0] == pytest.approx(means["<b>b</b>"] - means["=1+1"])
    shutil.copy(form._path(), "mine.csv")  # beside the notebook, as the form asks
    repeated = run_the_code(form).table
    assert table.adjusted_pvalue.tolist() == repeated.adjusted_pvalue.tolist()


def test_it_says_where_an_upload_goes(monkeypatch):
    def shown():
        return " ".join(
            child.value for child in survey_form().children if hasattr(child, "placeholder")
        )

    assert "the computer that runs this notebook" in shown()
    monkeypatch.setenv("JUPYTERHUB_USER", "someone")
    assert "JupyterHub's server" in shown()
    monkeypatch.setattr(sys, "platform", "emscripten")
    assert "sent nowhere" in shown()


def test_a_result_goes_when_its_settings_change(form):
    assert "Studentized" in run(form)
    assert "31 clusters, 15 strata" in form.takeaway.value
    fill(form, strata="")
    assert form.report.value == form.takeaway.value == ""
    assert "3 clusters" in run(form)
    assert "too little information for a 95% confidence interval" in form.takeaway.value


SCORES = b"y,g,x\n88,a,1\n80,a,2\n70,a,2\n88,b,1\n60,b,2\n50,b,1\n40,b,3\n"


@pytest.mark.parametrize("second", ["upload", "upload of one name", "path"])
def test_a_new_file_starts_clean(form, write, second):
    upload(form, "first.csv", SCORES)
    chosen = {"missing": "88", "where": "x<3", "covariates": ["x"], "separator": ",", "ranks": True}
    report = run(form, outcome="y", group="g", **chosen)
    assert "'first.csv'" in report
    assert "“Missing codes” = “88”" in report
    if second == "path":
        fill(form, path=str(write(SCORES)))
    else:
        upload(form, "second.csv" if second == "upload" else "first.csv", SCORES)
    assert form.report.value == ""
    assert not any(form.controls[name].value for name in [*chosen, "outcome"])
    assert "7 rows" in run(form, outcome="y", group="g")


def test_a_typed_path_never_means_an_earlier_upload(form, write):
    write(SCORES + b"30,b,1\n", "mine.csv")
    upload(form, "mine.csv", SCORES)
    assert re.search("7 rows.*The upload 'mine.csv'", run(form, outcome="y", group="g"))
    report = run(form, path="mine.csv", outcome="y", group="g")
    assert "8 rows" in report
    assert "upload" not in report


def test_a_refused_upload_clears_the_result_and_loses_nothing(form):
    upload(form, "mine.csv", SCORES)
    run(form, outcome="y", group="g")
    form.upload._handle_custom_msg({"name": "huge.csv"}, [])
    assert form.report.value == form.takeaway.value == ""
    assert "still holds 'mine.csv'" in unescape(form.file_status.value)
    assert "7 rows" in run(form)
    upload(form, "damaged.zip", b"PK\x03\x04")
    assert (form.report.value, form.controls["outcome"].options) == ("", ())


def test_the_sentence_is_ready_to_quote(form):
    rows = [f"{i + i % 3},{i // 30},{i % 4}" for i in range(60)]
    upload(form, "plain.csv", "\n".join(["y,g,x", *rows, ",1,1"]).encode())
    run(form, outcome="y", group="g", covariates=["x"], n_resamples="1999")
    words = re.search("<p>(.*?)</p>", unescape(form.takeaway.value))[1]
    assert words.startswith("The unadjusted mean of y was 45.50 (standard error 1.61) where")
    assert re.search(r"\d\.\d\d \(standard error \d\.\d\d; 95% .* to \d+\.\d\d; p < 0\.001", words)
    assert "cluster" not in words


def test_shares_and_replicate_weights_reach_the_form_and_its_code(form, write):
    rng = np.random.default_rng(1)
    data = pd.DataFrame({"y": rng.choice(["Own", "Rent", "Other"], 90), "g": np.arange(90) % 2})
    data["w"] = rng.lognormal(5, 0.6, 90)
    data = data.assign(**{f"BRR{i}": data.w * rng.choice([0.5, 1.5], 90) for i in range(1, 13)})
    path = str(write(data.to_csv(index=False)))
    assert "“Treat as categories” = “y”" in run(form, path=path, outcome="y", group="g")
    report = run(form, weights="w", categorical=["y"])
    assert "y = Rent" in report
    assert "replicate weights" in report
    assert "in the share with y = " in form.takeaway.value
    assert run_the_code(form).warning.kind == "replicate weights"
