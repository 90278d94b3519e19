"""What is claimed of ``first-proof``."""

from verify.methods.first_proof.proof import covered
from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep

theorem(
    "first-proof",
    "Factor 3, as soon as it is proved",
    LastStep(covered, "first-proof.guarantee", 4),
    ties="first-proof.checker first-proof.floats",
)
