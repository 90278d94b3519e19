"""What is claimed of ``weighted-medians``."""

from verify.methods.weighted_medians.proof import near_the_medians
from verify.templates.guarantee import theorem
from verify.templates.last_step import FEW_ROUNDS, LastStep

theorem(
    "weighted-medians",
    "Factor 3 in linear time",
    LastStep(near_the_medians, "weighted-medians.guarantee", 600, None, True, proviso=FEW_ROUNDS),
    "q:proper",
    ties="weighted-medians.kernel",
)
