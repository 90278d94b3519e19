"""What is claimed of ``preprocessed``."""

from verify.engine.theorem import Statement
from verify.methods.elimination.proof import eliminated
from verify.templates.last_step import LastStep
from verify.templates.method import theorem

theorem(
    "preprocessed",
    Statement(
        title="Factor 1 + 2/(1 − α), preprocessed",
        labels=("cor:preprocessing",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/preprocessing.md",
        code=("hyposel_ref/algorithms/preprocessed/",),
    ),
    LastStep(
        eliminated,
        ("elimination.guarantee", "preprocessed.diameter", "preprocessed.estimates"),
        9,
        needs_risk=True,
        proviso=" and α ≤ 1/3",
    ),
    correspondence=("preprocessed.densities",),
)
