"""The paper's test beside the mended test and sign flips, where its model does not hold."""

from typing import Any

import numpy as np
import pandas as pd

from survperm.course.explorers import _samples
from survperm.course.explorers._explorer import Scene, Stage
from survperm.course.explorers.retired._repeated import draw_study


def draw(stage: Stage, **settings: Any) -> str:
    def design(_: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
        return _samples.clustered(rng, 30, 15, **settings)

    methods = ["studentized", "signflip", "adaptive", "pseudo"]
    return draw_study(stage, None, design, methods, settings["delta"])


SCENE = Scene(draw, _samples.DEPARTURES | {"delta": 0.3}, is_slow=True)
