"""Laying a figure out again for a phone, with its panels one above the other."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpec

from survperm.figures import add_legend_below, wrapped

# In inches. Two panels and an explorer's controls then fit on a phone's screen.
_WIDTH, _PANEL, _LINE = 4.3, 2.3, 0.2
_LEFT, _RIGHT, _ABOVE, _BELOW = 0.75, 0.2, 0.3, 0.5  # of a panel, where margins are fixed


def make_narrow(figure: Figure) -> bool:
    """Change the figure in place, and say whether it had panels side by side."""
    places = {axes: place for axes in figure.axes if (place := axes.get_subplotspec())}
    if not any(place.colspan.start for place in places.values()):
        return False
    # Twin axes have one place, and keep it in common.
    order = sorted(set(places.values()), key=lambda place: place.num1)
    panel = max(_PANEL, figure.get_figheight() / order[0].get_gridspec().nrows - 1)
    grid = _column(figure, len(order), panel)
    for axes, place in places.items():
        axes.set_subplotspec(grid[order.index(place)])
        _label_fully(axes)

    figure.set_size_inches(_WIDTH, panel * len(order))
    lines = 0
    for title in (text for text in figure.texts if text.get_text() == figure.get_suptitle()):
        words = " ".join(title.get_text().split())
        title.set_text(wrapped(words, _WIDTH - 0.2, float(title.get_fontsize())))
        lines += len(title.get_text().splitlines())
    if figure.legends:
        figure.legends.clear()
        add_legend_below(figure)
        lines += len(figure.legends[0].get_texts())
    figure.set_figheight(figure.get_figheight() + _LINE * lines)
    return True


def _column(figure: Figure, panels: int, panel: float) -> GridSpec:
    if figure.get_layout_engine():
        return figure.add_gridspec(panels, 1, hspace=0.08)  # so that a title is near its own panel
    return figure.add_gridspec(
        panels,
        1,
        left=_LEFT / _WIDTH,
        right=1 - _RIGHT / _WIDTH,
        bottom=_BELOW / (panels * panel),
        top=1 - _ABOVE / (panels * panel),
        hspace=(_ABOVE + _BELOW) / (panel - _ABOVE - _BELOW),
    )


def _label_fully(axes: Axes) -> None:
    """A panel that leaned on its neighbour's y axis now needs its own labels."""
    siblings = axes.get_shared_y_axes().get_siblings(axes)
    if len(siblings) > 1:
        axes.tick_params(labelleft=True)
        named = (each.get_ylabel() for each in [axes, *siblings])
        axes.set_ylabel(next(filter(None, named), ""), parse_math=False)
