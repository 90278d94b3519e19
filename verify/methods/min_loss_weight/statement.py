"""What is claimed of ``min-loss-weight``."""

from verify.methods.min_loss_weight.proof import least_loss_weight
from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep

theorem(
    "min-loss-weight",
    "Factor 3, by all pairs",
    LastStep(least_loss_weight, "min-loss-weight.guarantee", 4),
    "tbl:results",
)
