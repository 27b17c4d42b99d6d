"""The methods side by side. Whatever else needs to know about a method reads this table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from survperm.core._messages import InputError
from survperm.core.methods._null import NullDistribution
from survperm.core.methods._peak import peak, psi_and_total
from survperm.core.methods._pseudo import iid_test, pseudo_test, without_design
from survperm.core.methods._score import ScoreSums
from survperm.core.methods._signflip import discount_cluster_means, flip_signs
from survperm.core.methods._studentized import shuffle_and_refit
from survperm.core.sample import Fit, Sample, fit_null_model


@dataclass(frozen=True, kw_only=True)
class Method:
    # A method has one or the other: a statistic that is linear in the residuals, or Σ s and V.
    linear: Callable[[Sample, Fit, int, int], NullDistribution] | None = None
    score_sums: Callable[[Sample, Sequence[Fit], int, int], ScoreSums] | None = None
    finish: Callable[[NullDistribution], NullDistribution] = lambda sums: sums  # after `linear`
    refit: Callable[[Sample, Fit], Fit] | None = None
    flips_signs: bool = False
    uses_design: bool = True
    is_signed: bool = True  # its statistic has a direction, so it can be one-sided
    offered: bool = True  # to someone with a survey to analyse, in the form and in help texts
    title: str
    symbol: str  # of its statistic
    cited_as: str  # in a sentence for a report
    advice: str  # its null, and when to use it


METHODS = {
    "iid": Method(
        linear=iid_test,
        uses_design=False,
        title="Ordinary permutation test",
        symbol="difference in means",
        cited_as="ordinary permutation test, ignoring the design",
        advice="The ordinary test. It ignores weights, clusters and strata, so it does not suit "
        "a survey.",
    ),
    "pseudo": Method(
        linear=pseudo_test,
        title="Pseudo-permutation test",
        symbol="ψ",
        cited_as="Toth's pseudo-permutation test",
        advice="The paper's test. It usually warns when your design makes it unreliable.",
    ),
    "studentized": Method(
        score_sums=shuffle_and_refit,
        title="Studentized pseudo-permutation test",
        symbol="T",
        cited_as="pseudo-permutation test with a studentized statistic",
        advice="The paper's shuffle with a mended statistic. It tests that the population means "
        "are equal, and is the one to use on a real survey. It usually warns when your data make "
        "it unreliable.",
    ),
    "signflip": Method(
        score_sums=flip_signs,
        flips_signs=True,
        title="Sign-flip test",
        symbol="T",
        cited_as="sign-flip test of scores",
        advice="A quicker relative of studentized, with the same statistic and null. It is "
        "unsound more often, and needs six clusters.",
    ),
    "adaptive": Method(
        score_sums=flip_signs,
        refit=discount_cluster_means,
        flips_signs=True,
        title="Adaptive sign-flip test",
        symbol="T",
        cited_as="adaptive sign-flip test of no group effect within or between clusters",
        advice="Often has more power, but its null is stronger: no group effect within clusters "
        "or between them. It can reject although the population means are equal.",
    ),
    "peak": Method(
        linear=psi_and_total,
        finish=peak,
        is_signed=False,
        offered=False,
        title="Pseudo-permutation test with the peak statistic",
        symbol="peak",
        cited_as="pseudo-permutation test with the peak statistic of the R package rpms",
        advice="Explains the paper's Table 1. With unequal clusters it has almost no power.",
    ),
}
RECOMMENDED = "studentized"  # for a real survey


@dataclass(frozen=True)
class Procedure:
    """All that fixes a test's answer, kept so that an interval can repeat the same draws."""

    sample: Sample
    method: str
    alternative: str
    n_resamples: int
    seed: int

    def fit(self, shift: float = 0.0) -> Fit:
        """The null model's residuals for the outcome y - shift × g."""
        sample = replace(self.sample, y=self.sample.y - shift * self.sample.g)
        fit = fit_null_model(sample)
        refit = METHODS[self.method].refit
        return refit(sample, fit) if refit else fit

    def run(self, fit: Fit) -> NullDistribution:
        return self.run_along(fit)()

    def run_along(self, *fits: Fit) -> Callable[..., NullDistribution]:
        """The test of the first fit's residuals plus any multiples of the others', on one set of
        draws. A sum is linear in those multiples, and V quadratic."""
        method, draws = METHODS[self.method], (self.n_resamples, self.seed)
        if method.score_sums:
            sums = method.score_sums(self.sample, fits, *draws)
            return partial(sums.studentize, fits[0].precision)
        assert method.linear
        first, *others = (method.linear(self.sample, fit, *draws) for fit in fits)
        return lambda *multiples: method.finish(first.plus(multiples, others))


def as_seen_by(method: str, sample: Sample) -> Sample:
    if METHODS[method].score_sums and sample.n_clusters < 2:
        raise InputError(
            f"{method} compares clusters, and these rows are all in one. "
            "Check the cluster column, or use `method='pseudo'`, which shuffles within it."
        )
    return sample if METHODS[method].uses_design else without_design(sample)
