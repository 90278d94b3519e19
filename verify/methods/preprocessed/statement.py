"""What is claimed of ``preprocessed``."""

from verify.methods.elimination.proof import eliminated
from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep

theorem(
    "preprocessed",
    "Factor 1 + 2/(1 − α), preprocessed",
    LastStep(
        eliminated,
        "elimination.guarantee preprocessed.diameter preprocessed.estimates",
        9,
        needs_risk=True,
        proviso=" and α ≤ 1/3",
    ),
    "cor:preprocessing",
    "preprocessed.densities",
)
