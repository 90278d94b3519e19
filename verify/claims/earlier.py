"""The methods that came before the paper."""

import math
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np
import z3

import hyposel_ref
from hyposel_ref import bounds
from hyposel_ref.algorithms.elimination import beats
from hyposel_ref.algorithms.graph import Graph
from hyposel_ref.algorithms.ladder import ladder, ladder_steps
from hyposel_ref.algorithms.tournament import most_wins, tournament_epsilon
from hyposel_ref.numeric import Array
from verify.claim import claim, control
from verify.claims.last_steps import (
    ALL,
    BEYOND_THE_BOUND,
    OPT,
    SLACK,
    D,
    E,
    LastStep,
    after_a_match,
    least_loss_weight,
    least_on_all_sets,
    two_matches_away,
    without_an_edge,
)
from verify.claims.rows import theorem
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.instances import needle
from verify.made_up import matrix_oracle


@claim(
    "min-distance.guarantee",
    "proved",
    "If all Scheffé sets are accurate to e, the candidate whose largest error on any of them is "
    "smallest is within 3·OPT + 2e + σ.",
    control("only the sets of * are accurate", accurate=False),
    uses="model.slack",
)
def _min_distance(record: Record, accurate: bool = True) -> None:
    bound = 3 * OPT + bounds.factor_three_epsilon(E, SLACK)
    entails(record, "With Δ the largest error", least_on_all_sets(accurate=accurate), D <= bound)


@claim(
    "min-loss-weight.guarantee",
    "proved",
    "If Ŵ(*) ≤ OPT + e, the candidate of smallest loss-weight is within 3·OPT + 2e + σ.",
    control("the larger error wins", wins=lambda own, other: own > other),
    uses="model.slack",
)
def _min_loss_weight(record: Record, wins: Any = beats) -> None:
    own, other, pair, best = reals("w_best w_i t_i W_best")
    lost = z3.Or(z3.Not(wins(own, other)), wins(other, own))
    entails(
        record,
        "Whoever * fails to beat is near it",
        [lost, own <= best, pair <= own + other],
        pair <= 2 * best,
    )
    text = "The choice beats *, or its loss-weight covers the distance t to *"
    entails(record, text, least_loss_weight(), D <= 3 * OPT + bounds.factor_three_epsilon(E, SLACK))


@claim(
    "scheffe-tournament.guarantee",
    "proved",
    "If all Scheffé sets are accurate to e, a candidate that reaches * in two matches is within "
    "9·OPT + 8e + 4σ.",
    control("epsilon is 6e + 4σ", epsilon=lambda e, slack: 6 * e + 4 * slack),
    uses="model.slack scheffe-tournament.king",
)
def _tournament(record: Record, epsilon: Any = tournament_epsilon) -> None:
    winner, loser, won, lost = reals("d_j d_i w_j w_i")
    premises = [z3.Not(beats(lost, won)), lost <= loser + E, winner <= loser + won + lost + SLACK]
    entails(record, "One match", premises, winner <= after_a_match(loser))
    entails(record, "Two matches", two_matches_away(), D <= 9 * OPT + epsilon(E, SLACK))


@claim(
    "scheffe-tournament.king",
    "exhaustive",
    "In every tournament of five players, the winner reaches each other player in two matches.",
    control("player 0 is the winner", winner=lambda *_: 0),
)
def _king(record: Record, winner: Any = most_wins) -> None:
    def tournament(bits: int) -> Array:
        won = np.zeros((5, 5))
        for place, pair in enumerate(combinations(range(5), 2)):
            won[pair if bits >> place & 1 else pair[::-1]] = 1
        return won

    def is_king(won: Array) -> bool:
        return bool(
            np.linalg.matrix_power(won + np.eye(5), 2)[
                winner(matrix_oracle(won), np.arange(5))
            ].all()
        )

    for_each(record, "All results", map(tournament, range(2**10)), is_king)


@claim(
    "knockout.rounds",
    "cited",
    "The fast knockout has factor 9 (Aamand et al. 2023); the spec proves no epsilon for it. Ours "
    "keeps that factor on a far and a close instance, in at most n matches and a small final.",
    control("the first candidate is taken", choose=lambda found: 0),
)
def _knockout(record: Record, choose: Any = lambda found: found.index) -> None:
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
    "ladder.guarantee",
    "tested",
    "The ladder ends on a champion that * has an edge to with probability at most its risk ζ, also "
    "where the others keep deposing each other. The argument, that at most n steps are bad in "
    "expectation, is prose; only its last step is proved.",
    control("a quarter of the steps", scale=4),
    uses="known-opt.guarantee ladder.tight",
)
def _ladder(record: Record, scale: int = 1) -> None:
    rng, runs = record.rng(), record.effort(300)
    # * has an edge to all others, and they have edges along a cycle.
    edges = np.zeros((12, 12))
    edges[-1, :-1], edges[:-1, :-1] = 1, np.roll(np.eye(11), 1, axis=1)
    failures = sum(
        ladder(Graph(matrix_oracle(edges), 0), scale * 0.1, rng) != 11 for _ in range(runs)
    )
    rate_at_most(record, "12 candidates", failures, runs, 0.1)
    n, bad, risk = reals("n b zeta")
    text = "Of b ≤ n bad steps, the random one is one with probability at most ζ"
    entails(record, text, [n >= 1, risk > 0, bad <= n], bad / ladder_steps(n, risk) <= risk)


@claim(
    "ladder.tight",
    "tested",
    "Where only * can depose a champion, the ladder fails with probability at most its risk.",
    control("it takes a quarter of the steps", scale=4),
)
def _ladder_tight(record: Record, scale: int = 1) -> None:
    rng, runs = record.rng(), record.effort(400)
    graph = Graph(matrix_oracle(np.outer(np.eye(20)[-1], 1 - np.eye(20)[-1])), 0)
    failures = sum(ladder(graph, scale * 0.1, rng) != 19 for _ in range(runs))
    rate_at_most(record, "20 candidates", failures, runs, 0.1)


theorem(
    "min-distance",
    "Factor 3, by all Scheffé sets",
    LastStep(least_on_all_sets, "min-distance.guarantee", 6, ALL),
    "tbl:results",
)
theorem(
    "min-loss-weight",
    "Factor 3, by all pairs",
    LastStep(least_loss_weight, "min-loss-weight.guarantee", 4),
    "tbl:results",
)
theorem(
    "scheffe-tournament",
    "Factor 9, by most wins",
    LastStep(two_matches_away, "scheffe-tournament.guarantee", 96, ALL),
)
theorem("knockout", "Factor 9, with no bound on ε", None, "tbl:results")
theorem(
    "ladder",
    "2·OPT + R in about n/δ queries",
    LastStep(without_an_edge, "ladder.guarantee", 4, needs_risk=True, proviso=BEYOND_THE_BOUND),
    "tbl:results",
)
