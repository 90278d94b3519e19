"""``improper`` once more, plainly, with no call to the reference's algorithms or formulas."""

from bisect import bisect_left

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices
from verify.harness.listed_steps import listed_deviation, listed_gain_bound, listed_step


def improper_allowance(n: int, rounds: int, risk: float) -> float:
    """Return by how much Q's distance from the nearest candidate may exceed OPT."""
    return listed_gain_bound(n, rounds, 1) + listed_deviation(1, rounds, risk)


def _quantile(ascending: Array, weights: Array) -> tuple[float, Array]:
    """Return τ and u. Each row is one outcome's masses in rising order, or their weights."""
    # On this grid, equal sets of weights have equal sums.
    levels = ((weights + 2) - 2).cumsum(axis=1)[:, :-1]
    outcomes, jumps = np.arange(len(ascending)), np.sort(levels, axis=None)

    def after(tau: float) -> Array:
        return np.asarray(ascending[outcomes, (levels <= tau).sum(axis=1)])

    tau = jumps[bisect_left(jumps, 1, key=lambda tau: after(tau).sum())]
    low, high = ascending[outcomes, (levels < tau).sum(axis=1)], after(tau)
    return tau, low + (high - low) * (1 - low.sum()) / (high.sum() - low.sum())


def improper(table: Array, samples: Indices, risk: float) -> Outcome:
    (n, d), rounds = table.shape, len(samples)
    eta = listed_step(n, rounds, 1)
    order, ascending = np.argsort(table.T), np.sort(table.T)
    w, average = np.full(n, 1 / n), np.zeros(d)
    for x in samples:
        tau, u = _quantile(ascending, w[order])
        below, tied = table < u, table == u
        on_tie = np.divide(tau - w @ below, w @ tied, out=np.zeros(d), where=tied.any(axis=0))
        f = below + tied * on_tie
        w = w * (1 + eta * ((f * u).sum(axis=1) - (f[:, x] if x < d else tau)))
        average += u / rounds
    nearest = abs(table - average).sum(axis=1).min() / 2
    return Outcome(masses=average, least=nearest - improper_allowance(n, rounds, risk))
