"""What is claimed of ``sliding-quantile``."""

from verify.engine.theorem import Statement
from verify.templates.last_step import LastStep, unexposed
from verify.templates.method import theorem
from verify.templates.wording import COST_IN_COQ, IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "sliding-quantile",
    Statement(
        title="Factor 3 from O(n·log² n/δ) queries",
        labels=(),
        lemmas=SEMI_DISTANCES,
        paper=(
            "The paper does not have this method. It is the algorithm of its appendix, with one "
            "sample of the survivors that all candidates and rounds share."
        ),
        ours=(
            "With probability 1 − δ, the answer is a candidate H with TV(P, H) ≤ 3·OPT + ε, where "
            "ε = 2e + σ. For ε ≤ 1, 4·ln(2n/δ)/ε² samples suffice. Let K = ⌈log₂ 2n²⌉ and m = "
            "⌈2(K − 1)/δ⌉. For any semi-distances, the expected number of queries is at most "
            "n(2m + 1) + n(1 + 1/K)(1 + 3m·log₂(n/m)), or n² if n ≤ m. That is at most "
            "16n·log₂² n/δ. A run exceeds the bound by more than kn(1 + 1/K) with probability at "
            f"most 1/2^k. {symbols('4(n − 1)/δ')}"
        ),
        differences=(
            "The paper's appendix has 1/δ² where this has 1/δ.",
            "At δ = 0.05 the bound is below all pairs only from n = 44,629.",
        ),
        unproved={
            "guarantee": IN_COQ,
            "samples": SAMPLES_IN_COQ,
            "cost": f"{COST_IN_COQ} With n ≤ m it runs best-first, which makes no more.",
        },
        spec="spec/sliding-quantile.md",
        code=("hyposel_ref/algorithms/sliding_quantile.py", "hyposel_ref/methods/sliding.py"),
    ),
    LastStep(unexposed, ("sliding-quantile.guarantee",), 4, needs_risk=True),
)
