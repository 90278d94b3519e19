"""What is claimed of ``seed``."""

from verify.engine.theorem import Statement
from verify.methods.seed.proof import bisected
from verify.templates.last_step import ALL, LastStep
from verify.templates.method import theorem
from verify.templates.wording import IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "seed",
    Statement(
        title="Factor 4, at a cost logarithmic in 1/δ",
        labels=("tbl:results",),
        lemmas=(*SEMI_DISTANCES, "thm:knownOPT", "claim:all-small", "claim:no-halt"),
        paper=(
            "Its comparison table lists the seed method of Aliakbarpour, Bun and Smith (2024): "
            "factor 4 with probability 1 − δ, from O(log(n/δ)/ε²) samples and in time "
            "Õ(n·log(n/δ)·log(1/δ)/ε²). The paper calls its algorithm for a known OPT a variant "
            "of that idea."
        ),
        ours=(
            "With probability 1 − δ, the answer is a candidate H with TV(P, H) ≤ 4·OPT + ε, where "
            "ε = 4e + 2σ. For ε ≤ 1, 24·ln(2n/δ)/ε² samples suffice. With probability 1 − δ it "
            "makes at most m·n·(⌈log₂ n⌉·(24·ln(n²/δ) + 2) + 1) queries, where m = ⌈log₂(1/e)⌉. "
            f"{symbols('n(n − 1)/δ')}"
        ),
        differences=(
            "We have no description of the authors' steps. This is our reconstruction: it bisects "
            "on the threshold of the algorithm for a known OPT.",
            "The bisection puts a factor log(1/ε) into the cost.",
        ),
        unproved={
            "guarantee": IN_COQ,
            "samples": SAMPLES_IN_COQ,
            "cost": (
                "Where the bound is below all pairs, only graphs that need few stages are run. No "
                "running time is proved."
            ),
        },
        spec="spec/reconstructions.md#seed",
        code=("hyposel_ref/algorithms/seed.py",),
    ),
    LastStep(bisected, ("seed.guarantee",), 24, sets=ALL),
)
