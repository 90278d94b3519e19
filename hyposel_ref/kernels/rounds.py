"""The rounds of the two weighted methods, on a table stored with one outcome per row.

Each function plays some rounds and updates its last two arguments in place.
"""

import numpy as np

from hyposel_ref.kernels.jit import kernel, unordered_kernel
from hyposel_ref.numeric import Array, Indices


@unordered_kernel
def update(weights: Array, step: float, gains: Array, smallest: float) -> None:
    total = 0.0
    for i in range(len(weights)):
        weights[i] = max(weights[i] * (1 + step * gains[i]), smallest)
        total += weights[i]
    weights /= total


@unordered_kernel
def weights_around(profile: Array, weights: Array, pivot: float) -> tuple[float, float]:
    below = equal = 0.0
    for i in range(len(weights)):
        below += weights[i] if profile[i] < pivot else 0.0
        equal += weights[i] if profile[i] == pivot else 0.0
    return below, equal


@kernel
def _balanced_tests(profile: Array, order: Indices, weights: Array, tests: Array) -> float:
    # Each outcome's order is known in advance, so one scan finds the median.
    place, reached, total = 0, weights[order[0]], weights.sum()
    while reached < total / 2:
        place += 1
        reached += weights[order[place]]
    median: float = profile[order[place]]
    below, equal = weights_around(profile, weights, median)
    tie = min(1.0, max(-1.0, (total - 2 * below - equal) / equal))
    for i in range(len(weights)):
        tests[i] = tie if profile[i] == median else (1.0 if profile[i] < median else -1.0)
    return median


@kernel
def median_rounds(
    profiles: Array,
    orders: Indices,
    cumulative: Array,
    step: float,
    smallest: float,
    outcomes: Indices,
    uniforms: Array,
    weights: Array,
    estimates: Array,
) -> None:
    """Play ``weighted_medians.average_distances``, with two uniform numbers a round."""
    n, scale = len(weights), 1
    while scale < n:
        scale *= 2
    shares, on_proposal, on_sample, gains = np.empty(n), np.empty(n), np.empty(n), np.empty(n)
    for t in range(len(outcomes)):
        for i in range(n):
            shares[i] = np.ceil(scale * weights[i]) / (2 * scale)
        shares[0] += 1 - shares.sum()
        source, reached = 0, shares[0]
        while reached <= uniforms[t, 0]:
            source += 1
            reached += shares[source]
        drawn = np.searchsorted(cumulative[source], uniforms[t, 1], side="right")
        profile = profiles[drawn]
        median = _balanced_tests(profile, orders[drawn], weights, on_proposal)
        _balanced_tests(profiles[outcomes[t]], orders[outcomes[t]], weights, on_sample)
        density = 0.0
        for i in range(n):
            density += shares[i] * profile[i]
        ratio = median / density
        for i in range(n):
            estimates[i] += max(median - profile[i], 0.0) / density + (1 - ratio) / 2
            gains[i] = (ratio * on_proposal[i] - on_sample[i]) / 2
        update(weights, step, gains, smallest)


@kernel
def _crossing_level(levels: Array, ascending: Array) -> float:
    """Return the lowest level past which the quantiles sum to 1 or more, else the highest."""
    d, jumps = levels.shape
    first, last, cut = np.zeros(d, np.intp), np.full(d, jumps), np.empty(d, np.intp)
    answer: float = levels[:, -1].max()
    while True:
        widest = 0
        for x in range(d):
            if last[x] - first[x] > last[widest] - first[widest]:
                widest = x
        if last[widest] == first[widest]:
            return answer
        pivot = levels[widest, (first[widest] + last[widest]) // 2]
        total = 0.0
        for x in range(d):
            cut[x] = first[x] + np.searchsorted(levels[x, first[x] : last[x]], pivot, side="right")
            total += ascending[x, cut[x]]
        if total < 1:
            first[:] = cut
            continue
        answer = pivot
        for x in range(d):
            last[x] = cut[x]
            while last[x] > first[x] and levels[x, last[x] - 1] == pivot:
                last[x] -= 1


@kernel
def quantile_rounds(
    profiles: Array,
    orders: Indices,
    ascending: Array,
    step: float,
    smallest: float,
    outcomes: Indices,
    weights: Array,
    total: Array,
) -> None:
    """Play ``improper.average_quantile``."""
    d, n = profiles.shape
    levels, low, high, gains = np.empty((d, n - 1)), np.empty(d), np.empty(d), np.empty(n)
    for outcome in outcomes:
        on_grid = (weights + 2) - 2
        for x in range(d):
            reached = 0.0
            for place in range(n - 1):
                reached += on_grid[orders[x, place]]
                levels[x, place] = reached
        level = _crossing_level(levels, ascending)
        for x in range(d):
            low[x] = ascending[x, np.searchsorted(levels[x], level, side="left")]
            high[x] = ascending[x, np.searchsorted(levels[x], level, side="right")]
        jump = high.sum() - low.sum()
        share = (1 - low.sum()) / jump if jump > 0 else 0.0
        gains[:] = 0.0 if outcome < d else -level
        for x in range(d):
            quantile = min(max(low[x] + share * (high[x] - low[x]), low[x]), high[x])
            profile = profiles[x]
            below, equal = weights_around(profile, weights, quantile)
            worth = quantile - (x == outcome)
            on_tie = worth * min(1.0, max(0.0, (level - below) / equal)) if equal > 0 else 0.0
            for i in range(n):
                gains[i] += (
                    worth if profile[i] < quantile else (on_tie if profile[i] == quantile else 0.0)
                )
            total[x] += quantile
        update(weights, step, gains, smallest)
