"""What is claimed of ``approx-min-distance``."""

from verify.methods.approx_min_distance.proof import NAME, not_lifted_by_the_best
from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep

theorem(
    NAME,
    "Factor 3, by buckets and prompters",
    LastStep(not_lifted_by_the_best, f"{NAME}.guarantee", 9, needs_risk=True),
    "tbl:results",
    ties=f"{NAME}.rounds",
)
