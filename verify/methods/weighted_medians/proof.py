"""The lemmas of Zou's preprint, on our formulas, and the constants that they allow."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np
import sympy
import z3

from hyposel_ref.algorithms import multiplicative, weighted_medians
from hyposel_ref.algorithms import weighted_medians as medians
from hyposel_ref.distances import pointwise_variation
from hyposel_ref.methods.table import METHODS
from hyposel_ref.methods.weighted import median_estimates
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, plus, positives
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.evidence.symbolic import Path, term
from verify.harness.definitions import normalised
from verify.templates.assumptions import AZUMA, INTEGRATION, UNION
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


def near_the_medians(path: Path) -> list[Any]:
    """D is a candidate's average distance from the medians, and E its estimate."""
    chosen, best, seen, best_seen = reals("D_j D_best E_j E_best")
    n, rounds, risk = map(path.symbolic, (N, S, RISK))
    drift, over, under = weighted_medians.deviations(n, rounds, risk, lib=path)
    estimated = [best_seen <= best + term(over), chosen <= seen + term(under), seen <= best_seen]
    return [best <= OPT + term(drift), *estimated, OPT + best + chosen + SLACK >= D]


@claim(
    "weighted-medians.balance",
    "proved",
    "At the lower weighted median u, the tests lie in [−1, 1] and average 0, and u ≤ 2m (Lemma 3.1).",
    control("ties are given 0", tie=lambda below, equal, above: 0 * equal),
)
def _balance(record: Record, tie: Any = medians.tie_test) -> None:
    below, equal, above, u, m = reals("B E A u m")
    median = [
        below >= 0,
        above >= 0,
        equal > 0,
        below + equal + above == 1,
        2 * below < 1,
        2 * above <= 1,
    ]
    value = tie(below, equal, above)
    entails(
        record,
        "With weights B below, E on and A above the median",
        median,
        z3.And(abs(value) <= 1, below + equal * value - above == 0),
    )
    entails(
        record,
        "Half of the weight lies at u or above",
        [*median, u >= 0, m >= u * (equal + above)],
        u <= 2 * m,
    )


@claim(
    "weighted-medians.median",
    "exhaustive",
    "For up to four values in three levels and weights from 1 to 3, the linear-time selection finds "
    "the lower weighted median (Lemma A.1), and the tests give σ·(u − h) = |u − h| and average 0.",
    control("the upper median", sign=-1),
)
def _median(record: Record, sign: int = 1) -> None:
    def is_lower_median(case: tuple[tuple[int, int], ...]) -> bool:
        values, weights = np.array([v for v, _ in case]), np.array(normalised([w for _, w in case]))
        median, tests = medians.balanced_tests(sign * values, weights)
        expected = min(v for v in values if 2 * weights[values <= v].sum() >= 1)
        signed = (tests * (median - values) == abs(median - values)).all()
        return bool(sign * median == expected and weights @ tests == 0 and signed)

    entries = list(product(range(3), range(1, 4)))
    for_each(
        record,
        "In fractions",
        (c for n in range(1, 5) for c in product(entries, repeat=n)),
        is_lower_median,
    )


@claim(
    "weighted-medians.proposal",
    "exhaustive",
    "For up to five weights in the proportions 1, 2, 7 and 100, the rounded weights are positive, "
    "sum to 1 and are at least half the given ones (Lemma 3.2).",
    control("the rounded weights are at least the given ones", share=1),
)
def _proposal(record: Record, share: Any = Fraction(1, 2)) -> None:
    def dominates(sizes: tuple[int, ...]) -> bool:
        weights = np.array(normalised(sizes))
        counts = medians.proposal_counts(weights)
        total = 2 * 2 ** math.ceil(math.log2(len(sizes)))
        return bool(counts.sum() == total and (counts >= share * total * weights).all())

    for_each(
        record,
        "In fractions",
        (w for n in range(1, 6) for w in product([1, 2, 7, 100], repeat=n)),
        dominates,
    )


