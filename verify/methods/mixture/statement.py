"""What is claimed of ``mixture``."""

from verify.methods.mixture.proof import mixed
from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep

theorem(
    "mixture",
    "Factor 3 − 2/n, by a mixture",
    LastStep(mixed, "mixture.guarantee", 4),
    "thm:ev_ub",
    ties="mixture.weights",
)
