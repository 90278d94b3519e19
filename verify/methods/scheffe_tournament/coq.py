"""The Coq theorem of ``scheffe-tournament``, and its agreement with the reference."""

from verify.templates.coq.agreement import agrees_without_coins
from verify.templates.coq.guarantee import WITH_ALL_SETS, Guarantee
from verify.templates.coq.theorem import guarantee_in_coq

guarantee_in_coq(
    "scheffe-tournament",
    Guarantee("ScheffeTournament", "on_all_sets 9 8", "on_all_sets 3 8", WITH_ALL_SETS),
)
agrees_without_coins("scheffe-tournament", "index (tournament n w)")
