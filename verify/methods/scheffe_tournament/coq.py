"""The Coq theorem of ``scheffe-tournament``, and its agreement with the reference."""

from verify.templates.coq.agreement import agrees_without_coins
from verify.templates.coq.guarantee import WITH_ALL_SETS, Guarantee
from verify.templates.coq.reported_cost import reported_counts_in_coq
from verify.templates.coq.theorem import cost_in_coq, guarantee_in_coq, samples_in_coq

guarantee_in_coq(
    "scheffe-tournament",
    Guarantee("ScheffeTournament", "on_all_sets 9 8", "on_all_sets 3 8", WITH_ALL_SETS),
)
samples_in_coq("scheffe-tournament")
cost_in_coq(
    "scheffe-tournament",
    "cost",
    "For every oracle, it makes at most n(n − 1)/2 queries, and asks for no distance.",
    "(pair_count n)",
    "(INR n)",
)
reported_counts_in_coq("scheffe-tournament", "(pair_count n)", "0")
agrees_without_coins("scheffe-tournament", "tournament n", "index")
