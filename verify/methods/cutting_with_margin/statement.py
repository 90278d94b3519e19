"""What is claimed of ``cutting-with-margin``."""

from verify.engine.theorem import Statement
from verify.methods.cutting_with_margin.proof import LAST_STEP
from verify.templates.method import theorem

theorem(
    "cutting-with-margin",
    Statement(
        title="Factor 2 by cutting with margin",
        labels=("tbl:results",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/cutting.md",
        code=("hyposel_ref/algorithms/cutting.py",),
    ),
    LAST_STEP,
    correspondence=("improper.round",),
    test_samples=10**7,
)
