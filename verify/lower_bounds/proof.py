"""The hard instance and its corollaries, for all parameters."""

from typing import Any

import sympy
import z3

from hyposel_ref.distances import pointwise_variation
from hyposel_ref.lower_bounds.hard_instance import (
    coupling_bound,
    far_distance,
    fresh_share,
    heights,
    mixture_distance,
    near_distance,
    uniform_distance,
)
from hyposel_ref.numeric import Real
from verify.engine.claim import claim, control
from verify.evidence.algebra import identity, plus, positives
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.templates.assumptions import INDUCTION, INTEGRATION

LABELS = ("thm:exp-lower-bound",)


def _own_block(ell: Real, high: Real, low: Real) -> Real:
    """Sum the variation between P_i and masses ``high``, ``low`` over one interval of each half."""
    raised, lowered, sink, spike = heights(ell)
    usual = pointwise_variation(raised, high) + pointwise_variation(lowered, low)
    return (ell - 1) * usual + pointwise_variation(sink, high) + pointwise_variation(spike, low)


def _other_block(ell: Real, high: Real, low: Real) -> Real:
    return ell * (pointwise_variation(1, high) + pointwise_variation(1, low))


@claim(
    "lower-bounds.masses",
    "proved",
    "For ℓ ≥ 2, every H_i and P_(i,F,G) is a distribution, P gives each interval the uniform mass, "
    "and a single point has the uniform mass on average over F and G.",
    control("β = 1/ℓ", masses=lambda ell: heights(ell + 1)),
    LABELS,
)
def _masses(record: Record, masses: Any = heights) -> None:
    (ell,) = reals("ell")
    raised, lowered, sink, spike = masses(ell)
    entails(record, "No mass is negative", [ell >= 2], z3.And(raised >= 0, lowered >= 0))
    ell = positives("ell")
    raised, lowered, sink, spike = masses(ell)
    identity(record, "The two halves of H_i balance", plus(raised, lowered), 2)
    identity(record, "An interval with a sink", plus((ell - 1) * raised, sink), ell)
    identity(record, "An interval with a spike", plus((ell - 1) * lowered, spike), ell)


@claim(
    "lower-bounds.distances",
    "proved",
    "TV(P_i, H_i) = d0 = k(1 + β)/|X| and TV(P_i, H_j) = d1 = k(3 + β)/|X|. Their ratio is 3 − 2/ℓ, "
    "which is at least 3 − α once ℓ ≥ 2/α.",
    control("d1 is exactly 3·d0", far=lambda n, ell: 3 * near_distance(n, ell)),
    LABELS,
    uses=("lower-bounds.masses",),
)
def _distances(record: Record, far: Any = far_distance) -> None:
    n, ell, alpha = reals("n ell alpha")
    raised, lowered, *_ = heights(ell)
    sizes, points = [n >= 2, ell >= 2], 2 * n * ell
    near = _own_block(ell, raised, lowered) / points
    entails(record, "d0, point by point; k cancels", sizes, near == near_distance(n, ell))
    other = (_own_block(ell, 1, 1) + _other_block(ell, raised, lowered)) / points
    entails(record, "d1, point by point", sizes, other == far(n, ell))
    entails(
        record,
        "The choice of ℓ",
        [*sizes, alpha * ell >= 2],
        far(n, ell) >= (3 - alpha) * near_distance(n, ell),
    )
    n, k, ell = positives("n k ell")
    beta, size = 1 / (ell - 1), 2 * n * k * ell
    identity(record, "The printed d0", near_distance(n, ell), k * (1 + beta) / size)
    identity(record, "The printed d1", far(n, ell), k * (3 + beta) / size)
    identity(record, "The ratio", far(n, ell) / near_distance(n, ell), 3 - 2 / ell)


@claim(
    "lower-bounds.mixture-distance",
    "proved",
    "A mixture with weight w on the right candidate is at distance w·d0 + (1 − w)·d1.",
    control(
        "the distance is d1 whatever the weight", distance=lambda w, n, ell: far_distance(n, ell)
    ),
    ("cor:exp-lower-bound",),
    [INTEGRATION],
    uses=("lower-bounds.distances",),
)
def _mixture(record: Record, distance: Any = mixture_distance) -> None:
    n, ell, w = reals("n ell w")
    raised, lowered, *_ = heights(ell)
    high, low, premises = (
        1 - w + w * raised,
        1 - w + w * lowered,
        [n >= 2, ell >= 2, w >= 0, w <= 1],
    )
    whole = _other_block(ell, raised, lowered)
    entails(
        record,
        "Another block costs in proportion to its weight",
        premises,
        _other_block(ell, high, low) == w * whole,
    )
    near, far = _own_block(ell, raised, lowered), _own_block(ell, 1, 1)
    own = w * near + (1 - w) * far
    entails(record, "The right block is linear in w", premises, _own_block(ell, high, low) == own)
    d0, d1, size = near_distance(n, ell), far_distance(n, ell), 2 * n * ell
    entails(record, "At w = 1, the blocks add up to d0", premises[:2], near / size == d0)
    entails(record, "At w = 0, they add up to d1", premises[:2], (far + whole) / size == d1)
    entails(record, "All blocks together", premises, w * d0 + (1 - w) * d1 == distance(w, n, ell))


