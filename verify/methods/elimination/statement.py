"""What is claimed of ``elimination``."""

from verify.engine.theorem import Statement
from verify.methods.elimination.proof import eliminated
from verify.templates.last_step import LastStep
from verify.templates.method import theorem

theorem(
    "elimination",
    Statement(
        title="Factor 3 in n − 1 queries",
        labels=("algo:mahalanabis",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/preprocessing.md",
        code=("hyposel_ref/algorithms/elimination.py",),
    ),
    LastStep(lambda _: eliminated(alpha=0), ("elimination.guarantee",), 4),
    correspondence=("elimination.order",),
)
