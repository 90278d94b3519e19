"""``weighted-quantiles`` once more, plainly, with no call to the reference's algorithms or formulas.

The steps of a round take floats or fractions. The conformance kit plays them in fractions.
"""

from collections.abc import Callable

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices, Real, Rng
from verify.harness.density_problems import draw_from
from verify.harness.listed_steps import (
    listed_deviation,
    listed_gain_bound,
    listed_step,
    quantile_tests,
)


def quantile_drift(n: int, rounds: int, risk: float, factor: float) -> float:
    """Return the r of weighted-quantiles."""
    gamma = (factor - 2) / (factor - 1)
    return listed_gain_bound(2 * n, rounds, 1 / gamma) + listed_deviation(
        1 / gamma + 1, rounds, risk / 2
    )


def quantiles(h: Array, w: Array, tau: Real) -> Array:
    """Return the τ-quantile u of each column of masses."""
    ranks = (w[np.argsort(h, axis=0)].cumsum(axis=0) >= tau).argmax(axis=0)
    return np.asarray(np.sort(h, axis=0)[ranks, np.arange(h.shape[1])])


def gains(on_x: Array, on_y: Array, rho: Real, c: Real) -> Array:
    """Return the gains of the weights a and of the weights b, from the tests at X and at Y."""
    return np.array([rho * on_y - on_x, rho * (on_y - c) - (on_x - c)])


def weighted_quantiles(
    table: Array, samples: Indices, draw: Callable[[int], int], risk: float, factor: float, rng: Rng
) -> Outcome:
    (n, d), rounds, gamma = table.shape, len(samples), (factor - 2) / (factor - 1)
    c, eta = 1 - gamma, listed_step(2 * n, rounds, 1 / gamma)
    r = quantile_drift(n, rounds, risk, factor)
    h = np.column_stack([table, np.zeros(n)])
    pairs, average = np.full((2, n), 1 / (2 * n)), np.zeros(d + 1)
    for x in samples:
        a, b = pairs
        w, tau = a + b, c * b.sum()
        u = quantiles(h, w, tau)
        f = quantile_tests(h, w, u, tau)
        y = draw(int(draw_from(w, rng.random())))
        pairs = pairs * (1 + eta * gains(f[:, x], f[:, y], u[y] / (w @ h[:, y]), c))
        average += u / rounds
    masses = average[:d] + min(0.001, gamma * r / c) * table.mean(axis=0)
    masses /= masses.sum()
    return Outcome(masses=masses, least=c * abs(table - masses).sum(axis=1).min() / 2 - r)
