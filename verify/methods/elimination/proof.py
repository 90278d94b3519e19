"""The steps of the proof of ``elimination``: the longest pair, and the erratum in its listing."""

from itertools import combinations, product
from typing import Any

import numpy as np
import z3

from hyposel_ref.algorithms import elimination
from hyposel_ref.algorithms.all_pairs import distance_matrix
from hyposel_ref.numeric import Array
from hyposel_ref.oracles.exact import ExactOracle
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.harness.fake_oracles import all_matrices
from verify.templates.last_step import ALPHA, OPT, SLACK, D, E


def eliminated(*_: Any, alpha: Any = ALPHA) -> list[Any]:
    """The survivor is at distance t from *, which fell on a pair of length t_j."""
    own, pair, span = reals("w_best t_j t")
    nearly_longest = (1 - alpha) * span <= pair + SLACK
    return [own <= OPT + E, pair <= 2 * own, nearly_longest, D <= OPT + span]


@claim(
    "elimination.printed",
    "refuted",
    "As printed: removing H_i when ŵ(j→i) < ŵ(i→j) gives factor 3.",
    control("the larger error is removed", removes_smaller=False),
    ("algo:mahalanabis", "cor:preprocessing"),
    corrected="elimination.guarantee",
)
def _printed(record: Record, removes_smaller: bool = True) -> None:
    table = np.array([[1, 0], [0, 1]], object)
    oracle = ExactOracle(table, table[0])
    i, j = elimination.SortedPairs(distance_matrix(oracle)).longest_pair()
    into_j, into_i = oracle.pairs(i, j)
    survivor = j if (into_i[0] < into_j[0]) == removes_smaller else i
    holds(
        record, "For H_0 = P = (1, 0) and H_1 = (0, 1) it returns H_1, at distance 1", survivor == 1
    )


@claim(
    "elimination.guarantee",
    "proved",
    "With a (1 − α)-approximate diameter, the survivor is within (1 + 2/(1 − α))·OPT + "
    "(2e + σ)/(1 − α). With α = 0 that is 3·OPT + 2e + σ.",
    control("the factor is 3 + α, as the paper's proof has it", factor=lambda alpha: 3 + alpha),
    ("cor:preprocessing", "algo:mahalanabis"),
    ["If * does not survive, the survivor was present in the round that removed *."],
    uses=("model.slack",),
)
def _guarantee(record: Record, factor: Any = elimination.elimination_factor) -> None:
    own, other, pair = reals("w_best w_j t_j")
    lost = z3.Or(elimination.beats(other, own), z3.Not(elimination.beats(own, other)))
    entails(
        record,
        "* loses, on either side of the pair, only to a near j",
        [lost, pair <= own + other],
        pair <= 2 * own,
    )
    premises = [ALPHA >= 0, ALPHA < 1, OPT >= 0, SLACK >= 0, *eliminated()]
    bound = factor(ALPHA) * OPT + elimination.elimination_epsilon(ALPHA, E, SLACK)
    text = "The survivor is at distance t from *, and that pair was nearly the longest"
    entails(record, text, premises, D <= bound)


@claim(
    "elimination.order",
    "exhaustive",
    "For all weights in three levels on three vertices, all in two levels on four, and every "
    "adversary, the sorted list names a longest remaining pair.",
    control("the list is sorted upward", sign=-1),
    ("def:tournament_problem",),
)
def _order(record: Record, sign: int = 1) -> None:
    def names_longest(case: tuple[Array, tuple[int, ...]]) -> bool:
        weights, choices = case
        pairs, remaining = elimination.SortedPairs(sign * weights), set(range(len(weights)))
        for choice in choices:
            pair = pairs.longest_pair()
            if not set(pair) <= remaining or weights[pair] < max(
                weights[p] for p in combinations(remaining, 2)
            ):
                return False
            pairs.remove(pair[choice])
            remaining.remove(pair[choice])
        return True

    for n, levels in ((3, 3), (4, 2)):
        symmetric = [m for m in all_matrices(n, levels) if (m == m.T).all()]
        for_each(
            record,
            f"{n} vertices",
            product(symmetric, product((0, 1), repeat=n - 1)),
            names_longest,
        )
