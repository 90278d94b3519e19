"""Factor 2 on a finite domain. This project's own adaptation of Zou's weighted medians."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hyposel_ref.algorithms import multiplicative
from hyposel_ref.numeric import Array, Indices, Real

LARGEST_GAIN = 1


def improper_epsilon(n: Real, rounds: Real, risk: Real, step: Real = None, lib: Any = math) -> Real:
    """Return epsilon for factor 2, by default at the method's η. Claim: ``improper.guarantee``."""
    step = step or multiplicative.step_size(n, rounds, LARGEST_GAIN, lib)
    gain = multiplicative.gain_bound(lib.log(n), rounds, step, LARGEST_GAIN)
    return gain + multiplicative.azuma_deviation(1, rounds, risk, lib)


def crossing_share(total_before: Real, total_after: Real) -> Real:
    """Return how far into a jump the total is 1. Claim: ``improper.quantile``."""
    return (1 - total_before) / (total_after - total_before)


def tie_share(level: Real, below: Real, equal: Real) -> Real:
    """Return the test's value where a mass equals u. Claim: ``improper.quantile``."""
    return (level - below) / equal


def normalised_quantile(ascending: Array, sorted_weights: Array) -> tuple[Real, Array]:
    """Return a level τ and, in each column, a τ-quantile of the masses, such that these sum to 1.

    Each column of ``ascending`` is sorted, and ``sorted_weights`` follows it.
    """
    # Adding and removing 2 puts floats on a grid, so equal sets of weights have equal sums.
    levels = np.cumsum((sorted_weights + 2) - 2, axis=0)[:-1]
    columns = np.arange(ascending.shape[1])
    # Passing a level moves one column's quantile up to its next mass.
    order = np.argsort(levels, axis=None)
    totals = ascending[0].sum() + np.cumsum(np.diff(ascending, axis=0).ravel()[order])
    level = levels.ravel()[order[min(int(np.searchsorted(totals, 1)), len(order) - 1)]]
    low = ascending[(levels < level).sum(axis=0), columns]
    high = ascending[(levels <= level).sum(axis=0), columns]
    share = crossing_share(low.sum(), high.sum()) if high.sum() > low.sum() else 0
    return level, np.clip(low + share * (high - low), low, high)


def split_tests(table: Array, weights: Array, level: Real, quantile: Array) -> Array:
    """Return f: 1 below the quantile, 0 above it, and ``level`` on average in each column."""
    below, equal = table < quantile, table == quantile
    tied = weights @ equal
    shares = tie_share(level, weights @ below, np.where(tied > 0, tied, 1))
    return np.where(equal, np.clip(shares, 0, 1), below * 1)


def gains(tests: Array, quantile: Array, level: Real, outcome: int) -> Array:
    """Return g. Outside the table all candidates tie at 0, so every test is ``level`` there."""
    return np.asarray(tests @ quantile - (tests[:, outcome] if outcome < len(quantile) else level))


def average_quantile(table: Array, outcomes: Sequence[int] | Indices) -> Array:
    """Return Q, given the shuffled samples. Claim: ``improper.round``."""
    n, d = table.shape
    order = np.argsort(table, axis=0, kind="stable")
    ascending = np.take_along_axis(table, order, axis=0)
    step = multiplicative.step_size(n, len(outcomes), LARGEST_GAIN)
    weights, total = np.full(n, 1 / n), np.zeros(d)
    for outcome in outcomes:
        level, quantile = normalised_quantile(ascending, weights[order])
        tests = split_tests(table, weights, level, quantile)
        weights = multiplicative.updated(weights, step, gains(tests, quantile, level, outcome))
        total += quantile
    return np.asarray(total / total.sum())
