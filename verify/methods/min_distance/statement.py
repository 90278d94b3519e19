"""What is claimed of ``min-distance``."""

from verify.methods.min_distance.proof import least_on_all_sets
from verify.templates.guarantee import theorem
from verify.templates.last_step import ALL, LastStep

theorem(
    "min-distance",
    "Factor 3, by all Scheffé sets",
    LastStep(least_on_all_sets, "min-distance.guarantee", 6, ALL),
    "tbl:results",
)
