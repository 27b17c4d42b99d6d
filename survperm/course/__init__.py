"""What the notebooks use: explorers, pictures, exercise checks and the form."""

from survperm.course._catalogue import explore
from survperm.course._exercises import check
from survperm.course._form import survey_form
from survperm.course._plots import (
    plot_groups,
    plot_null,
    plot_power,
    plot_pseudo_steps,
    plot_pvalue_curves,
    plot_pvalues,
    plot_rates,
    plot_sample,
    plot_shuffle,
)

__all__ = [
    "check",
    "explore",
    "plot_groups",
    "plot_null",
    "plot_power",
    "plot_pseudo_steps",
    "plot_pvalue_curves",
    "plot_pvalues",
    "plot_rates",
    "plot_sample",
    "plot_shuffle",
    "survey_form",
]
