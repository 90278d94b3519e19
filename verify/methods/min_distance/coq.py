"""The Coq theorem of ``min-distance``, and its agreement with the reference."""

from verify.templates.coq.agreement import agrees_without_coins
from verify.templates.coq.guarantee import WITH_ALL_SETS, Guarantee
from verify.templates.coq.theorem import guarantee_in_coq, samples_in_coq

guarantee_in_coq(
    "min-distance", Guarantee("MinDistance", "on_all_sets 3 2", "on_all_sets 3 1", WITH_ALL_SETS)
)
samples_in_coq("min-distance")
agrees_without_coins("min-distance", "index (min_distance n (table_gaps d H p))")
