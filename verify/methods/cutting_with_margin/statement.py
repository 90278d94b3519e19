"""What is claimed of ``cutting-with-margin``."""

from verify.engine.theorem import Statement
from verify.methods.cutting_with_margin.proof import LAST_STEP
from verify.templates.method import theorem
from verify.templates.wording import NOT_IN_COQ, SAMPLES, SLACK

theorem(
    "cutting-with-margin",
    Statement(
        title="Factor 2 by cutting with margin",
        labels=("tbl:results",),
        paper=(
            "Its comparison table lists the cutting-with-margin method of Bousquet, Braverman, "
            "Efremenko, Kol and Moran (2021): an improper answer with factor 2 and probability 1 "
            "− 1/poly(n), from Õ(log n/ε²) samples and in time poly(|X|, n) on a finite domain X."
        ),
        ours=(
            "With probability 1 − δ, the answer is a distribution Q on the table's outcomes with "
            "TV(P, Q) ≤ 2·OPT + ε, where ε = μ + σ. For s samples and A = 1 + 8·ln n, the margin "
            "is μ = (A·(1 + 2·ln(√(As)/δ))/s)^(1/4). For ε ≤ 1, 3A·ln(2A/(δε²))/ε⁴ samples "
            "suffice, if that is at most 10¹². It makes at most 1 + 128·ln n/μ² cuts, each with "
            f"two convex programs. {SLACK}"
        ),
        differences=(
            "We have not read the source. This is our reconstruction from a second-hand outline, "
            "with our own constants and proof, and it has had no outside review.",
            "Our samples grow like 1/ε⁴, not 1/ε², since the authors' refinement is not in it.",
            "We state it for any δ, with explicit constants.",
        ),
        unproved={
            "guarantee": (
                f"{NOT_IN_COQ} The properties of a round are enumerated only on small tables, and "
                "ε does not count the rounding within rounds."
            ),
            "samples": SAMPLES,
            "cost": (
                "Rounds and cuts are counted in test runs. The work of the solvers is not bounded."
            ),
        },
        spec="spec/cutting.md",
        code=("hyposel_ref/algorithms/cutting.py",),
    ),
    LAST_STEP,
    correspondence=("improper.round",),
    test_samples=10**7,
)
