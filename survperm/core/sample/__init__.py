"""From a DataFrame to a checked sample and its residuals."""

from survperm.core.sample._answers import (
    NO,
    YES,
    plain_answers,
    shares_to_compare,
    without_code,
    yeses,
)
from survperm.core.sample._columns import check_frame, column, identifiers, numbers, refuse_rows
from survperm.core.sample._groups import pairs_of_groups
from survperm.core.sample._ranks import ranked
from survperm.core.sample._residuals import (
    BEST_PRECISION,
    Fit,
    fit_null_model,
    model_basis,
    residuals,
)
from survperm.core.sample._sample import (
    Sample,
    check_rows,
    check_sample,
    covariate_names,
    eligible_rows,
)
