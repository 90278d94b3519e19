"""The steps of the proof of ``approx-min-distance``: its buckets and prompters."""

from functools import partial
from itertools import product
from typing import Any

import numpy as np
import sympy
import z3

from hyposel_ref.algorithms import approx_min_distance as shipped
from hyposel_ref.numeric import Array, Indices
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, plus, positives
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.evidence.symbolic import Path, paths
from verify.harness.fake_oracles import RuleOracle, all_matrices, matrix_oracle
from verify.harness.transcript import Rule
from verify.templates.assumptions import CHERNOFF, UNION
from verify.templates.last_step import BEST, OPT, SLACK, D, E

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
        return bool(shipped.is_lifted(*map(path.symbolic, (value, least, scale * E))))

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
    uses=("model.slack", f"{NAME}.buckets", f"{NAME}.constant"),
)
def _guarantee(record: Record, epsilon: Any = shipped.approx_epsilon) -> None:
    entails(record, "The bound", not_lifted_by_the_best(), D <= 3 * OPT + epsilon(E, SLACK))


@claim(
    f"{NAME}.rounds",
    "tested",
    "Where one lift makes a prompter, the rounds end on the lowest bucket of Ŵ. Where they sample, "
    "they miss a share over ζ/2, and take one below ζ/16, no more often than stated.",
    control("a prompter must lift three times as many", scale=3),
    uses=(f"{NAME}.constant",),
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
