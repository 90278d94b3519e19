"""The steps of the proof of ``min-loss-weight``."""

from typing import Any

import z3

from hyposel_ref import bounds
from hyposel_ref.algorithms.elimination import beats
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.templates.last_step import BEST, OPT, SLACK, D, E


def least_loss_weight(*_: Any) -> list[Any]:
    """The choice beats *, or its loss-weight covers the distance t to *."""
    t, chosen, star = reals("t L_j L_best")
    covered = z3.Or(t <= 2 * BEST, t <= chosen)
    return [covered, chosen <= star, star <= 2 * BEST, BEST <= OPT + E, OPT + t + SLACK >= D]


@claim(
    "min-loss-weight.guarantee",
    "proved",
    "If Ŵ(*) ≤ OPT + e, the candidate of smallest loss-weight is within 3·OPT + 2e + σ.",
    control("the larger error wins", wins=lambda own, other: own > other),
    uses=("model.slack",),
)
def _guarantee(record: Record, wins: Any = beats) -> None:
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
