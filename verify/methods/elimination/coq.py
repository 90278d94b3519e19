"""The Coq theorem of ``elimination``, and its agreement with the reference."""

from verify.templates.coq.agreement import agrees_without_coins
from verify.templates.coq.guarantee import FACTOR_TWO, WITH_OWN_SETS, Guarantee
from verify.templates.coq.theorem import guarantee_in_coq

guarantee_in_coq("elimination", Guarantee("Elimination", "on_own_sets", FACTOR_TWO, WITH_OWN_SETS))
agrees_without_coins("elimination", "index (elimination n w distance)")
