"""What is claimed of ``improper``."""

from verify.engine.theorem import Statement
from verify.methods.improper.proof import near_the_quantiles
from verify.templates.last_step import FEW_ROUNDS, LastStep
from verify.templates.method import theorem

theorem(
    "improper",
    Statement(
        title="Factor 2 on a finite domain",
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/weighted.md",
        code=("hyposel_ref/algorithms/improper.py",),
    ),
    LastStep(near_the_quantiles, ("improper.guarantee",), 8, None, True, proviso=FEW_ROUNDS),
    correspondence=("improper.kernel",),
)
