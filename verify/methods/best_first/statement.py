"""What is claimed of ``best-first``."""

from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep, unexposed

theorem(
    "best-first",
    "Factor 3, by the smallest max semi-distance",
    LastStep(unexposed, "best-first.guarantee", 4),
    "sec:prelim",
    ties="best-first.exact best-first.certificate best-first.checker fit.",
)
