"""``weighted-medians`` once more, plainly, with no call to the reference's algorithms or formulas.

A round takes floats or fractions. The conformance kit plays it in fractions.
"""

import math
from collections.abc import Callable

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices, Real, Rng
from verify.harness.listed_steps import listed_deviation, listed_gain_bound, listed_step


def median_allowance(n: int, rounds: int, risk: float) -> float:
    """Return by how much the smallest average score may exceed OPT."""
    return (
        listed_gain_bound(n, rounds, 5 / 2)
        + listed_deviation(5, rounds, risk / 3)
        + listed_deviation(4, rounds, risk / 3)
    )


def _median_and_tests(h: Array, w: Array) -> tuple[Real, Array]:
    order = np.argsort(h)
    u = h[order[w[order].cumsum().searchsorted(1 / 2)]]
    signs = np.sign(u - h)
    tied = signs == 0
    return u, signs - tied * (w @ signs) / (w @ tied)


def proposal_scale(n: int) -> int:
    """Return the least power of two that is n or more."""
    return int(2 ** math.ceil(math.log2(n)))


def proposal(w: Array) -> Array:
    """Return each candidate's chance to make the draw Y, in the number type of the weights."""
    scale = proposal_scale(len(w))
    shares = np.ceil(scale * w) / type(w[0])(2 * scale)
    shares[0] += 1 - shares.sum()
    return np.asarray(shares)


def play_round(at_x: Array, at_y: Array, w: Array) -> tuple[Array, Array]:
    """Return the scores and the gains, from the candidates' masses at the sample and the draw."""
    u, on_y = _median_and_tests(at_y, w)
    _, on_x = _median_and_tests(at_x, w)
    m = proposal(w) @ at_y
    return np.maximum(u - at_y, 0) / m + (1 - u / m) / 2, (u / m * on_y - on_x) / 2


def weighted_medians(
    table: Array, samples: Indices, draw: Callable[[int], int], risk: float, rng: Rng
) -> Outcome:
    """``draw(i)`` is a fresh draw of candidate i. The outcome d lies outside the table."""
    n, rounds = len(table), len(samples)
    eta = listed_step(n, rounds, 5 / 2)
    h = np.vstack([table.T, np.zeros(n)])
    w, scores = np.full(n, 1 / n), np.zeros(n)
    for x in samples:
        y = draw(int(proposal(w).cumsum().searchsorted(rng.random(), side="right")))
        scored, gains = play_round(h[x], h[y], w)
        scores += scored
        w = w * (1 + eta * gains)
    allowance = median_allowance(n, rounds, risk)
    return Outcome(int(scores.argmin()), least=scores.min() / rounds - allowance)
