"""``factor-two`` once more, plainly, with no call to the reference's algorithms or formulas.

It plays and averages every round, and merges none.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices, Rng
from verify.harness.density_problems import draw_from
from verify.harness.listed_steps import quantile_tests
from verify.methods.weighted_quantiles.listing import quantiles


class Numbers(NamedTuple):
    step: float
    r: float
    gamma: float
    rounds: int


def numbers(n: int, s: int, delta: float) -> Numbers | None:
    """Return λ, r, γ and T, or None if the samples are too few."""
    total = s - math.sqrt(2 * s * math.log(3 / delta))
    if total <= math.log(6 * n / delta) / 2:
        return None
    q = math.sqrt(math.log(6 * n / delta) / (2 * total))
    r = 2 * q * (2 + q) / (1 - q)
    gamma = min(r, 1 / 2)
    return Numbers(q / (1 + q), r, gamma, math.ceil(total * (1 + gamma) / gamma))


def factor_two(
    table: Array, samples: Indices, draw: Callable[[int], int], delta: float, rng: Rng
) -> Outcome:
    n, d = table.shape
    if not (found := numbers(n, len(samples), delta)):
        return Outcome(masses=table.mean(axis=0), least=0)
    step, r, gamma, rounds = found
    c, kappa, h = 1 - gamma, gamma / 2, np.column_stack([table, np.zeros(n)])
    a, b, unread = np.full(n, 1 / (2 * n)), np.full(n, 1 / (2 * n)), list(samples[::-1])
    average, total = np.zeros(d + 1), 0.0
    for _ in range(rounds):
        if not unread:
            break
        w, tau = a + b, c * b.sum()
        p, u = (1 - tau) / (2 - tau), quantiles(h, w, tau)
        if rng.random() < p:
            z, sign = unread.pop(), -1
        else:
            z = draw(int(draw_from(w, rng.random())))
            sign = int(rng.random() < (1 - tau) * u[z] / (w @ h[:, z]))
        f = quantile_tests(h, w, u, tau)[:, z]
        a, b = a * (1 + sign * step * f), b * (1 + sign * step * (f - c))
        average, total = average + p * u, total + p
    masses = average[:d] / total + kappa * table.mean(axis=0)
    masses /= masses.sum()
    t = abs(table - masses).sum(axis=1).min() / 2
    return Outcome(masses=masses, least=min(t - kappa, c * t) - r)