@claim(
    "weighted-medians.estimates",
    "proved",
    "The gain is at most 5/2 in size and D̂ has a range of width 4. D̂ is unbiased for the distance D "
    "of a candidate from the median measure, and D ≤ E g + TV(P, H) (Lemma 4.2).",
    control("D̂ has no mass correction", estimate=lambda shortfall, m, ratio: shortfall / m),
    assumes=[
        INTEGRATION,
        "u ≤ 4m: half of the weight lies on or above a median, and rounding keeps half of each "
        "weight (weighted-medians.proposal, for n ≤ 5).",
        "σ·(u − h) = |u − h|, by the definition of the tests (weighted-medians.median, for n ≤ 4).",
    ],
    uses=("weighted-medians.balance", "weighted-medians.median", "weighted-medians.proposal"),
)
def _estimates(record: Record, estimate: Any = medians.distance_estimate) -> None:
    u, h, p, m, a, b = reals("u h p m sigma tau")
    point = [h >= 0, p >= 0, u >= 0, m > 0, u <= 4 * m, abs(a) <= 1, abs(b) <= 1]
    gain, value = medians.gain(u / m, a, b), estimate(z3.If(u > h, u - h, 0), m, u / m)
    entails(
        record,
        "The gain",
        point,
        z3.And(abs(gain) <= medians.LARGEST_GAIN, 2 * abs(gain) <= medians.GAIN_WIDTH),
    )
    entails(
        record,
        "Under the proposal m, D̂ is the variation plus a term that sums to 0",
        point,
        m * value == pointwise_variation(u, h) + (m - h) / 2,
    )
    entails(record, "Its range", point, abs(2 * value - 1) <= medians.ESTIMATE_WIDTH)
    mean = m * medians.gain(u / m, a, 0) + p * medians.gain(u / m, 0, a)
    entails(
        record,
        "The expected gain at a point",
        [*point, a * (u - h) == abs(u - h)],
        pointwise_variation(u, h) <= mean + pointwise_variation(p, h),
    )


@claim(
    "weighted-medians.guarantee",
    "proved",
    "With probability 1 − δ the medians' average distance from * is at most OPT + a, and D̂ "
    "overestimates it by at most b and underestimates no other by more than c. The choice is then "
    "within the factor and epsilon of the shipped method.",
    control(
        "the factor is 2.97",
        change=lambda method: replace(method, factor=lambda s: Fraction(297, 100)),
    ),
    assumes=[AZUMA, UNION],
    uses=("model.slack", "weighted-medians.estimates", "weighted.potential", "weighted.azuma"),
)
def _guarantee(record: Record, change: Any = lambda method: method) -> None:
    meets_the_reported_bound(
        record, change(METHODS["weighted-medians"]), LAST_STEPS["weighted-medians"]
    )
    best, seen, best_seen, opt, a, b = reals("D_best E_j E_best OPT a b")
    premises = [best <= opt + a, best_seen <= best + b, seen <= best_seen]
    entails(record, "The lower bound on OPT", premises, seen - a - b <= opt)
    n, rounds, delta, step = positives("n T delta eta")
    drift, over, under = medians.deviations(n, rounds, delta, step, sympy)
    gain = multiplicative.gain_bound(sympy.log(n), rounds, step, medians.LARGEST_GAIN)

    def tail(deviation: Any, width: int, times: Any = 1) -> Any:
        return decay(2 * rounds * (deviation / width) ** 2, times)

    own = tail(drift - gain, medians.GAIN_WIDTH), tail(over, medians.ESTIMATE_WIDTH)
    tails = plus(*own, tail(under, medians.ESTIMATE_WIDTH, n))
    identity(record, "Azuma's tails for a, for b, and n times for c", tails, delta)


@claim(
    "weighted-medians.constants",
    "tested",
    "With the printed ⌈400·⌈log₂(3n/δ)⌉/ε²⌉ rounds, our epsilon is below 0.75·ε.",
    control("it is below ε/2", share=0.5),
)
def _constants(record: Record, share: float = 0.75) -> None:
    def is_smaller(case: tuple[int, float, float]) -> bool:
        n, epsilon, delta = case
        rounds = math.ceil(400 * math.ceil(math.log2(3 * n / delta)) / epsilon**2)
        return bool(medians.deviations(n, rounds, delta).epsilon() < share * epsilon)

    cases = product([2, 3, 10, 100, 10**4, 10**6], [1, 0.1, 0.01], [0.05, 1e-3, 1e-9])
    for_each(record, "n from 2 to a million, and δ from 10⁻⁹ to 0.05", cases, is_smaller)


@claim(
    "weighted-medians.kernel",
    "tested",
    "On the same random numbers, the compiled rounds give the estimates of the plain ones.",
    control("the kernel sees the samples in reverse", direction=-1),
)
def _kernel(record: Record, direction: int = 1) -> None:
    rng = record.rng()

    def agree(n: int) -> bool:
        # An odd n keeps the weight below a value from being exactly 1/2, where rounding decides.
        table, outcomes = rng.multinomial(8, np.full(5, 0.2), n) / 8, rng.integers(6, size=300)
        plain = median_estimates(table, outcomes, np.random.default_rng(n), compiled=False)
        tuned = median_estimates(
            table, outcomes[::direction].copy(), np.random.default_rng(n), compiled=True
        )
        return bool(np.allclose(plain, tuned, rtol=0, atol=1e-9))

    for_each(record, "Tables with ties, and samples outside them", [3, 7, 33], agree)
