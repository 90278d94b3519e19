"""What is claimed of ``weighted-medians``."""

from verify.engine.theorem import Statement
from verify.methods.weighted_medians.proof import near_the_medians
from verify.templates.last_step import FEW_ROUNDS, LastStep
from verify.templates.method import theorem

theorem(
    "weighted-medians",
    Statement(
        title="Factor 3 in linear time",
        labels=("q:proper",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/weighted.md",
        code=("hyposel_ref/algorithms/weighted_medians.py",),
    ),
    LastStep(
        near_the_medians, ("weighted-medians.guarantee",), 600, None, True, proviso=FEW_ROUNDS
    ),
    correspondence=("weighted-medians.kernel",),
)
