"""What is claimed of ``elimination``."""

from verify.methods.elimination.proof import eliminated
from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep

theorem(
    "elimination",
    "Factor 3 in n − 1 queries",
    LastStep(lambda _: eliminated(alpha=0), "elimination.guarantee", 4),
    "algo:mahalanabis",
    ties="elimination.order",
)
