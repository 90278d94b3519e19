"""What is claimed of ``weighted-quantiles``."""

from verify.engine.theorem import Statement
from verify.methods.weighted_quantiles.proof import LAST_STEP
from verify.templates.method import theorem

theorem(
    "weighted-quantiles",
    Statement(
        title="A factor below 3 on any domain",
        labels=("q:improper",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/weighted-quantiles.md",
        code=("hyposel_ref/algorithms/weighted_quantiles.py",),
    ),
    LAST_STEP,
    correspondence=(
        "weighted-quantiles.kernel",
        "weighted-quantiles.law",
        "weighted-quantiles.sampler",
    ),
)
