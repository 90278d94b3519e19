"""``improper`` once more, plainly, with no call to the reference's algorithms or formulas.

A round takes floats or fractions. The conformance kit plays it in fractions.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices, Real
from verify.harness.listed_steps import (
    listed_deviation,
    listed_gain_bound,
    listed_step,
    quantile_tests,
)


def improper_allowance(n: int, rounds: int, risk: float) -> float:
    """Return by how much Q's distance from the nearest candidate may exceed OPT."""
    return listed_gain_bound(n, rounds, 1) + listed_deviation(1, rounds, risk)


class Round(NamedTuple):
    """The quantiles u lie between ``low`` and ``high``, those before and after the jump at τ."""

    tau: Real
    low: Array
    high: Array
    u: Array
    gains: Array


def _jump(ascending: Array, weights: Array) -> tuple[Real, Array, Array]:
    """Return τ, and the quantiles before and after it.

    Each row is one outcome's masses in rising order, or their weights.
    """
    # This puts floats on a grid where equal sets of weights have equal sums.
    levels = ((weights + 2) - 2).cumsum(axis=1)[:, :-1]
    outcomes, jumps = np.arange(len(ascending)), np.sort(levels, axis=None)

    def after(tau: Real) -> Array:
        return np.asarray(ascending[outcomes, (levels <= tau).sum(axis=1)])

    tau = jumps[bisect_left(jumps, 1, key=lambda tau: after(tau).sum())]
    return tau, ascending[outcomes, (levels < tau).sum(axis=1)], after(tau)


def play_round(table: Array, w: Array, x: int) -> Round:
    """The candidates must not all be equal. The outcome d lies outside the table."""
    tau, low, high = _jump(np.sort(table.T), w[np.argsort(table.T)])
    u = low + (high - low) * (1 - low.sum()) / (high.sum() - low.sum())
    f = quantile_tests(table, w, u, tau)
    on_x = f[:, x] if x < len(u) else tau
    return Round(tau, low, high, u, (f * u).sum(axis=1) - on_x)


def improper(table: Array, samples: Indices, risk: float) -> Outcome:
    (n, d), rounds = table.shape, len(samples)
    eta = listed_step(n, rounds, 1)
    w, average = np.full(n, 1 / n), np.zeros(d)
    for x in samples:
        played = play_round(table, w, x)
        w = w * (1 + eta * played.gains)
        average += played.u / rounds
    nearest = abs(table - average).sum(axis=1).min() / 2
    return Outcome(masses=average, least=nearest - improper_allowance(n, rounds, risk))
