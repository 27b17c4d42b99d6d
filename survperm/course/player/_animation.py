"""What `watch` and `repeat` share: a widget that sends a setup, and a scene for each setting."""

import json
from base64 import b64encode
from collections.abc import Mapping, Sequence
from typing import Any

import anywidget
import traitlets

from survperm.course._browser import marked_as_still
from survperm.course.player._assets import script, stylesheet
from survperm.course.player._controls import Settings, control_records, every_stop
from survperm.figures import Picture

Stops = Mapping[str, list[Any]]


def as_json(record: object) -> str:
    return json.dumps(record, separators=(",", ":"), allow_nan=False)


class Animation(anywidget.AnyWidget):
    _esm = script("widget")
    _css = stylesheet()

    # As JSON text, because ipywidgets would walk through every number of a list.
    _setup = traitlets.Unicode().tag(sync=True)
    _scene = traitlets.Unicode().tag(sync=True)
    _settings = traitlets.Dict().tag(sync=True)

    def __init__(self, controls: Sequence[str], settings: Settings) -> None:
        self._stops = every_stop(controls, settings)
        super().__init__(
            _setup=as_json(self.setup_with(self._stops)),
            _scene=as_json(self.scene_at(settings, self._stops)),
            _settings=settings,
        )
        self.observe(self._follow_controls, "_settings")

    def setup_with(self, stops: Stops) -> dict[str, Any]:
        """What no control changes."""
        return {"controls": control_records(stops)}

    def scene_at(self, settings: Settings, stops: Stops) -> dict[str, Any]:
        """The numbers at one position of the controls."""
        raise NotImplementedError

    def summary(self) -> str:
        raise NotImplementedError

    def still(self) -> Picture:
        raise NotImplementedError

    def _follow_controls(self, _change: object) -> None:
        self._scene = as_json(self.scene_at(self._settings, self._stops))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary()}>"

    # ipywidgets 7 would show the widget through this hook, and lose the still.
    _ipython_display_ = None

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still picture for readers without a kernel."""
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        still = {"image/png": b64encode(self.still().png()).decode(), "text/plain": repr(self)}
        return data | still | marked_as_still(outlives_python=True), metadata
