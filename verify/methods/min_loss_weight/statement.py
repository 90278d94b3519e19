"""What is claimed of ``min-loss-weight``."""

from verify.engine.theorem import Statement
from verify.methods.min_loss_weight.proof import least_loss_weight
from verify.templates.last_step import LastStep
from verify.templates.method import theorem

theorem(
    "min-loss-weight",
    Statement(
        title="Factor 3, by all pairs",
        labels=("tbl:results",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/earlier.md",
        code=("hyposel_ref/algorithms/min_loss_weight.py",),
    ),
    LastStep(least_loss_weight, ("min-loss-weight.guarantee",), 4),
)
