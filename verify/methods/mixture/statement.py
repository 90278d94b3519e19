"""What is claimed of ``mixture``."""

from verify.engine.theorem import Statement
from verify.methods.mixture.proof import mixed
from verify.templates.last_step import LastStep
from verify.templates.method import theorem

theorem(
    "mixture",
    Statement(
        title="Factor 3 − 2/n, by a mixture",
        labels=("thm:ev_ub",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/mixture.md",
        code=("hyposel_ref/algorithms/mixture.py",),
    ),
    LastStep(mixed, ("mixture.guarantee",), 4),
    correspondence=("mixture.weights",),
)
