"""The Coq theorem of ``seed``, and its agreement with the reference."""

from hyposel_ref.algorithms import known_opt
from verify.coq_driver.coins import rational
from verify.templates.coq.agreement import Sampling, agrees_on_coins
from verify.templates.coq.guarantee import WITH_ALL_SETS, Guarantee
from verify.templates.coq.theorem import guarantee_in_coq, samples_in_coq

guarantee_in_coq(
    "seed",
    Guarantee(
        "Seed", "on_all_sets 4 4", "on_all_sets 3 4", WITH_ALL_SETS | {"delta": lambda s: s.delta}
    ),
)
samples_in_coq("seed")
agrees_on_coins(
    "seed",
    Sampling(
        lambda s, first: f"(@seed {first} {rational(s.error)} {rational(s.delta)}) index",
        [(known_opt, "stage_draws")],
        [1, 2**-4, 2**-6, 2**-8],
    ),
)
