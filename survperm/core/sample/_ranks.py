"""The outcome as weighted mid-ranks, for skewed outcomes and ordered answers."""

from dataclasses import replace

import numpy as np

from survperm.core.sample._sample import Sample


def ranked(sample: Sample) -> Sample:
    """Each outcome becomes the weight below it plus half that tied with it, over all the weight."""
    position = np.unique(sample.y, return_inverse=True)[1]
    tied = np.bincount(position, sample.w)
    return replace(sample, y=((np.cumsum(tied) - tied / 2) / tied.sum())[position])
