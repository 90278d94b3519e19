"""The steps of the proof of ``quantile``: its rounds, and the erratum in its listing."""

import math
from itertools import product
from types import SimpleNamespace
from typing import Any

import numpy as np
import sympy

from hyposel_ref.algorithms import quantile
from hyposel_ref.numeric import Array, Indices
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, plus, positives
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.harness.fake_oracles import RuleOracle, all_matrices, matrix_oracle, scatter
from verify.templates.assumptions import CHERNOFF, UNION

LABELS = ("thm:fastselect",)


@claim(
    "quantile.printed",
    "refuted",
    "As printed: the loop empties the active set, with each a_i such that at most ⌈2δ|R|⌉ sampled "
    "values are a_i or more.",
    control("a_i may be the ⌈2δ|R|⌉-th largest value", repaired=True),
    (*LABELS, "algo:fastselect"),
    corrected="quantile.rounds",
)
def _printed(record: Record, repaired: bool = False) -> None:
    delta, draws, value = 0.375, 8, 0.5

    def is_kept(a: float) -> bool:
        sampled = np.full(draws, value)
        allowed = (sampled >= a).sum() <= math.ceil(2 * delta * draws)
        return (
            not (allowed or (repaired and a == quantile.upper_quantile(sampled, delta)))
            or value < a
        )

    text = "With δ = 3/8 and one survivor drawn 8 times, every allowed a_i keeps it"
    for_each(record, text, [value / 2, value, (1 + value) / 2], is_kept)
    a, w = reals("a w")
    smaller = (a + w) / 2
    entails(
        record,
        "The allowed a_i exceed its value, so none is least",
        [a > w],
        (smaller - w) * (a - smaller) > 0,
    )


@claim(
    "quantile.constant",
    "proved",
    "With η a quarter of the risk and m = 6·ln(n/η)/η draws, more than 3η of the survivors lie above "
    "a_* in some round with probability at most η; the final draw adds 3η.",
    control("η is a third of the risk", level_of=lambda risk: risk / 3),
    LABELS,
    [CHERNOFF, UNION],
)
def _constant(record: Record, level_of: Any = quantile.quantile_level) -> None:
    n, risk = positives("n rho")
    level = level_of(risk)
    mean = 3 * level * quantile.quantile_draws(n, level, sympy)
    identity(record, "At most n rounds, and the draw", plus(decay(mean / 18, n), 3 * level), risk)


@claim(
    "quantile.guarantee",
    "exhaustive",
    "On all 3 × 3 tables with three levels, every survivor j of the round that the method draws "
    "from has ŵ(*→j) ≤ Ŵ(*), whichever candidate is *; so best-first.guarantee applies.",
    control("it draws from the first round", select=lambda oracle, risk, rng: rng.choice(range(3))),
    LABELS,
    uses=("best-first.guarantee", "quantile.rounds"),
)
def _guarantee(record: Record, select: Any = quantile.select_by_quantile) -> None:
    def is_unexposed(matrix: Array) -> bool:
        offered: list[int] = []
        coins = SimpleNamespace(choice=lambda survivors: offered.extend(survivors) or 0)  # type: ignore[func-returns-value]
        select(matrix_oracle(matrix), 0.05, coins)
        return bool(offered and (matrix[:, offered].max(axis=1) <= matrix.max(axis=0)).all())

    for_each(record, "All survivors that it may return", all_matrices(3, 3), is_unexposed)


@claim(
    "quantile.rounds",
    "tested",
    "The rounds empty the set, and in each the threshold is at least the value that a share 3η of "
    "the semi-distances from * exceed, with probability 1 − η.",
    control("the level is three times too high", scale=3),
    LABELS,
    uses=("quantile.constant",),
)
def _rounds(record: Record, scale: int = 1) -> None:
    rng, runs = record.rng(), record.effort(20)

    def is_sound(case: tuple[Array, float]) -> bool:
        matrix, level = case
        played = list(quantile.rounds(matrix_oracle(matrix), level, rng))
        above = [(matrix[:, alive] > t).mean(axis=1).max() for t, alive in played]
        return bool(
            max(above) < 2 * level and min(t for t, _ in played) <= matrix.max(axis=0).min()
        )

    for_each(
        record,
        "Counting, on all 3 × 3 tables with three levels",
        product(all_matrices(3, 3), [0.2]),
        is_sound,
    )

    def rule(i: Indices, j: Indices) -> Array:
        return np.where(i == 5, 1, 0.01) * scatter(i, j)

    level, n = 0.15, 320
    holds(record, "320 candidates are enough to sample", quantile.quantile_draws(n, level) < n)
    firsts = (next(quantile.rounds(RuleOracle(n, rule), scale * level, rng)) for _ in range(runs))
    failures = sum((rule(np.full(n, 5), alive) > t).mean() > 3 * level for t, alive in firsts)
    rate_at_most(record, "Sampling, in the first round", failures, runs, level)
