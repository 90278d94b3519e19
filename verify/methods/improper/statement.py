"""What is claimed of ``improper``."""

from verify.methods.improper.proof import near_the_quantiles
from verify.templates.guarantee import theorem
from verify.templates.last_step import FEW_ROUNDS, LastStep

theorem(
    "improper",
    "Factor 2 on a finite domain",
    LastStep(near_the_quantiles, "improper.guarantee", 8, None, True, proviso=FEW_ROUNDS),
    ties="improper.kernel",
)
