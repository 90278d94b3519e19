"""What is claimed of ``knockout``."""

from verify.engine.theorem import Statement
from verify.templates.method import theorem

theorem(
    "knockout",
    Statement(
        title="Factor 9, with no bound on ε",
        labels=("tbl:results",),
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/earlier.md",
        code=("hyposel_ref/algorithms/knockout.py",),
    ),
    None,
)
