"""What is claimed of ``min-loss-weight``."""

from verify.engine.theorem import Statement
from verify.methods.min_loss_weight.proof import least_loss_weight
from verify.templates.last_step import LastStep
from verify.templates.method import theorem
from verify.templates.wording import COST_IN_COQ, IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "min-loss-weight",
    Statement(
        title="Factor 3, by all pairs",
        labels=("tbl:results",),
        lemmas=SEMI_DISTANCES,
        paper=(
            "Its comparison table lists the minimum loss-weight estimate of Mahalanabis and "
            "Štefankovič (2008): factor 3 with probability 1 − 1/poly(n), from O(log n/ε²) "
            "samples and in time O(n²·log n/ε²)."
        ),
        ours=(
            "With probability 1 − δ, the answer is a candidate H with TV(P, H) ≤ 3·OPT + ε, where "
            "ε = 2e + σ. For ε ≤ 1, 4·ln(2n/δ)/ε² samples suffice. It takes n(n − 1)/2 queries "
            f"and all distances between candidates. {symbols()}"
        ),
        differences=(
            "We have not read the source, so the listing and the proof are ours.",
            "We state it for any δ, with explicit constants.",
        ),
        unproved={
            "guarantee": IN_COQ,
            "samples": SAMPLES_IN_COQ,
            "cost": COST_IN_COQ,
        },
        spec="spec/earlier.md#minimum-loss-weight",
        code=("hyposel_ref/algorithms/min_loss_weight.py",),
    ),
    LastStep(least_loss_weight, uses=("min-loss-weight.guarantee",), samples=4),
)
