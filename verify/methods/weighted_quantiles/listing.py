"""``weighted-quantiles`` once more, plainly, with no call to the reference's algorithms or formulas."""

from collections.abc import Callable

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices, Rng
from verify.harness.density_problems import draw_from
from verify.harness.listed_steps import listed_deviation, listed_gain_bound, listed_step


def quantile_drift(n: int, rounds: int, risk: float, factor: float) -> float:
    """Return the r of weighted-quantiles."""
    gamma = (factor - 2) / (factor - 1)
    return listed_gain_bound(2 * n, rounds, 1 / gamma) + listed_deviation(
        1 / gamma + 1, rounds, risk / 2
    )


def weighted_quantiles(
    table: Array, samples: Indices, draw: Callable[[int], int], risk: float, factor: float, rng: Rng
) -> Outcome:
    (n, d), rounds, gamma = table.shape, len(samples), (factor - 2) / (factor - 1)
    c, eta, r = (
        1 - gamma,
        listed_step(2 * n, rounds, 1 / gamma),
        quantile_drift(n, rounds, risk, factor),
    )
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
