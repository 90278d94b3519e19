"""The Coq theorem of ``quantile``, and its agreement with the reference."""

from hyposel_ref.algorithms import quantile
from verify.coq_driver.coins import rational
from verify.methods.quantile import listing
from verify.templates.coq.agreement import Sampling, agrees_on_coins
from verify.templates.coq.guarantee import BY_COUNTING, WITH_COINS, Guarantee
from verify.templates.coq.reported_cost import reported_cost_in_coq
from verify.templates.coq.theorem import cost_in_coq, guarantee_in_coq, samples_in_coq

guarantee_in_coq(
    "quantile", Guarantee("Quantile", "with_coins 2", "with_coins 1", WITH_COINS, BY_COUNTING)
)
samples_in_coq("quantile")
cost_in_coq(
    "quantile",
    "cost",
    "For every oracle, the draws are well formed, and the queries exceed quantile_cost with "
    "probability at most (δ/8)².",
    "(delta / 8) ^ 2",
    "(delta / 8) ^ 3",
)
cost_in_coq(
    "quantile", "rate", "quantile_cost is at most 384·n·ln²(8n/δ)/δ².", "/ delta ^ 2", "/ delta"
)
reported_cost_in_coq(
    "quantile", ("(quantile_cost (INR n) (delta / 8))", lambda s: listing.cost(s.n, s.risk, s.lib))
)
agrees_on_coins(
    "quantile",
    Sampling(
        lambda s, first: f"(@quantile {first} {rational(s.risk)}) index",
        [(quantile, "quantile_draws")],
        [1, 2**-4, 2**-5, 2**-7],
    ),
)
