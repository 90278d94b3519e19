"""Quantiles and spread of a tallied sample."""

import numpy as np

from hyposel_ref.numeric import Array
from hyposel_ref.samples import Sample


def quantiles(sample: Sample, levels: Array | list[float]) -> Array:
    cumulative = np.cumsum(sample.counts)
    places = np.searchsorted(cumulative, np.multiply(levels, cumulative[-1]))
    return np.asarray(sample.values[places.clip(max=len(cumulative) - 1)], float)


def spread_of(sample: Sample) -> float:
    """Return the distance between the quartiles, or between wider quantiles where that is 0."""
    ends = quantiles(sample, [0.25, 0.75, 0.1, 0.9, 0.01, 0.99, 0, 1]).reshape(-1, 2)
    return float(next((high - low for low, high in ends if high > low), 0))


def middle_of(sample: Sample, size: int) -> Sample:
    """Return up to so many neighbouring values, with their counts."""
    start = max(0, len(sample.values) - size) // 2
    return Sample(sample.values[start : start + size], sample.counts[start : start + size])
