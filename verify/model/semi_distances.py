"""Scheffé sets, semi-distances and the sampling error."""

import math
from fractions import Fraction
from itertools import product
from typing import Any

import sympy
import z3

from hyposel_ref import bounds, distances
from hyposel_ref.methods.table import METHODS
from hyposel_ref.problem import Approximation
from hyposel_ref.solve import plan
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, positives
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.templates.assumptions import INTEGRATION, UNION


@claim(
    "model.scheffe",
    "proved",
    "On any domain, S(i→j) and S(j→i) are complements, and H_j − H_i has its largest mass, "
    "TV(H_i, H_j), on S(i→j).",
    control("ties belong to neither set", member=lambda i, j, a, b: a < b),
    ("def:scheffe_set",),
    [INTEGRATION],
)
def _scheffe(record: Record, member: Any = distances.in_scheffe_set) -> None:
    a, b = reals("h_i h_j")
    masses = [a >= 0, b >= 0]
    entails(
        record, "A point is in exactly one set", masses, member(0, 1, a, b) != member(1, 0, b, a)
    )
    for order, (i, j) in {"i < j": (0, 1), "i > j": (1, 0)}.items():
        gain = z3.If(member(i, j, a, b), b - a, 0)
        entails(
            record,
            f"For {order}, a point adds its variation and a term that sums to 0; no set gains more",
            masses,
            z3.And(
                gain == distances.pointwise_variation(a, b) + (b - a) / 2, gain >= b - a, gain >= 0
            ),
        )


@claim(
    "model.underestimation",
    "proved",
    "On any domain, w(i→j) ≤ TV(P, H_j).",
    control("the error on a set counts double", semi=lambda h, p: 2 * abs(h - p)),
    ("prop:semidist-underest",),
    [INTEGRATION],
)
def _underestimation(record: Record, semi: Any = distances.semi_distance) -> None:
    h, p, inside, h_set, p_set = reals("h p s H_S P_S")
    entails(
        record,
        "A point in the set (s = 1) or outside it (s = 0) moves the balance by at most its variation",
        [inside >= 0, inside <= 1],
        abs(inside * (h - p) - (1 - inside) * (h - p)) / 2 <= distances.pointwise_variation(h, p),
    )
    balance = ((h_set - p_set) - ((1 - h_set) - (1 - p_set))) / 2
    entails(
        record,
        "Summed, that balance is the semi-distance",
        [h_set >= 0, p_set >= 0],
        semi(h_set, p_set) == abs(balance),
    )


@claim(
    "model.approximation",
    "proved",
    "On any domain, TV(H_i, H_j) ≤ ŵ(i→j) + ŵ(j→i) for any sample at all. Hence TV(P, H_j) ≤ "
    "TV(P, H_i) + w(i→j) + w(j→i), and TV(P, H_j) ≤ 2·OPT + w(*→j).",
    control("the error on a set is halved", semi=lambda h, p: abs(h - p) / 2),
    ("prop:semidist-approx",),
    [INTEGRATION],
    uses=("model.scheffe", "model.underestimation"),
)
def _approximation(record: Record, semi: Any = distances.semi_distance) -> None:
    a, b, p, d_i, d_j, opt = reals("H_i H_j P d_i d_j OPT")
    variation = distances.pointwise_variation
    entails(
        record,
        "The triangle inequality at a point",
        [p >= 0],
        variation(p, b) <= variation(p, a) + variation(a, b),
    )
    forward, backward = semi(b, p), semi(1 - a, 1 - p)
    entails(record, "On the masses of S(i→j)", [b >= a], b - a <= forward + backward)
    triangle = [b >= a, d_j <= d_i + (b - a)]
    entails(record, "The first statement", triangle, d_j <= d_i + forward + backward)
    entails(record, "For i = *", [*triangle, d_i == opt, backward <= opt], d_j <= 2 * opt + forward)


@claim(
    "model.sampling-error",
    "proved",
    "With s samples, the frequencies of m fixed sets are all within e = √(ln(2m/δ)/(2s)) of their "
    "masses with probability 1 − δ, and then each ŵ on those sets is within e of w.",
    control(
        "e ignores the number of sets",
        error=lambda sets, s, delta, lib: bounds.sampling_error(1, s, delta, lib),
    ),
    ("lem:sample-scheffe",),
    ["Hoeffding's inequality.", UNION],
)
def _sampling_error(record: Record, error: Any = bounds.sampling_error) -> None:
    m, s, delta = positives("m s delta")
    tails = decay(2 * s * error(m, s, delta, sympy) ** 2, 2 * m)
    identity(record, "Both of Hoeffding's tails, over all sets, add up to δ", tails, delta)
    h, p, seen, e = reals("H P F e")
    semi = distances.semi_distance
    entails(
        record,
        "ŵ follows the frequency F",
        [abs(seen - p) <= e],
        abs(semi(h, seen) - semi(h, p)) <= e,
    )


@claim(
    "model.concentration",
    "exhaustive",
    "For s up to 40 and masses in twentieths, a frequency misses its mass by more than e with "
    "probability at most δ.",
    control("e is halved", scale=0.5),
    ("lem:sample-scheffe",),
)
def _concentration(record: Record, scale: float = 1) -> None:
    def is_rare(case: tuple[int, int, float]) -> bool:
        s, twentieths, delta = case
        p, e = Fraction(twentieths, 20), scale * bounds.sampling_error(1, s, delta)
        missing = (k for k in range(s + 1) if abs(Fraction(k, s) - p) > e)
        return sum(math.comb(s, k) * p**k * (1 - p) ** (s - k) for k in missing) <= delta

    cases = product(range(1, 41), range(11), [0.5, 0.05])
    for_each(record, "The exact binomial tail, for δ = 0.5 and 0.05", cases, is_rare)


@claim(
    "model.opt-lower-bound",
    "proved",
    "If Ŵ(*) ≤ OPT + e, then OPT ≥ min Ŵ − e.",
    control("e is not subtracted", lower=lambda least, e: least),
    uses=("model.slack",),
)
def _opt_lower_bound(record: Record, lower: Any = bounds.opt_lower_bound) -> None:
    least, best, opt, e = reals("W_min W_best OPT e")
    entails(
        record, "min Ŵ is at most Ŵ(*)", [least <= best, best <= opt + e], lower(least, e) <= opt
    )


@claim(
    "model.budget",
    "tested",
    "For every method, the failure probabilities of the approximation, of its own coins and of "
    "the sampling error add up to δ.",
    control("the approximation's share is spent twice", told=0),
)
def _budget(record: Record, told: float = 1) -> None:
    def adds_up(case: tuple[str, int, float]) -> bool:
        name, n, reserve = case
        method = METHODS[name]
        setting = plan(method, n, 1000, 0.05, Approximation(0.01, 0.02), reserve * told)
        sampling = 2 * method.sets(n) * math.exp(-2 * 1000 * (setting.error - 0.01) ** 2)
        return math.isclose(0.05 * reserve + setting.risk + sampling, 0.05)

    for_each(record, "In floating point", product(METHODS, [2, 3, 1000], [0, 0.25]), adds_up)
