"""The radii, and the steps from them to the three figures."""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, product
from types import SimpleNamespace
from typing import Any

import numpy as np
import sympy
import z3
from scipy import integrate, special
from sympy.utilities.iterables import partitions

from hyposel_ref import distances
from hyposel_ref.closeness import radii
from hyposel_ref.closeness.figures import Gap, lower_bound, upper_bound
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, plus, positives
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.templates.assumptions import INTEGRATION, UNION

DKW = "The Dvoretzky–Kiefer–Wolfowitz inequality, with Massart's constant 2."
MCDIARMID = "McDiarmid's inequality."
RADEMACHER = (
    "The Rademacher bound: with probability 1 − 2·exp(−2st²), no set's mass exceeds its frequency "
    "by more than 2R̂ + 3t, where R̂ is the empirical Rademacher complexity of all sets."
)


@claim(
    "closeness.radii",
    "proved",
    "Each of these fails with probability at most δ: both CDFs are within k of each other; "
    "TV(P, p̂) ≤ √((d·ln 2 + ln(1/δ))/(2s)) on d fixed cells; TV(P, p̂) ≤ Σ√n/s + 3k anywhere.",
    control("Σ√n is halved", counted=lambda roots, *rest: radii.counted_radius(roots / 2, *rest)),
    assumes=[DKW, "Hoeffding's inequality.", RADEMACHER, UNION, INTEGRATION],
)
def _radii(record: Record, counted: Any = radii.counted_radius) -> None:
    d, s, delta, roots = positives("d s delta R")
    k = radii.interval_radius(s, delta, sympy) / 2
    identity(record, "The DKW tail at half the interval radius is δ", decay(2 * s * k**2, 2), delta)
    tails = decay(2 * s * radii.fixed_radius(d, s, delta, sympy) ** 2, 2**d)
    identity(record, "One of Hoeffding's tails on each of the 2^d sets adds up to δ", tails, delta)
    up, down, root = reals("up down root")
    entails(
        record,
        "The n signs at one outcome have a sum of mean 0 and mean square n, so the best set gains "
        "at most √n/2 there on average",
        [up == down, down >= 0, root >= 0, (up + down) * (up + down) <= root * root],
        up <= root / 2,
    )
    identity(
        record,
        "With R̂ ≤ Σ√n/(2s) and t = k, the Rademacher bound is the counted radius",
        plus(2 * (roots / (2 * s)), k, 2 * k),
        counted(roots, s, delta, sympy),
    )


@claim(
    "closeness.lower-bound",
    "proved",
    "For every Q at once: if Q errs by at least v against p̂ on a set where p̂ is within r of P, "
    "then TV(P, Q) ≥ v − r.",
    control("half the radius is subtracted", lower=lambda gap: gap.least - gap.radius / 2),
    uses=("closeness.radii", "model.underestimation"),
)
def _lower_bound(record: Record, lower: Any = lower_bound) -> None:
    p, q, seen, least, most, radius, distance = reals("P Q F v_low v_high r TV")
    error = distances.semi_distance
    premises = [least <= error(q, seen), error(p, seen) <= radius, error(q, p) <= distance]
    entails(record, "On that set", premises, lower(Gap(least, most, radius)) <= distance)


@claim(
    "closeness.upper-bound",
    "proved",
    "For every Q at once: if TV(p̂, Q) ≤ v and TV(P, p̂) ≤ r, then TV(P, Q) ≤ v + r. Also "
    "TV(p̂, Q) = Σ(p̂ − Q)₊, to which only observed outcomes add.",
    control("the bracket's lower end is used", upper=lambda gap: gap.least + gap.radius),
    assumes=[INTEGRATION],
    uses=("closeness.radii",),
)
def _upper_bound(record: Record, upper: Any = upper_bound) -> None:
    p, q, seen, least, most, radius = reals("P Q F v_low v_high r")
    error = distances.semi_distance
    premises = [least <= most, error(q, seen) <= most, error(p, seen) <= radius]
    entails(record, "On any set", premises, error(q, p) <= upper(Gap(least, most, radius)))
    entails(
        record,
        "A point adds its variation and a term that sums to 0",
        [q >= 0, seen >= 0],
        z3.If(seen > q, seen - q, 0) == distances.pointwise_variation(seen, q) + (seen - q) / 2,
    )


def _with_root(root: Any) -> Any:
    """Return a ``lib`` in which a formula's one root is this variable."""
    return SimpleNamespace(sqrt=lambda _: root, log=math.log)


@claim(
    "closeness.interval-error",
    "proved",
    "For every Q at once: if the CDFs of P and p̂ are within k, left limits included, then Q errs "
    "by at most V + 2k on every interval.",
    control("one k is added", radius=lambda *given: radii.interval_radius(*given) / 2),
    uses=("closeness.radii",),
)
def _interval_error(record: Record, radius: Any = radii.interval_radius) -> None:
    over, under, k = reals("over under k")
    ends = [reals(f"P_{end} Q_{end} F_{end}") for end in "ab"]
    premises = [z3.And(abs(f - p) <= k, f - q <= over, q - f <= under) for p, q, f in ends]
    (p_a, q_a, _), (p_b, q_b, _) = ends
    gap = Gap(0, over + under, radius(1, 0.5, _with_root(k)))
    entails(
        record,
        "An interval's mass is a difference of two values of the CDF, or of its left limit",
        premises,
        distances.semi_distance(q_b - q_a, p_b - p_a) <= upper_bound(gap),
    )


