"""What is claimed of ``weighted-quantiles``."""

from verify.methods.weighted_quantiles.proof import LAST_STEP
from verify.templates.guarantee import theorem

theorem(
    "weighted-quantiles",
    "A factor below 3 on any domain",
    LAST_STEP,
    "q:improper",
    "weighted-quantiles.kernel weighted-quantiles.law weighted-quantiles.sampler",
)
