"""Notes are strings that also carry their facts, and a survey knows the columns it left out."""

import json
import pickle

import pandas as pd
import pyreadstat

from survperm.io import read_survey


def test_a_note_is_a_string_with_a_kind_and_facts(tmp_path):
    frame = pd.DataFrame({"y": [1, 2, 9], "z": [1, 2, 3], "g": [1, 2, 3], "w": ["1", "NA", "2"]})
    labels = {"y": {1: "Yes", 2: "No"}, "z": {1: "Low"}, "g": {1: "a", 2: "a", 3: "b"}}
    pyreadstat.write_sav(frame, path := str(tmp_path / "a.sav"), variable_value_labels=labels)
    roles = {"y": "number", "z": "number", "g": "label", "w": "weight"}
    notes = pickle.loads(pickle.dumps(read_survey(path, roles, missing={"y": 9}))).notes
    assert {(n.kind, n.facts.pop("column", None)): n.facts for n in notes} == {
        ("file", None): {},
        ("missing", "y"): {"values": ["9"], "dropped": True},
        ("missing", "w"): {"values": ["NA"], "dropped": True},
        ("counted", "y"): {"ones": ["Yes"], "zeros": ["No"]},
        ("codes", "z"): {"labels": {"1": "Low"}},
        ("shared label", "g"): {"labels": {"a (code:1)": "a", "a (code:2)": "a"}},
    }
    assert json.loads(json.dumps(notes))[1] == "Column 'y': '9' declared missing (1 row)."


def test_columns_that_were_not_asked_for(saved, clean):
    survey = read_survey(saved, ["score"])
    assert survey._all_names == tuple(clean)
    more = survey._numbers(["weight"])
    assert more["weight"].tolist() == clean["weight"].tolist()
