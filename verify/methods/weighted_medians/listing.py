"""``weighted-medians`` once more, plainly, with no call to the reference's algorithms or formulas."""

import math
from collections.abc import Callable

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices, Rng
from verify.harness.listed_steps import listed_deviation, listed_gain_bound, listed_step


def median_allowance(n: int, rounds: int, risk: float) -> float:
    """Return by how much the smallest average score may exceed OPT."""
    return (
        listed_gain_bound(n, rounds, 5 / 2)
        + listed_deviation(5, rounds, risk / 3)
        + listed_deviation(4, rounds, risk / 3)
    )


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
    eta = listed_step(n, rounds, 5 / 2)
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
