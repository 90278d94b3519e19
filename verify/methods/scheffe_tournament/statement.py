"""What is claimed of ``scheffe-tournament``."""

from verify.engine.theorem import Statement
from verify.methods.scheffe_tournament.proof import two_matches_away
from verify.templates.last_step import ALL, LastStep
from verify.templates.method import theorem
from verify.templates.wording import COST_IN_COQ, IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "scheffe-tournament",
    Statement(
        title="Factor 9, by most wins",
        lemmas=SEMI_DISTANCES,
        paper=(
            "The method is not in the paper or its table. It is the classical tournament, after "
            "Devroye and Lugosi (2001), from whom the paper takes Scheffé sets. We have not read "
            "that source, so the listing and the proof are ours."
        ),
        ours=(
            "Every pair plays a match, and a candidate with most wins is returned. With "
            "probability 1 − δ, that candidate H has TV(P, H) ≤ 9·OPT + ε, where ε = 8e + 4σ. For "
            "ε ≤ 1, 96·ln(2n/δ)/ε² samples suffice. It makes n(n − 1)/2 queries. "
            f"{symbols('n(n − 1)/δ')}"
        ),
        unproved={
            "guarantee": IN_COQ,
            "samples": SAMPLES_IN_COQ,
            "cost": COST_IN_COQ,
        },
        spec="spec/earlier.md#scheffé-tournament",
        code=("hyposel_ref/algorithms/tournament.py",),
    ),
    LastStep(two_matches_away, ("scheffe-tournament.guarantee",), 96, ALL),
)
