"""What is claimed of ``mixture-lp``."""

from verify.engine.theorem import Statement
from verify.methods.mixture_lp.proof import programmed
from verify.templates.last_step import LastStep
from verify.templates.method import theorem

theorem(
    "mixture-lp",
    Statement(
        title="A mixture with the factor it proves",
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/mixture.md",
        code=("hyposel_ref/algorithms/mixture_lp.py",),
    ),
    LastStep(programmed, ("mixture-lp.guarantee",), 4, has_ratio=True),
    correspondence=("mixture-lp.optimal", "mixture.weights"),
)
