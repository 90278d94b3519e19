"""Buckets and prompters."""

from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import sympy
import z3

from hyposel_ref.algorithms import approx_min_distance as shipped
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Indices
from verify.claim import claim, control
from verify.claims.assumptions import CHERNOFF, UNION
from verify.claims.last_steps import BEST, OPT, SLACK, D, E, LastStep
from verify.claims.rows import theorem
from verify.comparison import follows, scaled
from verify.counting import stays_within, with_all_pairs
from verify.evidence.algebra import decay, identity, plus, positives
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.evidence.symbolic import Path, paths
from verify.listings import approx_min_distance as listing
from verify.made_up import RuleOracle, all_matrices, matrix_oracle
from verify.rules import classes, noise, skewed, tied, uneven
from verify.transcript import ROWS, Case, Rule, Runner

NAME = "approx-min-distance"


def not_lifted_by_the_best(*_: Any) -> list[Any]:
    """The best candidate's set shows at most a bucket's width more in the output than Ŵ(*)."""
    (w,) = reals("w")
    return [OPT + w + BEST + SLACK >= D, w <= BEST + E, BEST <= OPT + E]


@claim(
    f"{NAME}.buckets",
    "proved",
    "For buckets of any width e ≥ 0: if * does not lift a member j of the lowest bucket, or has been "
    "applied, then ŵ(*→j) ≤ Ŵ(*) + e.",
    control("the buckets are twice as wide", scale=2),
    assumes=[
        "A bound is 0 or the largest of some semi-distances into its candidate, among them that "
        "from each prompter so far."
    ],
)
def _buckets(record: Record, scale: int = 1) -> None:
    w, bound, least, own = reals("w b_j b_min b_best")
    lowest = [E >= 0, least <= own, own <= BEST]

    def is_lifted(value: Any, path: Path) -> bool:
        return bool(shipped.is_lifted(*map(path.unknown, (value, least, scale * E))))

    for text, value, known in (("Not lifted", w, []), ("Applied", bound, [w <= bound])):
        for path, lifted in paths(lowest + known, partial(is_lifted, value)):
            if not lifted:
                entails(record, text, path.facts, w <= BEST + E)


@claim(
    f"{NAME}.constant",
    "proved",
    "With t = 16·ln(2n/ζ)/ζ draws, the method stops while an unused * lifts over ζ/2 of the bucket "
    "with probability at most ζ/2; the final draw adds ζ/2. With probability 1 − ζ²/4, each "
    "prompter lifts at least ζ/16 of its bucket.",
    control("half as many draws", share=sympy.Rational(1, 2)),
    assumes=[
        CHERNOFF,
        "Chernoff's bound above 4μ is exp(−(4·ln 4 − 3)·μ) ≤ exp(−2μ), if the mean is at most μ.",
        UNION,
        "Each round uses up a candidate, and its draws are independent of the earlier rounds.",
    ],
)
def _constant(record: Record, share: Any = 1) -> None:
    lifted, tried, risk, part = reals("k t zeta p")
    prompting, ranges = shipped.is_prompting(lifted, tried, risk), [tried > 0, risk > 0]
    entails(
        record,
        "A share over ζ/2 is missed only below half its mean",
        [*ranges, part > risk / 2, z3.Not(prompting)],
        lifted < part * tried / 2,
    )
    entails(
        record,
        "A share below ζ/16 passes only above four times its mean",
        [*ranges, part < risk / 16, prompting],
        lifted > 4 * part * tried,
    )
    n, risk = positives("n zeta")
    draws = share * shipped.bucket_draws(n, risk, sympy)
    missed = decay(draws * risk / 2 / 8, n)
    identity(record, "At most n rounds, and the draw", plus(missed, risk / 2), risk)
    passed = decay(2 * draws * risk / 16, n**2)
    identity(record, "At most n candidates in each round", passed, risk**2 / 4)


@claim(
    f"{NAME}.guarantee",
    "proved",
    "An answer with ŵ(*→j) ≤ Ŵ(*) + e is within 3·OPT + 3e + σ.",
    control("epsilon is 2e + σ", epsilon=lambda e, slack: 2 * e + slack),
    uses=f"model.slack {NAME}.buckets {NAME}.constant",
)
def _guarantee(record: Record, epsilon: Any = shipped.approx_epsilon) -> None:
    entails(record, "The bound", not_lifted_by_the_best(), D <= 3 * OPT + epsilon(E, SLACK))


