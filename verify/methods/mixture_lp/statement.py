"""What is claimed of ``mixture-lp``."""

from verify.methods.mixture_lp.proof import programmed
from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep

theorem(
    "mixture-lp",
    "A mixture with the factor it proves",
    LastStep(programmed, "mixture-lp.guarantee", 4, has_ratio=True),
    ties="mixture-lp.optimal mixture.weights",
)
