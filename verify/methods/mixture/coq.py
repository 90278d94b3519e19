"""The Coq theorem of ``mixture``, and its agreement with the reference."""

from verify.templates.coq.agreement import agrees_without_coins
from verify.templates.coq.guarantee import FACTOR_TWO, WITH_OWN_SETS, Guarantee
from verify.templates.coq.theorem import guarantee_in_coq

guarantee_in_coq("mixture", Guarantee("Mixture", "of_mixture", FACTOR_TWO, WITH_OWN_SETS))


agrees_without_coins("mixture", "map (mixture n w) (below n)", wrong="mixture-lp")
