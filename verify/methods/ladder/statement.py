"""What is claimed of ``ladder``."""

from verify.engine.theorem import Statement
from verify.methods.known_opt.proof import BEYOND_THE_BOUND, without_an_edge
from verify.templates.last_step import LastStep
from verify.templates.method import theorem

theorem(
    "ladder",
    Statement(
        title="2·OPT + R in about n/δ queries",
        labels=("tbl:results",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/known-opt.md",
        code=("hyposel_ref/algorithms/ladder.py",),
    ),
    LastStep(without_an_edge, ("ladder.guarantee",), 4, needs_risk=True, proviso=BEYOND_THE_BOUND),
)
