"""Factor 3 in linear time: Algorithm 1 of Zou, "Hypothesis Selection via Weighted Medians" (2026).

A *profile* is the vector of all candidates' densities at one point, in any common scale.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from hyposel_ref.algorithms import multiplicative
from hyposel_ref.numeric import Array, Real, Rng

LARGEST_GAIN = 2.5
GAIN_WIDTH, ESTIMATE_WIDTH = 5, 4


class Deviations(NamedTuple):
    """The three terms of epsilon. Claim: ``weighted-medians.guarantee``.

    Attributes:
        drift: How far the medians' average distance from the best candidate can exceed OPT.
        over: How far the best candidate's estimate of that distance can be too high.
        under: How far any candidate's can be too low.
    """

    drift: Real
    over: Real
    under: Real

    def epsilon(self) -> Real:
        return 2 * self.drift + self.over + self.under


def deviations(n: Real, rounds: Real, risk: Real, step: Real = None, lib: Any = math) -> Deviations:
    """Return bounds that hold together with probability 1 − risk, by default at the method's η."""
    step = step or multiplicative.step_size(n, rounds, LARGEST_GAIN, lib)
    gain = multiplicative.gain_bound(lib.log(n), rounds, step, LARGEST_GAIN)
    return Deviations(
        gain + multiplicative.azuma_deviation(GAIN_WIDTH, rounds, risk / 3, lib),
        multiplicative.azuma_deviation(ESTIMATE_WIDTH, rounds, risk / 3, lib),
        multiplicative.azuma_deviation(ESTIMATE_WIDTH, rounds, risk / (3 * n), lib),
    )


def weighted_median(values: Array, weights: Array) -> Real:
    """Return the smallest value up to which half of the weight lies, in linear time.

    Claim: ``weighted-medians.median``.
    """
    return multiplicative.weighted_quantile(values, weights, weights.sum() / 2)


def tie_test(below: Real, equal: Real, above: Real) -> Real:
    """Return the test's value on the median itself. Claim: ``weighted-medians.balance``."""
    return (above - below) / equal


def balanced_tests(profile: Array, weights: Array) -> tuple[Real, Array]:
    """Return the median, and a test per candidate: 1 below it, −1 above, and 0 on average."""
    median = weighted_median(profile, weights)
    below, equal, above = profile < median, profile == median, profile > median
    tie = tie_test(weights[below].sum(), weights[equal].sum(), weights[above].sum())
    return median, np.where(equal, tie, np.where(below, 1, -1))


def proposal_counts(weights: Array) -> Array:
    """Round the weights up to whole shares of 2N. Claim: ``weighted-medians.proposal``."""
    scale = 1 << (len(weights) - 1).bit_length()
    counts: Array = np.ceil(scale * weights).astype(np.int64)
    counts[0] += 2 * scale - counts.sum()
    return counts


def gain(ratio: Real, test_on_proposal: Real, test_on_sample: Real) -> Real:
    """Return g. Claim: ``weighted-medians.estimates``."""
    return (ratio * test_on_proposal - test_on_sample) / 2


def distance_estimate(shortfall: Real, proposal_density: Real, ratio: Real) -> Real:
    """Return D̂ from the positive part of u − h. Claim: ``weighted-medians.estimates``."""
    return shortfall / proposal_density + (1 - ratio) / 2


def average_distances(
    n: int, samples: Iterable[Array], draw: Callable[[int], Array], rounds: int, rng: Rng
) -> Array:
    """Return each candidate's estimated distance from the medians; the method takes the smallest.

    ``samples`` are the profiles at the shuffled samples, and ``draw(i)`` is the profile at a fresh
    draw of candidate i.
    """
    step = multiplicative.step_size(n, rounds, LARGEST_GAIN)
    weights, estimates = np.full(n, 1 / n), np.zeros(n)
    for at_sample in samples:
        counts = proposal_counts(weights)
        shares = counts / counts.sum()
        at_draw = draw(int(np.searchsorted(np.cumsum(shares), rng.random(), side="right")))
        median, on_proposal = balanced_tests(at_draw, weights)
        _, on_sample = balanced_tests(at_sample, weights)
        density = shares @ at_draw
        estimates += distance_estimate(np.maximum(median - at_draw, 0), density, median / density)
        weights = multiplicative.updated(
            weights, step, gain(median / density, on_proposal, on_sample)
        )
    return estimates / rounds
