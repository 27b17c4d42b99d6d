"""Every explorer by name. Each is the SCENE of the file that has its name."""

from importlib import import_module
from typing import Any

from ipywidgets import VBox

from survperm.core import unknown_name
from survperm.course.explorers._explorer import Explorer, Scene
from survperm.simulation import _as_label

_FOLDERS = {
    ".": "designs oracle table1 wrong_width claims",
    ".retired.": """two_p_values shuffling cluster_effects pseudo_steps null_variance
        false_alarms study repairs""",
}
SCENES: dict[str, Scene] = {
    name: import_module(f"{folder}_{name}", __package__).SCENE
    for folder, names in _FOLDERS.items()
    for name in names.split()
}


def explore(name: str, **settings: Any) -> VBox:
    """An explorer: controls, a picture that follows them, and a line that reads the picture.

    Parameters
    ----------
    name
        Which explorer, such as "false_alarms". A wrong name is refused with the nearest one.
    **settings
        Starting values for its controls, such as ``clustering=0.9``.
    """
    if name not in SCENES:
        raise unknown_name("explorer", name, SCENES)
    scene = SCENES[name]
    for key in settings.keys() - scene.settings.keys():
        raise unknown_name("control", key, scene.settings)
    if "label" in settings:
        settings["label"] = _as_label(settings["label"])
    return Explorer(name, scene, {**scene.settings, **settings})
