"""What is claimed of ``seed``."""

from verify.engine.theorem import Statement
from verify.methods.seed.proof import bisected
from verify.templates.last_step import ALL, LastStep
from verify.templates.method import theorem

theorem(
    "seed",
    Statement(
        title="Factor 4, at a cost logarithmic in 1/δ",
        labels=("tbl:results",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/reconstructions.md",
        code=("hyposel_ref/algorithms/seed.py",),
    ),
    LastStep(bisected, ("seed.guarantee",), 24, sets=ALL),
)
