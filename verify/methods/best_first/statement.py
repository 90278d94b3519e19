"""What is claimed of ``best-first``."""

from verify.engine.theorem import Statement
from verify.templates.last_step import LastStep, unexposed
from verify.templates.method import theorem

theorem(
    "best-first",
    Statement(
        title="Factor 3, by the smallest max semi-distance",
        labels=("sec:prelim",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/best-first.md",
        code=("hyposel_ref/algorithms/best_first.py",),
    ),
    LastStep(unexposed, ("best-first.guarantee",), 4),
    correspondence=("best-first.exact", "best-first.certificate", "best-first.checker", "fit.*"),
)
