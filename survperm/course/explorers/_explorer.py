"""The box that every explorer shares: controls, one picture, and one line that reads it."""

import gc
import warnings
from base64 import b64encode
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from html import escape
from typing import Any

import ipywidgets as widgets
from matplotlib.axes import Axes

from survperm.core import InputError, UnreliableTestWarning
from survperm.course._browser import marked_as_still, style_and_script
from survperm.course.explorers._controls import CONTROLS, Control
from survperm.figures import Picture, new_figure

# Labels go above their controls, and the picture scrolls sideways before it gets too small to read.
_ON_A_PHONE = """@media (max-width: 600px) {
  .survperm-explorer .widget-inline-hbox { flex-wrap: wrap; height: auto; margin-inline: 0 }
  .survperm-explorer .widget-label { flex-basis: 100%; text-align: left }
  .survperm-explorer .widget-hbox { flex-wrap: wrap }
  .survperm-explorer .widget-image { min-width: 460px }
}"""


@dataclass(frozen=True)
class Stage:
    """What a scene draws on, and with."""

    panels: list[Axes]
    seed: int  # the same until the reader asks for a new sample
    progress: Callable[[float], None]


@dataclass(frozen=True)
class Scene:
    """One explorer. `draw(stage, **settings)` fills the panels and returns the reading."""

    draw: Callable[..., str]
    settings: Mapping[str, Any]  # each control's starting value
    columns: int = 2
    rows: int = 1
    is_random: bool = True
    first_seed: int = 1
    is_slow: bool = False  # runs from a button
    own_controls: Callable[[], Mapping[str, Control]] = dict  # those that depend on data
    # The website draws every combination of these stops. With none, it takes all that there are.
    on_pages: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    samples_on_pages: int = 1

    def picture(
        self,
        settings: Mapping[str, Any],
        seed: int,
        progress: Callable[[float], None] = lambda _share: None,
    ) -> tuple[Picture, str]:
        """The figure, and its reading."""
        # Solving the layout would double the time, and make the panels jump.
        height = 1.28 + 1.76 * self.rows
        figure, panels = new_figure(self.columns, self.rows, height, fixed_margins=True)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", UnreliableTestWarning)  # the reading tells of it
                return figure, self.draw(Stage(panels, seed, progress), **settings)
        except InputError as error:
            figure.clear()
            return figure, f"Nothing to show. {error}"


@contextmanager
def _without_collection() -> Iterator[None]:
    """Hold off the garbage collector, whose full pass takes longer than a whole redraw."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Explorer(widgets.VBox):
    def __init__(self, name: str, scene: Scene, settings: Mapping[str, Any]) -> None:
        super().__init__()
        self._name, self.scene, self._seed = name, scene, scene.first_seed
        known = {**CONTROLS, **scene.own_controls()}
        self.controls = {key: known[key] for key in settings}
        self._inputs = {key: known[key].widget(value) for key, value in settings.items()}
        for control in self._inputs.values():
            control.observe(self._mark_stale if scene.is_slow else self._redraw, "value")

        self._buttons = {}
        if scene.is_slow:
            self._buttons["run"] = _button("Run study", self._redraw, button_style="primary")
        if scene.is_random:
            self._buttons["new"] = _button("New sample", self._resample)
        self._bar = widgets.FloatProgress(max=1, layout={"visibility": "hidden", "width": "160px"})
        self._reading = widgets.HTML()
        self._image = widgets.Image(format="png", layout={"max_width": "100%"})
        actions = widgets.HBox([*self._buttons.values(), self._bar], layout={"margin": "0 0 0 8px"})
        self.children = [
            widgets.Box([*self._inputs.values(), actions], layout={"flex_flow": "row wrap"}),
            self._reading,
            widgets.HTML(style_and_script(_ON_A_PHONE), layout={"display": "none"}),
            widgets.Box([self._image], layout={"align_items": "flex-start"}),
        ]
        self.add_class("survperm-explorer")
        self._redraw()

    @property
    def settings(self) -> dict[str, Any]:
        return {key: control.value for key, control in self._inputs.items()}

    @_without_collection()
    def _redraw(self, _event: object = None) -> None:
        self._figure: Picture | None = None
        gc.collect(1)  # frees the last figure while it is young, which is cheap
        try:
            figure, reading = self.scene.picture(self.settings, self._seed, self._show_progress)
        finally:
            self._bar.layout.visibility = "hidden"
        self._figure, self._caption = figure, reading
        self._image.value = figure.png()
        self._say(reading)

    def _resample(self, _event: object) -> None:
        self._seed += 1
        self._redraw()

    def _mark_stale(self, _event: object) -> None:
        self._say("The picture shows the earlier settings. Press Run study.")

    def _show_progress(self, share: float) -> None:
        self._bar.layout.visibility = "visible"
        self._bar.value = share

    def _say(self, text: str) -> None:
        # The least height stops the picture from jumping when the reading gains a line.
        style = "font-size:1.1em; line-height:1.5; min-height:4.5em; max-width:880px"
        self._reading.value = f'<div role="status" style="{style}">{escape(text, False)}</div>'

    # ipywidgets 7, which Colab has, would show the widget through this hook and lose the still.
    _ipython_display_ = None

    def _repr_mimebundle_(self, **_options: Any) -> dict[str, Any]:
        """The live widget, and a still picture for readers without a kernel."""
        view = {"model_id": self.model_id, "version_major": 2, "version_minor": 0}
        return {
            "application/vnd.jupyter.widget-view+json": view,
            "image/png": b64encode(self._image.value).decode(),
            **marked_as_still(),
            "text/plain": f"<Explorer {self._name!r}: {self._caption}>",
        }


def _button(text: str, action: Callable[[object], None], **options: str) -> widgets.Button:
    button = widgets.Button(description=text, **options)
    button.on_click(action)
    return button
