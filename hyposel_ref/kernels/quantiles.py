"""The rounds of weighted-quantiles on a table, and the average of its quantiles."""

import numpy as np

from hyposel_ref.kernels.jit import borrowing_kernel, kernel
from hyposel_ref.kernels.rounds import update, weights_around
from hyposel_ref.numeric import Array, Indices


@borrowing_kernel
def _place(order: Indices, weights: Array, level: float) -> int:
    place, reached = 0, weights[order[0]]
    while reached < level and place < len(order) - 1:
        place += 1
        reached += weights[order[place]]
    return place


@kernel
def split_tests(
    profile: Array, weights: Array, level: float, quantile: float, tests: Array
) -> None:
    below, equal = weights_around(profile, weights, quantile)
    tie = min(1.0, (level - below) / equal)
    for i in range(len(weights)):
        tests[i] = tie if profile[i] == quantile else 1.0 * (profile[i] < quantile)


@kernel
def round_of(pairs: Array, share: float, weights: Array) -> float:
    """Fill in the weights of ``weighted_quantiles.round_of``, and return its level."""
    n = len(weights)
    for i in range(n):
        weights[i] = (pairs[i] + pairs[n + i] + 2) - 2
    level: float = share * pairs[n:].sum()
    return level


@kernel
def _tests(profile: Array, order: Indices, weights: Array, level: float, tests: Array) -> float:
    quantile: float = profile[order[_place(order, weights, level)]]
    split_tests(profile, weights, level, quantile, tests)
    return quantile


@kernel
def play(
    profiles: Array,
    orders: Indices,
    cumulative: Array,
    share: float,
    step: float,
    smallest: float,
    outcomes: Indices,
    uniforms: Array,
    all_weights: Array,
    levels: Array,
    pairs: Array,
) -> None:
    """Do ``weighted_quantiles.play`` with two uniform numbers a round, into the last three."""
    n = len(pairs) // 2
    on_draw, on_sample, gains = np.empty(n), np.empty(n), np.empty(2 * n)
    for t, sample in enumerate(outcomes):
        weights = all_weights[t]
        levels[t] = round_of(pairs, share, weights)
        source, left = 0, uniforms[t, 0] * weights.sum() - weights[0]
        while left >= 0 and source < n - 1:
            source += 1
            left -= weights[source]
        drawn = np.searchsorted(cumulative[source], uniforms[t, 1], side="right")
        quantile = _tests(profiles[drawn], orders[drawn], weights, levels[t], on_draw)
        _tests(profiles[sample], orders[sample], weights, levels[t], on_sample)
        density = 0.0
        for i in range(n):
            density += weights[i] * profiles[drawn, i]
        ratio = quantile / density
        for i in range(n):
            gains[i] = ratio * on_draw[i] - on_sample[i]
            gains[n + i] = gains[i] + share * (1 - ratio)
        update(pairs, step, gains, smallest)


@borrowing_kernel
def count_places(
    orders: Indices,
    weights: Array,
    levels: Array,
    shares: Array,
    counts: Array,
    start: int,
    stop: int,
) -> None:
    """Do ``weighted_quantiles.count_places`` for the orders from ``start`` to ``stop``."""
    for row in range(start, stop):
        for t in range(len(levels)):
            counts[row, _place(orders[row], weights[t], levels[t])] += shares[t]
