"""The Coq theorem of ``min-loss-weight``, and its agreement with the reference."""

from verify.templates.coq.agreement import agrees_without_coins
from verify.templates.coq.guarantee import FACTOR_TWO, WITH_OWN_SETS, Guarantee
from verify.templates.coq.reported_cost import reported_counts_in_coq
from verify.templates.coq.theorem import cost_in_coq, guarantee_in_coq, samples_in_coq

guarantee_in_coq(
    "min-loss-weight", Guarantee("MinLossWeight", "on_own_sets", FACTOR_TWO, WITH_OWN_SETS)
)
samples_in_coq("min-loss-weight")
cost_in_coq(
    "min-loss-weight",
    "cost",
    "For every oracle, it asks at most n(n − 1)/2 queries and as many distances.",
    "(pair_count n)",
    "(INR n)",
)
reported_counts_in_coq("min-loss-weight", "(pair_count n)", "(pair_count n)")
agrees_without_coins("min-loss-weight", "min_loss_weight n", "index")
