"""A small copy of the paper's simulations."""

from survperm.course.explorers import _samples
from survperm.course.explorers._explorer import Scene, Stage
from survperm.course.explorers.retired._repeated import draw_study
from survperm.paper.studies import Scenario


def draw(stage: Stage, clustering: float, delta: float, design: str, label: str) -> str:
    population = _samples.population(clustering, label, delta)
    return draw_study(stage, population, Scenario(design).draw, ["iid", "pseudo"], delta)


SCENE = Scene(
    draw, {"clustering": 0.985, "delta": 0, "design": "clusters", "label": "B"}, is_slow=True
)
