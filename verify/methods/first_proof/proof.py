"""The steps of the proof of ``first-proof``: why a certificate shows factor 3."""

from typing import Any

from hyposel_ref import bounds
from hyposel_ref.certificate import is_covered
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.templates.last_step import BEST, OPT, SLACK, D, E


def covered(*_: Any, accepts: Any = is_covered) -> list[Any]:
    """The winner is at the computed distance t from *, against which a witness shows w."""
    apart, shown = reals("t w")
    return [accepts(apart, shown), shown <= BEST, BEST <= OPT + E, OPT + apart + SLACK >= D]


@claim(
    "first-proof.guarantee",
    "proved",
    "If Ŵ(*) ≤ OPT + e, the winner of any valid certificate is within 3·OPT + 2e + σ of P.",
    control("a distance may be 2.1 times the error", accepts=lambda t, w: is_covered(t, 1.05 * w)),
    uses=("model.slack", "first-proof.exists"),
)
def _guarantee(record: Record, accepts: Any = is_covered) -> None:
    bound = 3 * OPT + bounds.factor_three_epsilon(E, SLACK)
    entails(record, "By the entry for *", covered(accepts=accepts), D <= bound)


@claim(
    "first-proof.exists",
    "proved",
    "A candidate j that has met all others has no spoiler whose bound is at least Ŵ(j). So the "
    "certificate of best-first, with which the search ends at the latest, is a proof.",
    control("the spoiler's bound is only half of Ŵ(j)", share=0.5),
    uses=("model.approximation",),
)
def _exists(record: Record, share: float = 1) -> None:
    apart, forward, backward, own, bound = reals("t w_ij w_ji W_j L_i")
    met = [apart <= forward + backward, forward <= own, backward <= bound, share * own <= bound]
    entails(record, "For a candidate i with the bound L", met, is_covered(apart, bound))