@claim(
    "lower-bounds.uniform",
    "proved",
    "On the hard instance the uniform distribution is at distance Δ = 1/(nℓ), which is factor 2 − 2/ℓ.",
    control("its factor is exactly 2", saving=0),
    LABELS,
)
def _uniform(record: Record, saving: int = 2) -> None:
    n, ell = reals("n ell")
    distance = _own_block(ell, 1, 1) / (2 * n * ell)
    sizes = [n >= 2, ell >= 2]
    entails(record, "Point by point", sizes, distance == uniform_distance(n, ell))
    entails(record, "The factor", sizes, distance == (2 - saving / ell) * near_distance(n, ell))


@claim(
    "lower-bounds.gamma",
    "proved",
    "With m = |X|/ℓ intervals, γ ≤ s(s − 1)/(2m) ≤ s²ℓ/|X|.",
    control("γ ≤ s(s − 1)/(4m)", divisor=4),
    LABELS,
    [INDUCTION, "Intervals have equal masses, so each sample multiplies 1 − γ by 1 − s/m."],
    uses=("lower-bounds.masses",),
)
def _gamma(record: Record, divisor: int = 2) -> None:
    def bound(s: Real) -> Real:
        return s * (s - 1) / (divisor * m)

    s, m, gamma = reals("s m gamma")
    entails(record, "One sample", [m >= 1, s == 1, gamma == 0], gamma <= bound(s))
    premises = [m >= 1, s >= 1, gamma >= 0, gamma <= bound(s)]
    entails(
        record, "One more sample", premises, 1 - (1 - gamma) * fresh_share(s, m) <= bound(s + 1)
    )
    entails(record, "The printed bound is weaker", premises, gamma <= s * s / m)


@claim(
    "lower-bounds.coupling-lemma",
    "proved",
    "If n distributions agree on a set of mass 1 − γ, no guess of the index succeeds with "
    "probability above γ + (1 − γ)/n.",
    control("no guess beats 1/n", bound=lambda gamma, n: 1 / n),
    ("lem:multi-coupling",),
    [
        INTEGRATION,
        "On the coincident set each point has one mass, and the guesses' chances sum to 1.",
    ],
)
def _coupling_lemma(record: Record, bound: Any = coupling_bound) -> None:
    guess, mass, inside, outside, gamma, n = reals("g D I O gamma n")
    entails(
        record,
        "Off the set, a guess g gains at most the mass",
        [guess <= 1, mass >= 0],
        guess * mass <= mass,
    )
    premises = [n >= 1, gamma >= 0, gamma <= 1, inside == 1 - gamma, outside <= n * gamma]
    entails(
        record,
        "The gains I on it and O off it, over all n indices",
        premises,
        (inside + outside) / n <= bound(gamma, n),
    )


@claim(
    "lower-bounds.proper",
    "proved",
    "With 2/α < ℓ ≤ 3/α and s² ≤ c·|X|·α/n, the one candidate within 3 − α is found with probability at "
    "most (1 + 3c)/n.",
    control("the probability is at most 1/n", growth=0),
    ("cor:proper-lb", *LABELS),
    ["The coupling exists for all sizes; lower-bounds.coupling builds it for small ones."],
    uses=(
        "lower-bounds.distances",
        "lower-bounds.gamma",
        "lower-bounds.coupling-lemma",
        "lower-bounds.coupling",
    ),
)
def _proper(record: Record, growth: int = 3) -> None:
    n, ell, alpha, squared, size, gamma, c = reals("n ell alpha S X gamma c")
    premises = [n >= 2, ell >= 2, alpha > 0, alpha * ell <= 3, size > 0, squared >= 0, gamma >= 0]
    premises += [gamma * size <= squared * ell, squared * n <= c * size * alpha]
    premises += [alpha * ell > 2]
    entails(
        record,
        "The others are past 3 − α",
        premises,
        far_distance(n, ell) > (3 - alpha) * near_distance(n, ell),
    )
    entails(
        record,
        "With S = s², by lower-bounds.gamma",
        premises,
        coupling_bound(gamma, n) <= (1 + growth * c) / n,
    )


@claim(
    "lower-bounds.expected",
    "proved",
    "If the right candidate's expected weight is at most (1 + c)/n, the expected factor is at least "
    "3 − 2/n − 2c/n − 2/ℓ. With ℓ = 2·n^1.2 and c → 0 that is 3 − 2/n − o(1/n).",
    control("the term 2/ℓ is left out", loss=0),
    ("cor:exp-lower-bound",),
    ["A mixture's weights are a randomised guess of the index."],
    uses=("lower-bounds.mixture-distance", "lower-bounds.proper"),
)
def _expected(record: Record, loss: int = 2) -> None:
    n, ell, w, c = reals("n ell w c")
    factor = mixture_distance(w, n, ell) / near_distance(n, ell)
    premises = [n >= 2, ell >= 2, c >= 0, w >= 0, w <= (1 + c) / n]
    entails(
        record,
        "By lower-bounds.mixture-distance",
        premises,
        factor >= 3 - 2 / n - 2 * c / n - loss / ell,
    )
    n, size = positives("n X")
    alpha = n ** sympy.Rational(-6, 5)
    identity(
        record,
        "The sample size for α = n^−1.2",
        sympy.sqrt(size * alpha / n, evaluate=False),
        sympy.sqrt(size) / n ** sympy.Rational(11, 10),
    )
    identity(record, "α is o(1/n)", sympy.Limit(n * alpha, n, sympy.oo), 0)
