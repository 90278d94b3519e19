"""The rounds of factor-two, on a table or on draws made ahead."""

import numpy as np

from hyposel_ref.kernels.jit import kernel, unordered_kernel
from hyposel_ref.kernels.quantiles import round_of, split_tests
from hyposel_ref.kernels.rounds import update, weights_around
from hyposel_ref.numeric import Array, Indices

# No round takes more coins.
ROUND_COINS = 4
# Its multiples spread evenly, so that pivots follow no pattern in the order of the candidates.
GOLDEN = 0.6180339887498949

# The spec's c and λ, and the smallest weight.
Rates = tuple[float, float, float]
# Profiles; and either each candidate's CDF, or the queue, places and ends of a stock.
Draws = tuple[Array, Array, Indices, Indices, Indices]


@kernel
def _quantile(profile: Array, weights: Array, level: float, values: Array, masses: Array) -> float:
    """Do ``multiplicative.weighted_quantile`` by quickselect, in the last two arrays."""
    size, turn = len(profile), 0.0
    for i in range(size):
        values[i], masses[i] = profile[i], weights[i]
    while True:
        turn = (turn + GOLDEN) % 1
        pivot: float = values[int(turn * size)]
        below, equal = weights_around(values[:size], masses[:size], pivot)
        if below < level <= below + equal:
            return pivot
        is_lower, kept = level <= below, 0
        level -= 0.0 if is_lower else below + equal
        for i in range(size):
            value = values[i]
            values[kept], masses[kept] = value, masses[i]
            kept += value < pivot if is_lower else value > pivot
        if not kept:
            return pivot
        size = kept


@kernel
def _move(
    pairs: Array,
    weights: Array,
    level: float,
    sign: int,
    profile: Array,
    rates: Rates,
    gains: Array,
) -> None:
    """Do ``factor_two.moved`` in place. ``gains`` is room to work in."""
    n, (share, step, smallest) = len(weights), rates
    quantile = _quantile(profile, weights, level, gains[:n], gains[n:])
    split_tests(profile, weights, level, quantile, gains)
    for i in range(n):
        gains[n + i] = gains[i] - share
    update(pairs, sign * step, gains, smallest)


@unordered_kernel
def _is_kept(profiles: Array, row: int, weights: Array, level: float, coin: float) -> bool:
    """The quantile is above a value just if less weight than the level lies up to that value."""
    density = reached = 0.0
    for i in range(len(weights)):
        density += weights[i] * profiles[row, i]
    value = coin * density / (1 - level)
    for i in range(len(weights)):
        reached += weights[i] * (profiles[row, i] <= value)
    return reached < level


@kernel
def play(
    pairs: Array,
    rates: Rates,
    rounds: int,
    at_samples: Array,
    coins: Array,
    draws: Draws,
    stretches: tuple[Array, Array, Indices, Indices],
    rows: Indices,
) -> tuple[int, int, int, int, int]:
    """Do ``factor_two.play`` and ``merged``, until anything that it is given runs out.

    Each stretch that ends in a draw leaves its row in ``rows``. Return how many rounds, samples,
    coins and stretches were used up, and the candidate whose stock is empty, or −1.
    """
    profiles, cumulative, queue, places, ends = draws
    all_weights, levels, lengths, signs = stretches
    played = read = spent = 0
    gains, reached = np.empty(len(pairs)), np.empty(len(pairs) // 2)
    for t in range(len(levels)):
        weights, total = all_weights[t], 0.0
        level = levels[t] = round_of(pairs, rates[0], weights)
        for i in range(len(weights)):
            total += weights[i]
            reached[i] = total
        heads = (1 - level) / (2 - level)
        while signs[t] == 0:
            if played == rounds or read == len(at_samples) or spent + ROUND_COINS > len(coins):
                return played, read, spent, t, -1
            if coins[spent] < heads:
                signs[t], read, spent = -1, read + 1, spent + 1
            else:
                source = np.searchsorted(reached, coins[spent + 1] * total, side="right")
                if cumulative.size:
                    rows[t] = np.searchsorted(cumulative[source], coins[spent + 2], side="right")
                    spent += 4
                elif places[source] < ends[source]:
                    rows[t] = queue[places[source]]
                    places[source] += 1
                    spent += 3
                else:
                    return played, read, spent, t, int(source)
                signs[t] = _is_kept(profiles, rows[t], weights, level, coins[spent - 1])
            played += 1
            lengths[t] += 1
        profile = profiles[rows[t]] if signs[t] > 0 else at_samples[read - 1]
        _move(pairs, weights, level, signs[t], profile, rates, gains)
    return played, read, spent, len(levels), -1


@kernel
def replay(
    pairs: Array, rates: Rates, signs: Indices, profiles: Array, weights: Array, levels: Array
) -> None:
    """Do ``factor_two.replay``, into the last two."""
    gains = np.empty(len(pairs))
    for t in range(len(signs)):
        levels[t] = round_of(pairs, rates[0], weights[t])
        _move(pairs, weights[t], levels[t], signs[t], profiles[t], rates, gains)
