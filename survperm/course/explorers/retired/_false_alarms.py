"""How often the ordinary test finds an effect that is not there."""

from survperm.course.explorers import _samples
from survperm.course.explorers._explorer import Scene, Stage
from survperm.course.explorers.retired._repeated import draw_study


def draw(stage: Stage, clustering: float, design: str, label: str) -> str:
    return draw_study(stage, _samples.population(clustering, label), design, ["iid"], delta=0)


SCENE = Scene(draw, {"clustering": 0.985, "design": "clusters", "label": "B"}, is_slow=True)