@claim(
    f"{NAME}.rounds",
    "tested",
    "Where one lift makes a prompter, the rounds end on the lowest bucket of Ŵ. Where they sample, "
    "they miss a share over ζ/2, and take one below ζ/16, no more often than stated.",
    control("a prompter must lift three times as many", scale=3),
    uses=f"{NAME}.constant",
)
def _rounds(record: Record, scale: int = 1) -> None:
    rng, runs, n, risk = record.rng(), record.effort(20), 300, 0.6

    def settled(oracle: RuleOracle, width: float) -> Indices:
        return shipped.settled_bucket(oracle, width, scale * risk, rng)

    def is_lowest(case: tuple[Array, int]) -> bool:
        matrix, width = np.rint(3 * case[0]), case[1]
        buckets = matrix.max(axis=0) // max(width, 1)
        lowest = np.flatnonzero(buckets == buckets.min())
        return np.array_equal(settled(matrix_oracle(matrix), width), lowest)

    cases = product(all_matrices(3, 3), [0, 2])
    for_each(record, "All 3 × 3 tables with three levels, at two widths", cases, is_lowest)
    holds(record, "300 candidates are enough to sample", shipped.bucket_draws(n, risk) < n - 1)

    def left(rule: Rule) -> list[int]:
        return [len(settled(RuleOracle(n, rule), 0.1)) for _ in range(runs)]

    missed = left(lambda i, j: 1.0 * ((i == n - 1) & (j <= n * risk / 2))).count(n)
    rate_at_most(record, "The last candidate lifts just over ζ/2", missed, runs, risk / (2 * n))
    # Nothing lifts candidate 0, so the bucket is whole only if no prompter was taken.
    passed = runs - left(lambda i, j: 1.0 * (((j - i) % n < n * risk / 16) & (j > 0))).count(n)
    rate_at_most(record, "Each candidate lifts just under ζ/16", passed, runs, risk**2 / 4)


def see_saw(n: int) -> Rule:
    """The lower half rises a step at a time, and each step costs a scan of that half.

    Candidate 0 lifts the upper half out of the way. Its third quarter lifts candidates from 2 on,
    and its last lifts 1. Buckets must be narrower than 1/n.
    """

    def rule(i: Indices, j: Indices) -> Array:
        on_one, step = np.divmod(i - n // 2, n // 4)
        lifts = (i >= n // 2) & (j < n // 2) & ((j == 1) == on_one)
        return np.asarray(lifts * (2 * step + 1 + on_one) / n + ((i == 0) & (j >= n // 2)))

    return rule


def _the_last_lifts(n: int, members: int) -> Rule:
    return lambda i, j: 0.75 * ((i == n - 1) & (j < members))


@claim(
    f"{NAME}.algorithm",
    "tested",
    "On made-up semi-distances and the same coins, the row makes the queries of the spec's listing, "
    "with buckets of width e and the spec's t, and returns the same member.",
    control("the row takes twice its risk", run=scaled(NAME, risk=2)),
)
def _algorithm(record: Record, run: Runner = ROWS[NAME]) -> None:
    def check(text: str, *cases: Case) -> None:
        follows(record, text, run, listing.approx_min_distance, cases)

    counted = [Case(n, rule(n)) for n in (2, 3, 5, 12, 40) for rule in (uneven, tied)]
    check(
        "Whole buckets",
        *counted,
        *(replace(case, risk=0.6) for case in counted),
        *(Case(12, rule(), error=e) for rule in (uneven, tied) for e in (0, 1e-8, 0.25, 1.5)),
        Case(12, uneven(), risk=1e-320),
    )
    check(
        "Shares around ζ/4",
        *(Case(64, _the_last_lifts(64, members), risk=0.5) for members in (7, 8)),
    )
    check("A run that ends with all pairs", Case(64, see_saw(64), error=1e-3))
    check(
        "Sampling",
        *(Case(n, _the_last_lifts(n, n // 2), risk=0.6) for n in (169, 170, 171)),
        *(Case(400, skewed(density, 1, 0), risk=0.6) for density in (0.06, 0.1)),
        Case(600, uneven(), risk=0.45),
        Case(2_400, _the_last_lifts(2_400, 2_400), risk=0.3),
        Case(METHODS[NAME].max_candidates, uneven(), 200_000, risk=0.05),
    )


@claim(
    f"{NAME}.cost",
    "tested",
    "A run of r rounds makes at most r·n(t + 1) queries; runs of up to four rounds that sample keep "
    "to that, below all pairs. No run makes more than 2n² + n(t + 1) + n(n − 1)/2. The bound on r for "
    "every input is above all pairs at each n that the method accepts; runs keep to it, but that does "
    "not test the growth Õ(n/(e·δ²)).",
    control("every pair is queried as well", run=with_all_pairs(NAME)),
    uses=f"{NAME}.algorithm {NAME}.constant {NAME}.rounds",
)
def _cost(record: Record, run: Runner = ROWS[NAME]) -> None:
    n, risk = 2_400, 0.6
    for text, rounds, rule in (
        ("No candidate lifts over ζ/100", 1, lambda i, j: 0.75 * (noise(i, j) < risk / 100)),
        ("The last candidate lifts half", 2, _the_last_lifts(n, n // 2)),
        ("Three candidates lift a quarter each", 4, classes(4, 3, -1)),
    ):
        bound = partial(_of_rounds, rounds)
        stays_within(record, text, run, [Case(n, rule, risk=risk)], bound, below_all_pairs=True)
    stays_within(
        record,
        "Any semi-distances, also where the rounds alone would be cubic",
        run,
        [Case(40, uneven()), Case(400, uneven(), risk=0.6), Case(200, see_saw(200), error=1e-3)],
        lambda c: min(listing.likely_cost(c.n, c.risk, c.error), listing.certain_cost(c.n, c.risk)),
        below_all_pairs=False,
    )


def _of_rounds(rounds: int, case: Case) -> int:
    return listing.cost_of_rounds(rounds, case.n, case.risk)


theorem(
    NAME,
    "Factor 3, by buckets and prompters",
    LastStep(not_lifted_by_the_best, f"{NAME}.guarantee", 9, needs_risk=True),
    "tbl:results",
    ties=f"{NAME}.rounds",
)
