"""The one style that all pictures share, and the results' pictures. It knows no statistics."""

from survperm.figures._contrasts import draw_contrasts
from survperm.figures._null import draw_null
from survperm.figures._style import (
    COLOURS,
    GROUP_COLOURS,
    LINES,
    NEUTRAL,
    OBSERVED,
    Picture,
    add_legend,
    add_legend_below,
    colour_of,
    label_axes,
    legend_label,
    looks,
    new_figure,
    wrapped,
)
