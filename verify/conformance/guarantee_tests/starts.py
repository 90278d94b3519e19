"""The structured families from which an adaptive search starts."""

import math
from collections.abc import Callable

import numpy as np

from hyposel_ref.numeric import Rng
from verify.conformance.guarantee_tests.adversary import chain
from verify.conformance.guarantee_tests.selector import MOST_SAMPLES
from verify.conformance.guarantee_tests.shapes import Shape, shuffled
from verify.templates.kit.entry import FEW

SAMPLES = 2**18


def between(rng: Rng, low: float, high: float) -> float:
    """Draw a number whose logarithm is uniform."""
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def spikes(rng: Rng, width: int = 0, woven: int = 0) -> Shape:
    """The best is off by one spike, its own or P's. The other is off thinly, and much further."""
    spike, width = between(rng, 0.01, 0.2), width or 2 ** int(rng.integers(3, 8))
    moved = min(1, spike * between(rng, 3, 30))
    truth, near = [1.0, 0, 0], [1 - spike, 0, spike]
    if rng.random() < 1 / 2:
        truth, near = near, truth
    far = [truth[0] * (1 - moved), truth[0] * moved, truth[2]]
    return shuffled([near, far], truth, SAMPLES, rng, [width, width, 1], woven)


def interleaved(rng: Rng) -> Shape:
    """The same, but the far one's points lie between those of P, so that its CDF is close."""
    return spikes(rng, woven=2)


def tails(rng: Rng) -> Shape:
    """The best lacks a long thin tail of P, or has one too many. The other is off in the head."""
    tail, trace = between(rng, 0.002, 0.1), rng.choice([0, 1e-3, 0.1])
    own, best = (tail, tail * trace) if rng.random() < 2 / 3 else (tail * trace, tail)
    shift = min(1 / 2, tail * between(rng, 3, 30))
    rows = [[1 / 2, 1 / 2, best], [1 / 2 + shift, 1 / 2 - shift, own]]
    return shuffled(rows, [1 / 2, 1 / 2, own], SAMPLES, rng, [1, 1, 2 ** int(rng.integers(9))])


def chains(rng: Rng) -> Shape:
    """Each candidate beats or nearly ties with the one before it, and the last is far from P."""
    if rng.random() < 1 / 3:
        return chain(rng)
    samples = 2 ** int(rng.integers(8, 19))
    step = min(1 / 32, between(rng, 0.3, 6) / math.sqrt(samples))
    heads = 1 / 2 + step * np.arange(rng.integers(3, FEW + 1))
    rows = np.stack([heads, 1 - heads], axis=1)
    in_order = np.vstack([rows[:: rng.choice([1, -1])], rows[0]])
    return Shape(in_order, np.ones(2, np.intp), samples)


def sparse(rng: Rng) -> Shape:
    """P is a candidate on more points than there are samples. The others have fewer points."""
    rows = rng.dirichlet(np.full(3, 0.3), rng.integers(1, 4))
    truth, widths = rng.dirichlet(np.full(3, 4)), 2 ** rng.integers(4, 8, 3)
    return shuffled([truth, *rows], truth, 2 ** int(rng.integers(5, 10)), rng, widths)


def hard(rng: Rng) -> Shape:
    """The paper's hard instance with k = 1, where the block of P has a sink and a spike."""
    n = int(rng.integers(2, FEW + 1))
    ell = int(rng.integers(2, 160 // n))
    tilt = np.array([1, 1, -1, -1]) / (ell - 1)
    table = 1 + np.kron(np.eye(n), tilt)
    truth = table[0].copy()
    truth[[0, 2]] = 0, 2
    widths = np.tile([1, ell - 1], 2 * n)
    return shuffled(table * widths, truth * widths, MOST_SAMPLES, rng, widths)


def ties(rng: Rng, width: int = 1, samples: int = MOST_SAMPLES, copies: int = 0) -> Shape:
    """One candidate is at 1/4 and the others at 3/4, but on their Scheffé set they look better."""
    gap, tilt = between(rng, 1e-5, 1e-3), between(rng, 0.5, 4) / math.sqrt(samples)
    near, far = [1 / 2, 1 / 4 - gap, 0, 1 / 4 + gap], [0, 1 / 4 + gap, 1 / 2, 1 / 4 - gap]
    copies = copies or rng.choice([1, 1, 3, FEW - 1])
    truth = [1 / 2 - tilt, 1 / 2 + tilt, 0, 0]
    return shuffled([near, *[far] * copies], truth, samples, rng, width)


def anything(rng: Rng) -> Shape:
    """Lumpy candidates, some of them in several copies, and P near one."""
    d, lumpy = int(rng.integers(3, 9)), between(rng, 0.1, 1)
    kinds = rng.dirichlet(np.full(d, lumpy), rng.integers(2, 7))
    rows = [*kinds, *kinds[rng.integers(1, len(kinds), rng.choice([0, 4, 10]))]]
    share = between(rng, 0.02, 0.4)
    truth = (1 - share) * kinds[0] + share * rng.dirichlet(np.full(d, lumpy))
    return shuffled(rows, truth, SAMPLES, rng)


# By name: the family, and what a violation that was found from it points at.
STARTS: dict[str, tuple[Callable[[Rng], Shape], str]] = {
    "spikes": (spikes, "one large error weighs more than many small ones, as in L2"),
    "interleaved": (interleaved, "the order of the outcomes matters, as in a distance of CDFs"),
    "tails": (tails, "small masses weigh too much, as in KL, χ² or Hellinger's distance"),
    "chains": (chains, "errors add up from one comparison to the next"),
    "sparse": (sparse, "it trusts the empirical distribution on a domain larger than the sample"),
    "hard": (hard, "its factor is below the paper's lower bound"),
    "ties": (ties, "its factor is below what Scheffé sets can show"),
    "anything": (anything, "its rule does not have the factor that it claims"),
}
