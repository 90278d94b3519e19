"""What is claimed of ``quantile``."""

from verify.engine.theorem import Statement
from verify.templates.last_step import LastStep, unexposed
from verify.templates.method import theorem

theorem(
    "quantile",
    Statement(
        title="Factor 3, by quantiles",
        labels=("thm:fastselect",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/quantile.md",
        code=("hyposel_ref/algorithms/quantile.py",),
    ),
    LastStep(unexposed, ("quantile.guarantee",), 4, needs_risk=True),
)
