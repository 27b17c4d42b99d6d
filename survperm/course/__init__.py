"""What the notebooks use: the player, explorers, pictures, exercise checks and the form."""

from survperm.course._schools import school_survey
from survperm.course.exercises import check
from survperm.course.explorers import explore
from survperm.course.form import survey_form
from survperm.course.player import repeat, watch
from survperm.course.plots import (
    COLOURS,
    figure,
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
    "COLOURS",
    "check",
    "explore",
    "figure",
    "plot_groups",
    "plot_null",
    "plot_power",
    "plot_pseudo_steps",
    "plot_pvalue_curves",
    "plot_pvalues",
    "plot_rates",
    "plot_sample",
    "plot_shuffle",
    "repeat",
    "school_survey",
    "survey_form",
    "watch",
]
