"""What the weighted methods share: quantiles, the update, and the bounds on it."""

import math
from typing import Any

import numpy as np

from hyposel_ref.numeric import Array, Real

# Raising a weight can only help the potential argument, and at 0 it could never recover.
SMALLEST_WEIGHT = 1e-200
# The methods use no more samples than this, so that a huge count is never expanded.
MAX_ROUNDS = 10**7


def weighted_quantile(values: Array, weights: Array, wanted: Real) -> Real:
    """Return the smallest value up to which so much weight lies, in linear time."""
    while True:
        pivot = np.partition(values, len(values) // 2)[len(values) // 2]
        below, above = values < pivot, values > pivot
        if weights[below].sum() >= wanted:
            values, weights = values[below], weights[below]
        elif weights[~above].sum() >= wanted or not above.any():
            return pivot
        else:
            wanted -= weights[~above].sum()
            values, weights = values[above], weights[above]


def drawn_by(weights: Array, uniform: float) -> int:
    """Turn a uniform number into an index, with chances in proportion to the weights."""
    reached = np.cumsum(weights)
    return int(np.searchsorted(reached, uniform * reached[-1], side="right"))


def multiplier(step: Real, gain: Real) -> Real:
    """Return what a weight is multiplied by. Claim: ``weighted.potential``."""
    return 1 + step * gain


def updated(weights: Array, step: float, gains: Array) -> Array:
    """Return the next weights. The gains average 0, so dividing by the sum only undoes rounding."""
    raised: Array = np.maximum(weights * multiplier(step, gains), SMALLEST_WEIGHT)
    return np.asarray(raised / raised.sum())


def step_size(n: Real, rounds: Real, largest_gain: Real, lib: Any = math) -> Real:
    """Return the η that minimises ``gain_bound``, keeping η·|g| within 1/2."""
    return min(0.5, lib.sqrt(lib.log(n) / rounds)) / largest_gain


def gain_bound(log_n: Real, rounds: Real, step: Real, largest_gain: Real) -> Real:
    """Bound any candidate's average gain. Claim: ``weighted.potential``."""
    return log_n / (step * rounds) + step * largest_gain**2


def azuma_deviation(width: Real, rounds: Real, risk: Real, lib: Any = math) -> Real:
    """Bound one tail of the average of adapted variables with ranges of this width.

    Claim: ``weighted.azuma``.
    """
    return width * lib.sqrt(-lib.log(risk) / (2 * rounds))