@claim(
    "closeness.one-sided-mean",
    "cited",
    "The mean of sup(F̂ − F) is at most √(π/(8s)). For a continuous F it is Ramanujan's Q(s) over 2s.",
    control("the bound is a tenth lower", scale=0.9),
)
def _one_sided_mean(record: Record, scale: float = 1) -> None:
    def is_bounded(s: int) -> bool:
        levels = np.linspace(0, 1, 2001)
        found = integrate.trapezoid(special.smirnov(s, levels), levels)
        mean = np.cumprod(1 - np.arange(s) / s).sum() / (2 * s)
        return math.isclose(found, mean, rel_tol=1e-4) and mean <= scale * (math.pi / 8 / s) ** 0.5

    for_each(record, "Smirnov's exact tail, integrated", [1, 2, 3, 5, 10, 30, 100], is_bounded)


@claim(
    "closeness.either-kind",
    "proved",
    "For δ ≤ 2·exp(−π), p̂ errs by over 2k on some interval with probability at most δ/2.",
    control("the radius is 1.5k", radius=lambda *given: radii.interval_radius(*given) * 3 / 4),
    assumes=[MCDIARMID],
    uses=("closeness.one-sided-mean", "closeness.radii"),
)
def _either_kind(record: Record, radius: Any = radii.interval_radius) -> None:
    s, delta = positives("s delta")
    k = radii.interval_radius(s, delta, sympy) / 2
    identity(record, "McDiarmid's tail at k is δ/2", decay(2 * s * k**2), delta / 2)
    identity(
        record,
        "At the largest such δ, k is twice the bound on a one-sided mean; below it, k is larger",
        plus(*[sympy.sqrt(sympy.pi / (8 * s))] * 2),
        radii.interval_radius(s, radii.sparing_delta(sympy), sympy) / 2,
    )
    up, down, root = reals("mean_up mean_down k")
    entails(
        record,
        "The largest error on an interval is the sum of both suprema, so the radius is k past its mean",
        [2 * up <= root, 2 * down <= root, root > 0],
        up + down + root <= radius(1, 0.5, _with_root(root)),
    )


def _with_cells_seen(counts: Any, delta: float, cells: int, is_ordered: bool) -> Any:
    return radii.class_radii(counts, delta, int(np.count_nonzero(counts)), is_ordered)


def _uniform_counts(d: int, s: int) -> Iterator[tuple[list[int], Fraction]]:
    """Yield the counts of s draws on d even outcomes, up to order, with their probability."""
    for part in partitions(s, m=d):
        counts = list(Counter(part).elements())
        ways = math.perm(d, len(counts)) // math.prod(map(math.factorial, part.values()))
        yield counts + [0] * (d - len(counts)), Fraction(ways * _orders(counts), d**s)


def _orders(counts: list[int]) -> int:
    return math.factorial(sum(counts)) // math.prod(map(math.factorial, counts))


@claim(
    "closeness.exact-risk",
    "exhaustive",
    "On the small cases listed, the exact probability that p̂ lies outside a radius is at most δ. "
    "Otherwise the three figures hold for every Q.",
    control("d is counted from the sample", radii_of=_with_cells_seen),
)
def _exact_risk(record: Record, radii_of: Any = radii.class_radii) -> None:
    risks = []

    def is_rare(case: tuple[Any, int, float]) -> bool:
        masses, s, delta = case
        d, risk, total = len(masses), Fraction(0), Fraction(0)
        is_ordered = len(set(masses)) > 1
        for counts, chance in _any_counts(masses, s) if is_ordered else _uniform_counts(d, s):
            # Three outcomes that can occur, among a thousand, bring in the DKW radius.
            cells = (1000 if is_ordered else d) + 1
            on_sets, on_runs = radii_of(np.array(counts), delta, cells, is_ordered)
            excess = [Fraction(count, s) - mass for count, mass in zip(counts, masses, strict=True)]
            running = list(accumulate(excess))
            is_outside = sum(map(abs, excess)) / 2 > on_sets
            risk += chance * (is_outside or (is_ordered and max(running) - min(running) > on_runs))
            total += chance
        risks.append(risk)
        return total == 1 and risk <= delta

    even = [[Fraction(1, d)] * d for d in (2, 3, 40)]
    cases = product(even, [1, 4, 8, 12], [0.9, 0.05])
    for_each(record, "2, 3 or 40 even outcomes, up to 12 samples", cases, is_rare)
    uneven = [[Fraction(k, 4) for k in quarters] for quarters in ((1, 2, 1), (3, 0, 1))]
    cases = product(uneven, [10, 25], [0.9, 0.05])
    for_each(record, "3 uneven outcomes in order, 10 or 25 samples", cases, is_rare)
    holds(record, "Some of these can fail", max(risks) > 0, f"at most {float(max(risks)):.2g}")


def _any_counts(masses: list[Fraction], s: int) -> Iterator[tuple[list[int], Any]]:
    for head in product(range(s + 1), repeat=len(masses) - 1):
        if sum(head) <= s:
            counts = [*head, s - sum(head)]
            yield counts, _orders(counts) * math.prod(map(pow, masses, counts))
