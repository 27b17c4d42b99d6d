"""Pictures as files of the site."""

from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from tools.site.pages._narrow import make_narrow

_WIDE = 800  # pixels; the type of a narrower picture can be read on a phone as it is


class ImageFile(NamedTuple):
    address: str
    width: int
    height: int


def is_wide(png: bytes) -> bool:
    return Image.open(BytesIO(png)).width >= _WIDE


def write_png(png: bytes, site: Path, name: str) -> ImageFile:
    address = f"figures/{name}.png"
    (site / address).parent.mkdir(parents=True, exist_ok=True)
    (site / address).write_bytes(png)
    return ImageFile(address, *Image.open(BytesIO(png)).size)


def write_figure(figure: Figure, site: Path, name: str) -> ImageFile:
    """With a palette, which makes the file a third of the size."""
    canvas, png = FigureCanvasAgg(figure), BytesIO()
    canvas.draw()
    pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    pixels.quantize(method=Image.Quantize.FASTOCTREE).save(png, "png")
    return write_png(png.getvalue(), site, name)


def write_narrow(figure: Figure, site: Path, name: str) -> ImageFile | None:
    """The figure drawn again for a phone, which alters it. None if that would not help."""
    if figure.bbox.width < _WIDE or not make_narrow(figure):
        return None
    return write_figure(figure, site, f"{name}-narrow")
