"""The Coq theorem of ``approx-min-distance``, and its agreement with the reference."""

from math import ceil

from hyposel_ref.algorithms import approx_min_distance as shipped
from hyposel_ref.methods.interface import Setting
from verify.coq_driver.coins import rational
from verify.methods.approx_min_distance.proof import NAME
from verify.templates.coq.agreement import Sampling, agrees_on_coins
from verify.templates.coq.guarantee import BY_COUNTING, MASSES, VALID, Guarantee, with_error
from verify.templates.coq.theorem import guarantee_in_coq, samples_in_coq

guarantee_in_coq(
    NAME,
    Guarantee(
        "ApproxMinDistance",
        "of_buckets",
        "(with_coins 3)",
        with_error(part="(1 / 3)") | {"2 / 3 * left_of delta": lambda s: s.risk},
        BY_COUNTING,
        given=f"{MASSES} (batch : R) (patience : nat) {VALID}",
    ),
)
samples_in_coq(NAME)


def _call(s: Setting, first: str) -> str:
    given = " ".join(map(rational, (s.error, s.risk, shipped.BATCH)))
    return f"(@approx_min_distance {first} {given} {ceil(shipped.PATIENCE * s.n**2)}) index"


agrees_on_coins(
    NAME,
    Sampling(
        _call,
        [(shipped, "bucket_draws")],
        [1, 2**-4, 2**-5, 2**-7],
        limits=((shipped, "BATCH", 20), (shipped, "PATIENCE", 1 / 2)),
    ),
)
