"""The steps of the proof of ``scheffe-tournament``."""

from itertools import combinations
from typing import Any

import numpy as np
import z3

from hyposel_ref.algorithms.elimination import beats
from hyposel_ref.algorithms.tournament import most_wins, tournament_epsilon
from hyposel_ref.numeric import Array
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.harness.fake_oracles import matrix_oracle
from verify.templates.last_step import OPT, SLACK, D, E


def after_a_match(loser: Any) -> Any:
    """Bound the distance of a match's winner, given that of its loser."""
    return 3 * loser + 2 * E + SLACK


def two_matches_away(*_: Any) -> list[Any]:
    """The winner beats some candidate k, which beats *."""
    (middle,) = reals("d_k")
    return [middle <= after_a_match(OPT), D <= after_a_match(middle)]


@claim(
    "scheffe-tournament.guarantee",
    "proved",
    "If all Scheffé sets are accurate to e, a candidate that reaches * in two matches is within "
    "9·OPT + 8e + 4σ.",
    control("epsilon is 6e + 4σ", epsilon=lambda e, slack: 6 * e + 4 * slack),
    uses=("model.slack", "scheffe-tournament.king"),
)
def _guarantee(record: Record, epsilon: Any = tournament_epsilon) -> None:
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
