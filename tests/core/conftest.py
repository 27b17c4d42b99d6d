import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def tiny():
    """Small enough to enumerate."""
    return pd.DataFrame(
        {
            "y": [1, 3, 8, 6, 7, 12, 2, 4],
            "g": [0, 0, 1, 0, 1, 1, 0, 1],
            "c": list("aaabbbcc"),
            "w": [1, 1, 2, 2, 1, 1, 3, 1],
        }
    )


@pytest.fixture
def survey():
    """Simulated: 18 unequal clusters in 6 strata, with weights and two covariates."""
    rng = np.random.default_rng(7)
    c = np.repeat(np.arange(18), rng.integers(4, 14, 18))
    n = len(c)
    g = (rng.random(n) < rng.uniform(0.2, 0.8, 18)[c]).astype(int)
    x = rng.normal(size=n)
    return pd.DataFrame(
        {
            "y": 0.3 * g + x + rng.normal(size=18)[c] + rng.normal(size=n),
            "g": g,
            "c": c,
            "s": c // 3,
            "w": rng.uniform(1, 3, n),
            "x": x,
            "kind": rng.choice(list("pqr"), n),
        }
    )


@pytest.fixture(params=["iid", "pseudo", "studentized", "signflip", "adaptive"])
def method(request):
    return request.param
