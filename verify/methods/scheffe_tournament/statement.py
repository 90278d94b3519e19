"""What is claimed of ``scheffe-tournament``."""

from verify.engine.theorem import Statement
from verify.methods.scheffe_tournament.proof import two_matches_away
from verify.templates.last_step import ALL, LastStep
from verify.templates.method import theorem

theorem(
    "scheffe-tournament",
    Statement(
        title="Factor 9, by most wins",
        paper="",
        ours="",
        unproved={"guarantee": "", "samples": "", "cost": ""},
        spec="spec/earlier.md",
        code=("hyposel_ref/algorithms/tournament.py",),
    ),
    LastStep(two_matches_away, ("scheffe-tournament.guarantee",), 96, ALL),
)
