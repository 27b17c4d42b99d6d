import pickle
import subprocess
import sys

import pytest

from survperm import InputError, compare, permutation_test
from survperm.core import message_of


def test_a_note_is_a_string_with_a_kind_and_its_facts(tiny):
    (note,) = permutation_test(tiny, "y", "g", clusters="c", method="signflip").notes
    for each in (note, pickle.loads(pickle.dumps(note))):
        assert each == "Too few clusters (3) to reach 0.05: the smallest p is 0.25."
        assert (each.kind, each.facts) == ("few clusters", {"count": 3})


def test_an_error_keeps_its_facts_when_compare_says_where_it_arose(tiny):
    with pytest.raises(InputError, match=r"^In 'y: 1 minus 0': Column 'w'") as caught:
        compare(tiny.assign(w=-1), "y", "g", weights="w")
    assert message_of(caught.value).facts == {"column": "w"}
    with pytest.raises(InputError) as caught:
        permutation_test(tiny, "y", "c")
    assert message_of(caught.value).kind == "groups"


def test_importing_the_package_leaves_tqdm_as_it_was():
    script = "from tqdm import tqdm as t; was = t.monitor_interval; import survperm.simulation"
    subprocess.run(
        [sys.executable, "-c", f"{script}; assert t.monitor_interval == was"], check=True
    )
