"""An explorer as pictures drawn beforehand, one for each way to set the controls that it offers."""

from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from survperm.course.explorers import Control, Explorer
from tools.site._errors import SiteError
from tools.site.pages._pictures import ImageFile, write_figure, write_narrow

_MOST_FRAMES = 200  # each takes about half a second


class Frame(NamedTuple):
    reading: str
    wide: ImageFile
    narrow: ImageFile | None


@dataclass(frozen=True)
class Offer:
    """A control, with only the options that the page has."""

    control: Control
    start: int  # which of them it starts on


@dataclass(frozen=True)
class DrawnExplorer:
    offers: list[Offer]
    fixed: dict[str, str]  # the label of each other control, and its setting
    samples: int
    frames: list[Frame]  # the last control changes fastest, and the sample slowest

    @property
    def first(self) -> Frame:
        index = 0
        for offer in self.offers:
            index = index * len(offer.control.options) + offer.start
        return self.frames[index]


def offered(explorer: Explorer, *, is_draft: bool = False) -> dict[str, Control]:
    """The controls that move on a page. Each can stop where the lesson starts it."""
    stops, controls = explorer.scene.on_pages, {}
    for key, control in explorer.controls.items():
        if stops and key not in stops:
            continue
        start = explorer.settings[key]
        others = [value for value in stops.get(key, control.options.values()) if value != start]
        kept = [start, *(others[-1:] if is_draft else others)]
        options = {text: value for text, value in control.options.items() if value in kept}
        controls[key] = replace(control, options=options)
    return controls


def draw_explorer(explorer: Explorer, site: Path, name: str, *, is_draft: bool) -> DrawnExplorer:
    scene, start = explorer.scene, explorer.settings
    controls = offered(explorer, is_draft=is_draft)
    samples = min(scene.samples_on_pages, 2) if is_draft else scene.samples_on_pages
    seeds = range(scene.first_seed, scene.first_seed + samples)
    combinations = list(product(seeds, *(each.options.values() for each in controls.values())))
    if len(combinations) > _MOST_FRAMES:
        raise SiteError(
            f"The explorer {name} needs {len(combinations):,} pictures, and the most is "
            f"{_MOST_FRAMES}. List fewer stops in its Scene's on_pages."
        )
    frames: list[Frame] = []
    for seed, *values in combinations:
        figure, reading = scene.picture(start | dict(zip(controls, values, strict=True)), seed)
        file = f"{name}/{len(frames)}"
        wide = write_figure(figure, site, file)
        frames.append(Frame(reading, wide, write_narrow(figure, site, file)))
    return DrawnExplorer(
        [Offer(control, _place(control, start[key])) for key, control in controls.items()],
        {
            control.label: list(control.options)[_place(control, start[key])]
            for key, control in explorer.controls.items()
            if key not in controls
        },
        samples,
        frames,
    )


def _place(control: Control, value: Any) -> int:
    return list(control.options.values()).index(value)
