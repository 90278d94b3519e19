"""The Coq theorem of ``ladder``, and its agreement with the reference."""

from hyposel_ref.algorithms import ladder
from hyposel_ref.methods.interface import Setting
from verify.coq_driver.coins import rational
from verify.methods.known_opt.coq import scans_of_the_check
from verify.templates.coq.agreement import Sampling, agrees_on_coins
from verify.templates.coq.guarantee import MASSES, VALID, WITH_COINS, Guarantee
from verify.templates.coq.theorem import guarantee_in_coq, samples_in_coq

guarantee_in_coq(
    "ladder",
    Guarantee(
        "Ladder",
        "bound_with_coins bound",
        "bound_with_coins 0",
        WITH_COINS,
        given=f"{MASSES} (cap : _) (bound : R) (scans : _) {VALID} (B : OPT <= bound)",
    ),
)
samples_in_coq("ladder", "bound_with_coins 0")


def _ladder_call(s: Setting, first: str) -> str:
    given = " ".join(map(rational, (s.opt_bound, s.error, s.risk)))
    return f"(@ladder {first} {ladder.MAX_BATCH} {given} {scans_of_the_check(s)}) maybe"


agrees_on_coins("ladder", Sampling(_ladder_call, [(ladder, "ladder_steps")], [1], cases=30))
