"""``knockout`` has no proof here: its factor is cited, and it must report no epsilon."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

import hyposel_ref
from hyposel_ref.methods.table import METHODS
from hyposel_ref.problem import Approximation
from verify.engine.claim import claim, control
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails
from verify.evidence.symbolic import Path, paths, term
from verify.harness.instances import needle
from verify.templates.guarantee import RANGES, facts_without, planned_setting
from verify.templates.last_step import OPT, SLACK


@claim(
    "knockout.rounds",
    "cited",
    "The fast knockout has factor 9 (Aamand et al. 2023); the spec proves no epsilon for it. Ours "
    "keeps that factor on a far and a close instance, in at most n matches and a small final.",
    control("the first candidate is taken", choose=lambda found: 0),
)
def _rounds(record: Record, choose: Any = lambda found: found.index) -> None:
    rng, runs, n = record.rng(), record.effort(40), 125
    instance = needle(n, 77, Fraction(1, 64))
    table, truth = np.array(instance.table, float), np.array(instance.target, float)
    found = [
        hyposel_ref.select(
            table, range(n + 2), counts=rng.multinomial(2000, truth), method="knockout", rng=rng
        )
        for _ in range(runs)
    ]
    failures = sum(instance.errors[choose(selection)] > 9 * instance.opt for selection in found)
    rate_at_most(record, "One good candidate in 125", failures, runs, n ** (-1 / 5))
    coins = [[0.55, 0.45]] * 77 + [[0.5, 0.5]] + [[0.55, 0.45]] * 47
    close = [
        hyposel_ref.select(coins, [0, 1], counts=counts, method="knockout", rng=rng)
        for counts in rng.multinomial(10**5, coins[77], runs)
    ]
    failures = sum(choose(selection) != 77 for selection in close)
    rate_at_most(record, "P among 124 coins 0.05 away", failures, runs, n ** (-1 / 5))
    for_each(
        record,
        "The cost",
        (s.queries for s in found),
        lambda queries: n - 5 <= queries <= n + math.comb(30, 2),
    )


@claim(
    "knockout.row",
    "tested",
    "knockout reports no epsilon, since none is proved, and no factor below its authors' 9.",
    control("it reports an epsilon", change=lambda method: replace(method, epsilon=lambda s: 1)),
    uses=("knockout.rounds",),
)
def _no_epsilon(record: Record, change: Any = lambda method: method) -> None:
    method = change(METHODS["knockout"])
    holds(record, "It has no epsilon", method.epsilon is None)

    def factor(path: Path) -> Any:
        return term(
            method.factor(planned_setting(path, method, Approximation(0, path.symbolic(SLACK)), 0))
        )

    for path, reported in paths([*RANGES, OPT > 0], factor):
        entails(
            record, "Its factor", facts_without(path.facts, "r_", "ln("), reported * OPT >= 9 * OPT
        )
