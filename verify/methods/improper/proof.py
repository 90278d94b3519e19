"""The steps of our own factor-2 method."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement, product
from typing import Any

import numpy as np
import sympy
import z3

import hyposel_ref
from hyposel_ref.algorithms import improper, multiplicative
from hyposel_ref.distances import pointwise_variation
from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.methods.table import METHODS
from hyposel_ref.methods.weighted import compiled_average_quantile
from hyposel_ref.numeric import Array
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, positives
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.evidence.symbolic import Path, term
from verify.harness.definitions import distance, normalised
from verify.templates.assumptions import AZUMA, CONVEXITY, INTEGRATION, LINEARITY
from verify.templates.last_step import (
    LAST_STEPS,
    OPT,
    RISK,
    SLACK,
    D,
    N,
    S,
    meets_the_reported_bound,
)


def near_the_quantiles(path: Path) -> list[Any]:
    """D is the output's distance from *, g the average gain of *, and M that of its means."""
    away, mean, seen = reals("D M g")
    n, rounds, risk = map(path.symbolic, (N, S, RISK))
    step = multiplicative.step_size(n, rounds, improper.LARGEST_GAIN, path)
    gain = multiplicative.gain_bound(path.log(n), rounds, step, improper.LARGEST_GAIN)
    deviation = multiplicative.azuma_deviation(1, rounds, risk, path)
    averaged = [away <= mean + OPT, mean <= seen + term(deviation), seen <= term(gain)]
    return [*averaged, OPT + away + SLACK >= D]


@claim(
    "improper.quantile",
    "proved",
    "Interpolating in the jump that crosses 1 gives quantiles u that sum to 1, and ties can be split "
    "so that the tests lie in [0, 1] and average τ at every point.",
    control("ties are split evenly", share=lambda level, below, equal: equal / equal / 2),
    assumes=[
        "A total that rises from at most 1 to at least 1 in finitely many jumps crosses 1 in one.",
        "Each u(x) is a τ-quantile: the weight below it is at most τ, and with its own at least τ. "
        "improper.round checks that on small tables.",
    ],
    uses=("improper.round",),
)
def _quantile(record: Record, share: Any = improper.tie_share) -> None:
    before, after, level, below, equal = reals("a b tau B E")
    theta = improper.crossing_share(before, after)
    conclusion = z3.And(theta >= 0, theta <= 1, before + theta * (after - before) == 1)
    entails(record, "The jump from a to b", [before <= 1, after >= 1, before < after], conclusion)
    tie = share(level, below, equal)
    conclusion = z3.And(tie >= 0, tie <= 1, below + equal * tie == level)
    entails(
        record,
        "With weights B below and E on u",
        [equal > 0, below <= level, level <= below + equal],
        conclusion,
    )
    quantile = [equal == 0, below <= level, level <= below + equal]
    entails(record, "With u strictly between two masses", quantile, below == level)


@claim(
    "improper.tests",
    "proved",
    "With such tests, TV(u, H_i) ≤ E g_i + TV(P, H_i), the gains lie in [−1, 1], and their weighted "
    "sum is 0.",
    control("the test is 1 above u and 0 below", below=0),
    assumes=[INTEGRATION, LINEARITY],
    uses=("improper.quantile",),
)
def _tests(record: Record, below: int = 1) -> None:
    u, h, p, f, mean, level, total = reals("u h p f M tau U")
    test = [f >= 0, f <= 1, z3.Implies(h < u, f == below), z3.Implies(h > u, f == 1 - below)]
    conclusion = pointwise_variation(u, h) + (u - p) / 2 <= f * (u - p) + pointwise_variation(p, h)
    entails(record, "At a point; the term (u − p)/2 sums to 0", test, conclusion)
    entails(
        record,
        "The gain, with M = Σ f·u",
        [mean >= 0, mean <= 1, f >= 0, f <= 1],
        abs(mean - f) <= improper.LARGEST_GAIN,
    )
    entails(
        record,
        "The tests average τ everywhere, and u sums to U = 1",
        [total == 1],
        level * total - level == 0,
    )


