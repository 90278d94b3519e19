"""No output at all beats factor 2 on the hard instance."""

from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np
import z3

from hyposel_ref.distances import pointwise_variation
from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.lower_bounds.hard_instance import (
    coupling_bound,
    improper_distance,
    near_distance,
    uniform_distance,
)
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.lower_bounds import symmetry
from verify.templates.assumptions import INTEGRATION

COUPLING = "The coupling exists for all sizes; lower-bounds.coupling builds it for small ones."
HIDDEN = ("lower-bounds.gamma", "lower-bounds.coupling-lemma", "lower-bounds.coupling")
# As (n, k, ℓ, s).
SMALL = [(2, 1, 2, 1), (2, 1, 2, 3), (2, 1, 3, 2), (3, 1, 2, 2), (2, 2, 2, 2)]


@claim(
    "lower-bounds.departure",
    "proved",
    "If Q departs from the uniform distribution by e_j on block j, then TV(P_i, Q) is at least "
    "Δ − e_i plus the sum of the other e_j.",
    control("a departure on block i gains nothing", gain=0),
    assumes=[INTEGRATION],
    uses=("lower-bounds.uniform",),
)
def _departure(record: Record, gain: int = 1) -> None:
    p, q, u = reals("p q u")
    distance, departure = pointwise_variation(p, q), pointwise_variation(q, u)
    bound = pointwise_variation(p, u) - gain * departure
    entails(record, "At a point of block i", [p >= 0, u > 0], distance >= bound)
    entails(record, "Elsewhere P_i is uniform", [p == u, u > 0], distance >= departure)


@claim(
    "lower-bounds.improper-chance",
    "proved",
    "For some truth, an output is nearer than Δ with probability at most 1/n + s²/(2nk).",
    control("the probability is at most 1/n", seen=0),
    assumes=[COUPLING, "The worst truth is no better than the average over all of them."],
    uses=("lower-bounds.departure", *HIDDEN),
)
def _chance(record: Record, seen: int = 1) -> None:
    distance, far, own, other, rest = reals("D Delta e_i e_j e_rest")
    premises = [other >= 0, rest >= 0, distance >= far - own + other + rest, distance < far]
    entails(record, "Such an output departs most on block i, so it names i", premises, own > other)
    n, k, s, gamma = reals("n k s gamma")
    entails(
        record,
        "No guess names i more often, by lower-bounds.gamma",
        [n >= 2, k >= 1, gamma >= 0, gamma <= s * s / (2 * n * k)],
        coupling_bound(gamma, n) <= 1 / n + seen * s * s / (2 * n * k),
    )


@claim(
    "lower-bounds.improper-mean",
    "proved",
    "If the laws of the samples for two indices are at distance v, then for some truth an output's "
    "expected distance is at least Δ·(1 − v). That is at least Δ·(1 − s²/(nk)).",
    control("the samples are of no use", floor=lambda v, n, ell: uniform_distance(n, ell)),
    assumes=[
        COUPLING,
        "The worst truth is no better than the average over those of two indices.",
        "The means of a test in [0, 1] under two laws differ by at most their distance.",
    ],
    uses=("lower-bounds.departure", *HIDDEN),
)
def _mean(record: Record, floor: Any = improper_distance) -> None:
    distance, far, own, other = reals("D Delta e_i e_j")
    lead = (1 + (own - other) / far) / 2
    belief = z3.If(lead < 0, 0, z3.If(lead > 1, 1, lead))
    premises = [far > 0, distance >= 0, distance >= far - own + other]
    entails(record, "Doubt in i costs distance", premises, distance >= 2 * far * (1 - belief))
    n, k, ell, s, v, first, second = reals("n k ell s v G_0 G_1")
    sizes, far = [n >= 2, k >= 1, ell >= 2], uniform_distance(n, ell)
    entails(
        record,
        "The mean beliefs G in the right index add up to 1 + v at most",
        [*sizes, first + second <= 1 + v],
        far * (1 - first) + far * (1 - second) >= floor(v, n, ell),
    )
    entails(
        record,
        "And v ≤ γ, by the coupling",
        [*sizes, v <= s * s / (2 * n * k)],
        floor(v, n, ell) >= far * (1 - s * s / (n * k)),
    )


@claim(
    "lower-bounds.improper",
    "proved",
    "For C < 2, take ℓ with 2 − 2/ℓ > C, and ε = (Δ − C·OPT)/2. Once k is large, no output is "
    "within C·OPT + ε on average, or with a given probability above 1/n.",
    control("any C below 3 − 2/ℓ will do", limit=3),
    uses=("lower-bounds.improper-chance", "lower-bounds.improper-mean", "lower-bounds.distances"),
)
def _improper(record: Record, limit: int = 2) -> None:
    n, ell, factor, v = reals("n ell C v")
    far, opt = uniform_distance(n, ell), near_distance(n, ell)
    epsilon, premises = (far - factor * opt) / 2, [n >= 2, ell >= 2, factor < limit - 2 / ell]
    entails(record, "ε is positive, and does not depend on k or s", premises, epsilon > 0)
    allowed = factor * opt + epsilon
    entails(record, "An output within the bound is nearer than Δ", premises, allowed < far)
    entails(
        record,
        "A large k brings v down to ε/(2Δ)",
        [*premises, 2 * v * far <= epsilon],
        improper_distance(v, n, ell) > allowed,
    )


def _least_mean_distance(instance: HardInstance, samples: int) -> Fraction:
    """Return the least expected distance of any function from a uniformly random truth.

    Given the samples, the best value at a point is a median of its mass, so it is one of the masses.
    """
    unit = instance.size * (instance.ell - 1)
    truths = [truth for index in range(instance.n) for truth in instance.truths(index)]
    masses = (np.array(truths) * unit).astype(int)
    costs = np.abs(masses - np.unique(masses)[:, None, None])
    total = sum(
        int((masses[:, list(seen)].prod(axis=1) @ costs).min(axis=0).sum())
        for seen in product(range(instance.size), repeat=samples)
    )
    return Fraction(total, 2 * len(truths) * unit ** (samples + 1))


@claim(
    "lower-bounds.improper-small",
    "exhaustive",
    f"For (n, k, ℓ, s) in {SMALL}, the least expected distance of any function from a random truth "
    "lies between Δ·(1 − v) and Δ.",
    control("the samples are of no use", floor=lambda v, n, ell: uniform_distance(n, ell)),
)
def _small(record: Record, floor: Any = improper_distance) -> None:
    def is_between(case: tuple[int, int, int, int]) -> bool:
        instance, s = HardInstance(*case[:3]), case[3]
        sizes = Fraction(instance.n), Fraction(instance.ell)
        lowest = floor(symmetry.figures(instance, s).tv, *sizes)
        return bool(lowest <= _least_mean_distance(instance, s) <= uniform_distance(*sizes))

    for_each(record, "Over all truths and sequences", SMALL, is_between)
