"""Record the player for the README: python -m tools.record_player [--out FILE]"""

import argparse
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page

from survperm.course import school_survey, watch
from tools import _browser
from tools._player import write_page

RECORDING = Path(__file__).parents[1] / "docs" / "shuffle.gif"
_WIDTH = 960
_FRAME_MS = 100
_COLOURS = 64
# Each button, and for how many milliseconds the picture that it leaves is held.
_SCRIPT = [(None, 2000), ("Shuffle once", 1500), ("Shuffle 1,000", 4500)]


def frames_of(page: Page) -> Iterator[tuple[Image.Image, int]]:
    """Frames and their durations. The page's clock is wound by hand, so no frame is dropped."""
    player = page.locator(".survperm-player")

    def photograph() -> Image.Image:
        png = page.screenshot(clip=player.bounding_box(), animations="disabled")
        return Image.open(BytesIO(png)).convert("RGB")

    for button, hold in _SCRIPT:
        if button:
            player.get_by_role("button", name=button).dispatch_event("click")
        while player.get_attribute("data-state") == "moving":
            yield photograph(), _FRAME_MS
            page.clock.fast_forward(_FRAME_MS)
        yield photograph(), hold


def save_gif(frames: list[tuple[Image.Image, int]], path: Path) -> None:
    """One palette and no dithering, so that a frame need hold only what has moved."""
    pictures, durations = zip(*frames, strict=True)
    samples = [*pictures[::10], pictures[-1]]
    width, height = pictures[0].size
    strip = Image.new("RGB", (width, height * len(samples)))
    for place, picture in enumerate(samples):
        strip.paste(picture, (0, place * height))
    # Median cut keeps the pale backgrounds apart, and maximum coverage keeps the rare colours.
    methods = Image.Quantize.MEDIANCUT, Image.Quantize.MAXCOVERAGE
    halves = [strip.quantize(_COLOURS // 2, method).getpalette() or [] for method in methods]
    palette = Image.new("P", (1, 1))
    palette.putpalette(halves[0] + halves[1])
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    first.save(path, save_all=True, append_images=rest, duration=durations, loop=0)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.record_player")
    parser.add_argument("--out", type=Path, default=RECORDING, metavar="FILE")
    out = parser.parse_args().out
    if _browser.CHROMIUM is None:
        parser.error(_browser.NO_CHROMIUM)
    survey = school_survey(rng=27)  # the first lesson's
    player = watch(survey, "score", "programme", clusters="district", methods=["iid", "pseudo"])
    with TemporaryDirectory() as folder, _browser.chromium() as browser:
        page = browser.new_page()
        page.set_viewport_size({"width": _WIDTH, "height": 900})
        page.clock.install(time=0)
        page.goto(write_page(Path(folder), player))
        page.locator(".sp-dot").last.wait_for()
        page.clock.pause_at(3600)
        save_gif(list(frames_of(page)), out)
    print(f"{out}: {out.stat().st_size / 1000:,.0f} kB")


if __name__ == "__main__":
    main()
