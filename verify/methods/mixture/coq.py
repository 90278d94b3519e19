"""The Coq theorem of ``mixture``, and its agreement with the reference."""

from verify.templates.coq.agreement import agrees_without_coins
from verify.templates.coq.guarantee import FACTOR_TWO, WITH_OWN_SETS, Guarantee
from verify.templates.coq.reported_cost import reported_counts_in_coq
from verify.templates.coq.theorem import cost_in_coq, guarantee_in_coq, samples_in_coq

guarantee_in_coq("mixture", Guarantee("Mixture", "of_mixture", FACTOR_TWO, WITH_OWN_SETS))
samples_in_coq("mixture")
cost_in_coq(
    "mixture",
    "cost",
    "For every oracle, it makes at most n(n − 1)/2 queries, and asks for no distance.",
    "(pair_count n)",
    "(INR n)",
)
reported_counts_in_coq("mixture", "(pair_count n)", "0")
agrees_without_coins("mixture", "mixture n", "fun q => map q (below n)", wrong="mixture-lp")
