"""The steps of the proof of ``min-distance``."""

from typing import Any

from hyposel_ref import bounds
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.templates.last_step import OPT, SLACK, D, E


def least_on_all_sets(*_: Any, accurate: bool = True) -> list[Any]:
    """The choice's largest error Δ on any Scheffé set is at most that of *."""
    forward, backward, chosen, best = reals("w_j w_best Delta_j Delta_best")
    premises = [OPT + forward + backward + SLACK >= D, forward <= chosen, chosen <= best]
    return [*premises, backward <= best, (best if accurate else backward) <= OPT + E]


@claim(
    "min-distance.guarantee",
    "proved",
    "If all Scheffé sets are accurate to e, the candidate whose largest error on any of them is "
    "smallest is within 3·OPT + 2e + σ.",
    control("only the sets of * are accurate", accurate=False),
    uses=("model.slack",),
)
def _guarantee(record: Record, accurate: bool = True) -> None:
    bound = 3 * OPT + bounds.factor_three_epsilon(E, SLACK)
    entails(record, "With Δ the largest error", least_on_all_sets(accurate=accurate), D <= bound)
