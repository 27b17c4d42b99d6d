"""The form's controls, named as the fields of a Request or as additions to those."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets

from survperm.core import METHODS, RECOMMENDED

LABELS = {
    "path": "File path",
    "outcome": "Outcome",
    "group": "Group",
    "weights": "Weights",
    "clusters": "Clusters",
    "strata": "Strata",
    "more_clusters": "Clusters, 2nd column",
    "more_strata": "Strata, 2nd column",
    "more_outcome": "More outcomes",
    "covariates": "Covariates",
    "categorical": "Treat as categories",
    "missing": "Missing codes",
    "keep": "Codes to keep",
    "yes": "Count as yes",
    "where": "Subgroup",
    "reference": "Reference group",
    "ranks": "Use ranks",
    "levels": "Groups to compare",
    "method": "Method",
    "alternative": "Alternative",
    "n_resamples": "Draws",
    "seed": "Seed",
    "sheet": "Sheet",
    "header_row": "Header row",
    "encoding": "Encoding",
    "separator": "Separator",
    "decimal": "Decimal mark",
}
ONE_COLUMN = ("outcome", "group", "weights", "clusters", "strata", "more_clusters", "more_strata")
MANY_COLUMNS = ("covariates", "categorical", "more_outcome")
LISTS = ("missing", "keep", "yes", "where", "levels")
COMPARE = "Compare all"
FILE_OPTIONS = ("sheet", "header_row", "encoding", "separator", "decimal")
PATH_EXAMPLE = "such as data/survey.dta"
OF_NO_FILE = ("path", "method", "n_resamples", "seed")  # the rest are cleared for a new file

# The recommended method comes first, so that the form starts on it.
METHOD_HELP = {
    name: METHODS[name].advice for name in (RECOMMENDED, *METHODS) if METHODS[name].offered
}
_PLACEHOLDERS = {
    "path": PATH_EXAMPLE,
    "missing": "such as -9; age=98,99",
    "where": "such as race=2; age>=20",
    "levels": "group 0; group 1",
    "keep": "such as trust=88",
    "yes": "for an outcome of two values",
    "reference": "none: every pair",
    "seed": "random",
    **dict.fromkeys(FILE_OPTIONS, "detected"),
}


def new_controls() -> dict[str, Any]:
    """One labelled control for each field. Those that list columns start empty."""

    def labelled(kind: type, name: str, **options: Any) -> Any:
        return kind(
            description=LABELS[name],
            style={"description_width": "150px"},
            layout={"width": "400px", "max_width": "98%"},
            **options,
        )

    controls = {
        name: labelled(widgets.Text, name, placeholder=example, continuous_update=False)
        for name, example in _PLACEHOLDERS.items()
    }
    controls |= {name: labelled(widgets.Dropdown, name) for name in ONE_COLUMN}
    controls |= {name: labelled(widgets.SelectMultiple, name, rows=4) for name in MANY_COLUMNS}
    for name, options in [
        ("method", METHOD_HELP),
        ("alternative", ["two-sided", "greater", "less"]),
    ]:
        controls[name] = labelled(widgets.Dropdown, name, options=list(options))
    controls["n_resamples"] = labelled(widgets.Text, "n_resamples", value="9999")
    controls["ranks"] = labelled(widgets.Checkbox, "ranks")
    return controls


def clear(control: Any) -> None:
    if isinstance(control, widgets.Checkbox):
        control.value = False
    elif isinstance(control, widgets.Text):
        control.value = ""
    else:
        control.index = (
            () if isinstance(control, widgets.SelectMultiple) else (0 if control.options else None)
        )


def as_control(option: str, values: Sequence[str] = ()) -> str:
    """An option as a message should name it in the form."""
    label = COMPARE if option.startswith("compare") else LABELS[option]
    return f"“{label}”" + (f" = “{'; '.join(values)}”" if values else "")
