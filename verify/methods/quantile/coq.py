"""The Coq theorem of ``quantile``, and its agreement with the reference."""

from hyposel_ref.algorithms import quantile
from verify.coq_driver.coins import rational
from verify.templates.coq.agreement import Sampling, agrees_on_coins
from verify.templates.coq.guarantee import BY_COUNTING, WITH_COINS, Guarantee
from verify.templates.coq.theorem import guarantee_in_coq

guarantee_in_coq(
    "quantile", Guarantee("Quantile", "with_coins 2", "with_coins 1", WITH_COINS, BY_COUNTING)
)
agrees_on_coins(
    "quantile",
    Sampling(
        lambda s, first: f"(@quantile {first} {rational(s.risk)}) index",
        [(quantile, "quantile_draws")],
        [1, 2**-4, 2**-5, 2**-7],
    ),
)
