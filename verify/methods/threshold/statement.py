"""What is claimed of ``threshold``."""

from verify.methods.threshold.proof import searched
from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep

theorem(
    "threshold",
    "Factor 3 in near-linear time",
    LastStep(searched, "threshold.guarantee", 9, needs_risk=True),
    "thm:fast",
)
