"""What is claimed of ``quantile``."""

from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep, unexposed

theorem(
    "quantile",
    "Factor 3, by quantiles",
    LastStep(unexposed, "quantile.guarantee", 4, needs_risk=True),
    "thm:fastselect",
)
