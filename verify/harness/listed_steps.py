"""Steps that several listings share.

A listing is a method's algorithm once more, written plainly from the spec. Where the spec leaves a
choice, such as the order of the pairs or how a number is drawn, a listing chooses as the reference
does. So the two can be compared on the same coins.
"""

import math

import numpy as np

from hyposel_ref.numeric import Array, Indices, Real, Rng
from hyposel_ref.samples import Sample
from verify.harness.transcript import Transcript


def all_max_semi_distances(oracle: Transcript) -> Array:
    largest = np.zeros(oracle.n)
    for j in range(1, oracle.n):
        incoming, outgoing = oracle.ask_both(np.arange(j), j)
        largest[j], largest[:j] = incoming.max(), np.maximum(largest[:j], outgoing)
    return largest


def all_distances(oracle: Transcript) -> Array:
    rows = [oracle.distances(np.arange(j), j) for j in range(oracle.n)]
    lower = np.zeros((oracle.n, oracle.n))
    lower[np.tril_indices(oracle.n, -1)] = np.concatenate(rows)
    return lower + lower.T


def shuffled(sample: Sample, rounds: int, rng: Rng) -> Indices:
    observations = np.repeat(sample.values, sample.counts)
    return np.asarray(observations[rng.choice(len(observations), rounds, replace=False)])


def listed_step(n: int, rounds: int, largest_gain: float) -> float:
    return min(1 / 2, math.sqrt(math.log(n) / rounds)) / largest_gain


def listed_gain_bound(n: int, rounds: int, largest_gain: float) -> float:
    eta = listed_step(n, rounds, largest_gain)
    return math.log(n) / (eta * rounds) + eta * largest_gain**2


def listed_deviation(width: float, rounds: int, risk: float) -> float:
    return width * math.sqrt(math.log(1 / risk) / (2 * rounds))


def quantile_tests(table: Array, w: Array, u: Array, tau: Real) -> Array:
    """Return tests that are 1 below each outcome's quantile and 0 above it.

    The tests of the masses that equal the quantile bring the weighted average to τ.
    """
    below, tied = table < u, table == u
    on_tie = np.divide(tau - w @ below, w @ tied, out=np.zeros_like(u), where=tied.any(axis=0))
    return np.asarray(below + tied * on_tie)
