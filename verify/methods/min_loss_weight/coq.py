"""The Coq theorem of ``min-loss-weight``, and its agreement with the reference."""

from verify.templates.coq.agreement import agrees_without_coins
from verify.templates.coq.guarantee import FACTOR_TWO, WITH_OWN_SETS, Guarantee
from verify.templates.coq.theorem import guarantee_in_coq

guarantee_in_coq(
    "min-loss-weight", Guarantee("MinLossWeight", "on_own_sets", FACTOR_TWO, WITH_OWN_SETS)
)
agrees_without_coins("min-loss-weight", "index (min_loss_weight n w distance)")