@claim(
    "improper.guarantee",
    "proved",
    "With probability 1 − δ, the average of the quantiles is within the factor and epsilon of the "
    "shipped method, and for T ≥ 4·ln n that epsilon is 2√(ln n/T) + √(ln(1/δ)/(2T)).",
    control(
        "the factor is 1.98",
        change=lambda method: replace(method, factor=lambda s: Fraction(99, 50)),
    ),
    assumes=[AZUMA, CONVEXITY],
    uses=("improper.tests", "weighted.potential", "weighted.azuma"),
)
def _guarantee(record: Record, change: Any = lambda method: method) -> None:
    meets_the_reported_bound(record, change(METHODS["improper"]), LAST_STEPS["improper"])
    n, rounds, delta, step = positives("n T delta eta")
    gain = multiplicative.gain_bound(sympy.log(n), rounds, step, improper.LARGEST_GAIN)
    beyond = improper.improper_epsilon(n, rounds, delta, step, sympy) - gain
    tail = decay(2 * rounds * beyond**2)
    identity(record, "What ε holds beyond the gain's bound has Azuma's tail δ", tail, delta)
    tuned = sympy.sqrt(sympy.log(n) / rounds)
    identity(record, "With η = √(ln n/T)", sympy.Subs(gain, step, tuned), 2 * tuned)


def _scaled_median(ascending: Array, weights: Array) -> tuple[Fraction, Array]:
    middle = ascending[1] + Fraction(1, 100)
    return Fraction(1, 2), middle / middle.sum()


@claim(
    "improper.round",
    "exhaustive",
    "For all three candidates in thirds on three points, and three sets of weights, one round of "
    "the shipped code has all of those properties exactly.",
    control("u is the median, rescaled", find=_scaled_median),
)
def _round(record: Record, find: Any = improper.normalised_quantile) -> None:
    def is_sound(case: tuple[Any, tuple[int, ...]]) -> bool:
        table, weights = np.array(case[0]), np.array(normalised(case[1]))
        order = np.argsort(table, axis=0)
        level, u = find(np.take_along_axis(table, order, axis=0), weights[order])
        tests = improper.split_tests(table, weights, level, u)
        distances = [distance(u, row) for row in table] == (tests * (u - table)).sum(
            axis=1
        ).tolist()
        balanced = all(weights @ improper.gains(tests, u, level, x) == 0 for x in range(4))
        return bool(u.sum() == 1 and distances and balanced and (weights @ tests == level).all())

    rows = [normalised(row) for row in product(range(4), repeat=3) if sum(row) == 3]
    cases = product(combinations_with_replacement(rows, 3), [(1, 1, 1), (1, 2, 4), (5, 1, 4)])
    for_each(record, "In fractions", cases, is_sound)


@claim(
    "improper.kernel",
    "tested",
    "The compiled rounds give the distribution of the plain ones.",
    control("the kernel sees the samples in reverse", direction=-1),
)
def _kernel(record: Record, direction: int = 1) -> None:
    rng = record.rng()

    def agree(n: int) -> bool:
        table, outcomes = rng.dirichlet(np.ones(6), n), rng.integers(7, size=200)
        table[-1] = table[0]
        tuned = compiled_average_quantile(table, outcomes[::direction].copy())
        return bool(
            np.allclose(improper.average_quantile(table, outcomes), tuned, rtol=0, atol=1e-9)
        )

    for_each(record, "Tables with equal rows, and samples outside them", [2, 5, 12, 40], agree)


@claim(
    "improper.hard-instance",
    "tested",
    "On the hard instance with n = 6, k = 2, ℓ = 8 and 100,000 samples, where no mixture does much "
    "better than 3 − 2/n, improper averages at most 2.1·OPT.",
    control("the mixture", method="mixture"),
)
def _hard_instance(record: Record, method: str = "improper") -> None:
    instance, rng, ratios = HardInstance(6, 2, 8), record.rng(), []
    for run in range(record.effort(3, 4)):
        truth = instance.random_truth(run % 6, rng).astype(float)
        counts = rng.multinomial(100_000, truth)
        found = hyposel_ref.select(
            instance.candidates().astype(float),
            range(len(truth)),
            counts=counts,
            method=method,
            rng=rng,
        )
        ratios.append(np.abs(found.distribution - truth).sum() / 2 / instance.d0)
    holds(record, f"Over {len(ratios)} runs", np.mean(ratios) <= 2.1, f"{np.mean(ratios):.3f}·OPT")
