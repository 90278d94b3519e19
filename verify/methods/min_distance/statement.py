"""What is claimed of ``min-distance``."""

from verify.engine.theorem import Statement
from verify.methods.min_distance.proof import least_on_all_sets
from verify.templates.last_step import ALL, LastStep
from verify.templates.method import theorem

theorem(
    "min-distance",
    Statement(
        title="Factor 3, by all Scheffé sets",
        labels=("tbl:results",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/earlier.md",
        code=("hyposel_ref/algorithms/min_distance.py",),
    ),
    LastStep(least_on_all_sets, ("min-distance.guarantee",), 6, ALL),
)
