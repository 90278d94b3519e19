"""What is claimed of ``approx-min-distance``."""

from verify.engine.theorem import Statement
from verify.methods.approx_min_distance.proof import NAME, not_lifted_by_the_best
from verify.templates.last_step import LastStep
from verify.templates.method import theorem

theorem(
    "approx-min-distance",
    Statement(
        title="Factor 3, by buckets and prompters",
        labels=("tbl:results",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/reconstructions.md",
        code=("hyposel_ref/algorithms/approx_min_distance.py",),
    ),
    LastStep(not_lifted_by_the_best, (f"{NAME}.guarantee",), 9, needs_risk=True),
    correspondence=(f"{NAME}.rounds",),
)
