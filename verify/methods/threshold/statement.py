"""What is claimed of ``threshold``."""

from verify.engine.theorem import Statement
from verify.methods.threshold.proof import searched
from verify.templates.last_step import LastStep
from verify.templates.method import theorem

theorem(
    "threshold",
    Statement(
        title="Factor 3 in near-linear time",
        labels=("thm:fast",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/threshold.md",
        code=("hyposel_ref/algorithms/threshold/",),
    ),
    LastStep(searched, ("threshold.guarantee",), 9, needs_risk=True),
)
