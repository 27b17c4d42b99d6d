"""Still figures, and the panels that they share with the explorers."""

from survperm.course.plots._panels import (
    IN_WORDS,
    as_percentages,
    draw_nulls,
    draw_pvalues,
    draw_sample,
    draw_shuffle,
    hold_still,
    scatter_groups,
    set_title,
    side_by_side,
    tail_shares,
)
from survperm.course.plots._plots import (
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
from survperm.course.plots._steps import draw_steps
from survperm.figures import COLOURS
