"""The Coq theorem of ``threshold``, and its agreement with the reference."""

from hyposel_ref.algorithms.threshold import degrees, level_sets
from verify.coq_driver.coins import rational
from verify.templates.coq.agreement import Sampling, agrees_on_coins
from verify.templates.coq.guarantee import BY_COUNTING, WITH_COINS, Guarantee
from verify.templates.coq.theorem import guarantee_in_coq

guarantee_in_coq(
    "threshold", Guarantee("Threshold", "with_coins 3", "with_coins 2", WITH_COINS, BY_COUNTING)
)
agrees_on_coins(
    "threshold",
    Sampling(
        lambda s, first: f"(@threshold {first} {rational(s.error)} {rational(s.risk)}) index",
        [(degrees, "degree_trials"), (level_sets, "level_draws")],
        [1, 2**-6, 2**-9, 2**-12, 2**-15, 2**-18],
    ),
)
