"""What is claimed of ``first-proof``."""

from verify.engine.theorem import Statement
from verify.methods.first_proof.proof import covered
from verify.templates.last_step import LastStep
from verify.templates.method import theorem

theorem(
    "first-proof",
    Statement(
        title="Factor 3, as soon as it is proved",
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/first-proof.md",
        code=("hyposel_ref/algorithms/first_proof.py",),
    ),
    LastStep(covered, ("first-proof.guarantee",), 4),
    correspondence=("first-proof.checker", "first-proof.floats"),
)
