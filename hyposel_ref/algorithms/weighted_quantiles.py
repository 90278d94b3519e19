"""A factor below 3 on any domain: the tests of Bousquet, Kane and Moran, in Zou's loop.

Each candidate has two weights, a and b, which stand in two rows. A *profile* is the vector of all
candidates' densities at one point, in any common scale.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

import numpy as np

from hyposel_ref.algorithms import multiplicative
from hyposel_ref.algorithms.improper import split_tests
from hyposel_ref.numeric import Array, Indices, Real

# The most of the even mixture that is added to the output, so that it has some mass.
LARGEST_FLOOR = Fraction(1, 1000)


class Constants(NamedTuple):
    """The spec's c, η, r and κ. Claim: ``weighted-quantiles.guarantee``."""

    share: Real
    step: Real
    drift: Real
    floor: Real


class Rounds(NamedTuple):
    """A row of weights a + b, and a level τ, for each of some rounds; or those of one round."""

    weights: Array
    levels: Any

    @property
    def shares(self) -> Any:
        """All count alike in ū."""
        return np.ones(len(self.levels))


class Block(Protocol):
    """Rounds, each with what it counts for in ū."""

    @property
    def weights(self) -> Array: ...

    @property
    def levels(self) -> Any: ...

    @property
    def shares(self) -> Any: ...


def share_of(factor: Real) -> Real:
    """Return the c for which 1 + 1/c is the factor."""
    return 1 / (factor - 1)


def largest_gain(factor: Real) -> Real:
    """Return G, which is 1/(1 − c). Claim: ``weighted-quantiles.gains``."""
    return (factor - 1) / (factor - 2)


def drift_of(n: Real, rounds: Real, risk: Real, factor: Real, lib: Any = math) -> Real:
    """Return r, which no mean expected gain passes, but with probability ``risk``."""
    most = largest_gain(factor)
    step = multiplicative.step_size(2 * n, rounds, most, lib)
    drift = multiplicative.gain_bound(lib.log(2 * n), rounds, step, most)
    return drift + multiplicative.azuma_deviation(most + 1, rounds, risk / 2, lib)


def quantiles_epsilon(n: Real, rounds: Real, risk: Real, factor: Real, lib: Any = math) -> Real:
    """Return r/c. Claim: ``weighted-quantiles.guarantee``."""
    return drift_of(n, rounds, risk, factor, lib) / share_of(factor)


def constants(n: Real, rounds: Real, risk: Real, factor: Real, lib: Any = math) -> Constants:
    """Return the numbers of a run whose guarantee fails with probability at most ``risk``."""
    share, most = share_of(factor), largest_gain(factor)
    step = multiplicative.step_size(2 * n, rounds, most, lib)
    drift = drift_of(n, rounds, risk, factor, lib)
    return Constants(share, step, drift, min(LARGEST_FLOOR, drift / (most * share)))


def opt_lower_bound(nearest: Real, numbers: Constants) -> Real:
    """Bound OPT from the output's distance to the nearest candidate."""
    return numbers.share * nearest - numbers.drift


def gains(ratio: Real, on_draw: Real, on_sample: Real, share: Real) -> tuple[Real, Real]:
    """Return the gains of a and b from the tests' values. Claim: ``weighted-quantiles.gains``."""
    return ratio * on_draw - on_sample, ratio * (on_draw - share) - (on_sample - share)


def round_of(pairs: Array, share: Real) -> Rounds:
    """Return the round that these weights define."""
    # Adding and removing 2 puts floats on a grid, so that no sum depends on its order.
    return Rounds((pairs.sum(axis=0) + 2) - 2, share * pairs[1].sum())


def quantile_tests(profile: Array, played: Rounds) -> tuple[Real, Array]:
    """Return u, and tests that are 1 below it, 0 above it, and τ on average."""
    quantile = multiplicative.weighted_quantile(profile, played.weights, played.levels)
    return quantile, split_tests(profile, played.weights, played.levels, quantile)


def play(
    n: int, samples: Iterable[Array], draw: Callable[[Array], Array], numbers: Constants
) -> Iterator[Rounds]:
    """Yield each round. Claim: ``weighted-quantiles.round``.

    ``samples`` are the profiles at the shuffled samples, and ``draw(weights)`` is the profile at a
    fresh draw of that mixture.
    """
    pairs = np.full((2, n), 1 / (2 * n))
    for at_sample in samples:
        played = round_of(pairs, numbers.share)
        change = round_gains(played, at_sample, draw(played.weights), numbers.share)
        pairs = multiplicative.updated(pairs, numbers.step, change)
        yield played


def round_gains(played: Rounds, at_sample: Array, at_draw: Array, share: Real) -> Array:
    """Return the gains of all weights, in their two rows."""
    quantile, on_draw = quantile_tests(at_draw, played)
    _, on_sample = quantile_tests(at_sample, played)
    return np.array(gains(quantile / (played.weights @ at_draw), on_draw, on_sample, share))


def quantile_places(ordered_weights: Array, levels: Array) -> Indices:
    """Return, for each row, the first place at which the weights so far reach its level."""
    return np.asarray((ordered_weights.cumsum(axis=1)[:, :-1] < levels[:, None]).sum(axis=1))


def count_places(orders: Indices, played: Block, counts: Array) -> None:
    """For each order of the densities, add the shares of the rounds that have u at each place."""
    shares = played.shares
    for order, row in zip(orders, counts, strict=True):
        places = quantile_places(played.weights[:, order], played.levels)
        row += np.bincount(places, shares, minlength=len(order))


def raised_average(
    profiles: Array,
    history: Iterable[Block],
    floor: Real,
    count: Callable[[Indices, Block, Array], None] = count_places,
) -> Array:
    """Return ū + κ·m₀ at each profile. Points that order the densities alike share the work."""
    orders, which = np.unique(np.argsort(profiles, kind="stable"), axis=0, return_inverse=True)
    counts = np.zeros(orders.shape)
    for played in history:
        count(orders, played, counts)
    shares = counts / counts[0].sum() + float(floor) / profiles.shape[1]
    return np.asarray((shares[which.ravel()] * np.sort(profiles)).sum(axis=1))


def envelope(highest_level: Real) -> Real:
    """Bound u/m in all rounds. Claim: ``weighted-quantiles.sampler``."""
    return 1 / (1 - highest_level)


def floor_chance(floor: Real, bound: Real) -> Real:
    """Return how often a try draws from m₀. Claim: ``weighted-quantiles.sampler``."""
    return floor / (bound + floor)


def ratios(profiles: Array, played: Rounds) -> Array:
    """Return u/m for each profile, in a round of its own."""
    orders = np.argsort(profiles)
    places = quantile_places(np.take_along_axis(played.weights, orders, 1), played.levels)
    quantiles = np.take_along_axis(np.sort(profiles), places[:, None], 1)[:, 0]
    return np.asarray(quantiles / (played.weights * profiles).sum(axis=1))
