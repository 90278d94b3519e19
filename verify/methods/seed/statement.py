"""What is claimed of ``seed``."""

from verify.methods.seed.proof import bisected
from verify.templates.guarantee import theorem
from verify.templates.last_step import ALL, LastStep

theorem(
    "seed",
    "Factor 4, at a cost logarithmic in 1/δ",
    LastStep(bisected, "seed.guarantee", 24, sets=ALL),
    "tbl:results",
)
