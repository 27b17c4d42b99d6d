"""The statistics. These names serve the other packages: the public ones are in `survperm`."""

from survperm.core._compare import compare
from survperm.core._inference import MOST_RESAMPLES, check_options, permutation_test
from survperm.core._messages import (
    InputError,
    Message,
    UnreliableTestWarning,
    listing,
    message_of,
    unknown_name,
)
from survperm.core._steps import (
    ClusterEffects,
    PseudoValues,
    cluster_effects,
    deal,
    null_moments,
    pseudo_values,
    random_orders,
    weighted_residuals,
)
from survperm.core.diagnostics import effective_clusters, possible_replicates, warning_for
from survperm.core.methods import (
    METHODS,
    RECOMMENDED,
    NullDistribution,
    NullMoments,
    Procedure,
    RandomSource,
    Strata,
    SubsetSampler,
    as_seen_by,
    batches,
    cluster_counts,
    cluster_scores,
    design_variance,
    flip_signs,
    p_from_count,
    resolve_seed,
    sign_batches,
    t_statistic,
    tie_margin,
)
from survperm.core.results import (
    CompareResult,
    ConfidenceInterval,
    PermutationResult,
    Printout,
    Topic,
    p_words,
    printout,
    readable,
    standard_error,
)
from survperm.core.sample import (
    NO,
    YES,
    Sample,
    check_frame,
    check_sample,
    column,
    fit_null_model,
    model_basis,
    plain_answers,
    ranked,
    refuse_rows,
    without_code,
)
