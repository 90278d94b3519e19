"""The Coq theorem of ``elimination``, and its agreement with the reference."""

from verify.templates.coq.agreement import agrees_without_coins
from verify.templates.coq.guarantee import FACTOR_TWO, WITH_OWN_SETS, Guarantee
from verify.templates.coq.reported_cost import reported_counts_in_coq
from verify.templates.coq.theorem import cost_in_coq, guarantee_in_coq, samples_in_coq

guarantee_in_coq("elimination", Guarantee("Elimination", "on_own_sets", FACTOR_TWO, WITH_OWN_SETS))
samples_in_coq("elimination")
cost_in_coq(
    "elimination",
    "cost",
    "For every oracle, it asks at most n − 1 queries and n(n − 1)/2 distances.",
    "(n - 1)",
    "(n - 2)",
)
reported_counts_in_coq("elimination", "(INR (n - 1))", "(pair_count n)")
agrees_without_coins("elimination", "elimination n", "index")
