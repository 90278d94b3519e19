"""What is claimed of ``known-opt``."""

from verify.methods.known_opt.proof import BEYOND_THE_BOUND, without_an_edge
from verify.templates.guarantee import theorem
from verify.templates.last_step import LastStep

theorem(
    "known-opt",
    "2·OPT + R in near-linear time",
    LastStep(without_an_edge, "known-opt.guarantee", 4, proviso=BEYOND_THE_BOUND),
    "thm:knownOPT",
)
