"""What is claimed of ``ladder``."""

from verify.methods.known_opt.proof import BEYOND_THE_BOUND, without_an_edge
from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep

theorem(
    "ladder",
    "2·OPT + R in about n/δ queries",
    LastStep(without_an_edge, "ladder.guarantee", 4, needs_risk=True, proviso=BEYOND_THE_BOUND),
    "tbl:results",
)
