"""What is claimed of ``known-opt``."""

from verify.engine.theorem import Statement
from verify.methods.known_opt.proof import BEYOND_THE_BOUND, without_an_edge
from verify.templates.last_step import LastStep
from verify.templates.method import theorem

theorem(
    "known-opt",
    Statement(
        title="2·OPT + R in near-linear time",
        labels=("thm:knownOPT",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/known-opt.md",
        code=("hyposel_ref/algorithms/known_opt.py",),
    ),
    LastStep(without_an_edge, ("known-opt.guarantee",), 4, proviso=BEYOND_THE_BOUND),
)
