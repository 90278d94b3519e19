"""The methods that see densities: spec/weighted.md. No weight has a floor here."""

import math
from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.samples import Sample
from verify.densities import draw_from


def shuffled(sample: Sample, rounds: int, rng: Rng) -> Indices:
    observations = np.repeat(sample.values, sample.counts)
    return np.asarray(observations[rng.choice(len(observations), rounds, replace=False)])


def _step(n: int, rounds: int, largest_gain: float) -> float:
    return min(1 / 2, math.sqrt(math.log(n) / rounds)) / largest_gain


def _gain_bound(n: int, rounds: int, largest_gain: float) -> float:
    eta = _step(n, rounds, largest_gain)
    return math.log(n) / (eta * rounds) + eta * largest_gain**2


def _azuma(width: float, rounds: int, risk: float) -> float:
    return width * math.sqrt(math.log(1 / risk) / (2 * rounds))


def median_allowance(n: int, rounds: int, risk: float) -> float:
    """Return by how much the smallest average score may exceed OPT."""
    return _gain_bound(n, rounds, 5 / 2) + _azuma(5, rounds, risk / 3) + _azuma(4, rounds, risk / 3)


def improper_allowance(n: int, rounds: int, risk: float) -> float:
    """Return by how much Q's distance from the nearest candidate may exceed OPT."""
    return _gain_bound(n, rounds, 1) + _azuma(1, rounds, risk)


def _median_and_tests(h: Array, order: Indices, w: Array) -> tuple[float, Array]:
    u = h[order[w[order].cumsum().searchsorted(1 / 2)]]
    signs = np.sign(u - h)
    tied = signs == 0
    return u, signs - tied * (w @ signs) / (w @ tied)


def weighted_medians(
    table: Array, samples: Indices, draw: Callable[[int], int], risk: float, rng: Rng
) -> Outcome:
    """``draw(i)`` is a fresh draw of candidate i. The outcome d lies outside the table."""
    n, rounds = len(table), len(samples)
    eta = _step(n, rounds, 5 / 2)
    h = np.vstack([table.T, np.zeros(n)])
    order, scale = np.argsort(h), 2 ** math.ceil(math.log2(n))
    w, scores = np.full(n, 1 / n), np.zeros(n)
    for x in samples:
        shares = np.ceil(scale * w) / (2 * scale)
        shares[0] += 1 - shares.sum()
        y = draw(int(shares.cumsum().searchsorted(rng.random(), side="right")))
        u, on_y = _median_and_tests(h[y], order[y], w)
        _, on_x = _median_and_tests(h[x], order[x], w)
        m = shares @ h[y]
        scores += np.maximum(u - h[y], 0) / m + (1 - u / m) / 2
        w = w * (1 + eta * (u / m * on_y - on_x) / 2)
    allowance = median_allowance(n, rounds, risk)
    return Outcome(int(scores.argmin()), least=scores.min() / rounds - allowance)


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
    eta = _step(n, rounds, 1)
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


def quantile_drift(n: int, rounds: int, risk: float, factor: float) -> float:
    """Return the r of weighted-quantiles."""
    gamma = (factor - 2) / (factor - 1)
    return _gain_bound(2 * n, rounds, 1 / gamma) + _azuma(1 / gamma + 1, rounds, risk / 2)


def weighted_quantiles(
    table: Array, samples: Indices, draw: Callable[[int], int], risk: float, factor: float, rng: Rng
) -> Outcome:
    (n, d), rounds, gamma = table.shape, len(samples), (factor - 2) / (factor - 1)
    c, eta, r = 1 - gamma, _step(2 * n, rounds, 1 / gamma), quantile_drift(n, rounds, risk, factor)
    h = np.vstack([table.T, np.zeros(n)])
    order, ascending = np.argsort(h), np.sort(h)
    a, b, average = np.full(n, 1 / (2 * n)), np.full(n, 1 / (2 * n)), np.zeros(d + 1)
    for x in samples:
        w, tau = a + b, c * b.sum()
        u = ascending[np.arange(d + 1), (w[order].cumsum(axis=1) >= tau).argmax(axis=1)]
        below, tied = h < u[:, None], h == u[:, None]
        f = below + tied * ((tau - below @ w) / (tied @ w))[:, None]
        y = draw(int(draw_from(w, rng.random())))
        rho = u[y] / (w @ h[y])
        a, b = a * (1 + eta * (rho * f[y] - f[x])), b * (1 + eta * (rho * (f[y] - c) - (f[x] - c)))
        average += u / rounds
    masses = average[:d] + min(0.001, gamma * r / c) * table.mean(axis=0)
    masses /= masses.sum()
    return Outcome(masses=masses, least=c * abs(table - masses).sum(axis=1).min() / 2 - r)
