"""What is claimed of ``quantile``."""

from verify.engine.theorem import Statement
from verify.templates.last_step import LastStep, unexposed
from verify.templates.method import theorem
from verify.templates.wording import COST_IN_COQ, IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "quantile",
    Statement(
        title="Factor 3, by quantiles",
        labels=("thm:fastselect",),
        lemmas=(*SEMI_DISTANCES, "sec:quantile", "algo:fastselect"),
        paper=(
            "For δ > 1/n, the algorithm of the appendix finds a candidate H with TV(P, H) ≤ 3·OPT "
            "+ O(ε), with probability 1 − O(δ), from O(log n/ε²) samples and in time O(n·log² "
            "n/(ε²δ²)). It assumes that all semi-distances differ."
        ),
        ours=(
            "With probability 1 − δ, the answer is a candidate H with TV(P, H) ≤ 3·OPT + ε, where "
            "ε = 2e + σ. For ε ≤ 1, 4·ln(2n/δ)/ε² samples suffice. Let η = δ/8 and m = "
            "⌈6·ln(n/η)/η⌉. For every oracle, with probability 1 − η², it makes at most "
            "n(m + 1)·max(0, ⌈ln(n/m)/η⌉) + nm queries, which is at most 384n·ln²(8n/δ)/δ². "
            f"{symbols('4(n − 1)/δ')}"
        ),
        differences=(
            "The printed listing does not stop. We run and prove the repaired one.",
            "Our guarantee holds for every δ and with ties, and all constants are explicit.",
            "The paper's proof gives log³ n in the time, where its statement has log² n. Our "
            "bound agrees with the proof.",
            "The paper states its time outright. Our bound holds with probability 1 − η².",
            "The bound on queries is above all pairs at every n that the reference accepts, which "
            "is up to 10,000.",
        ),
        unproved={
            "guarantee": IN_COQ,
            "samples": SAMPLES_IN_COQ,
            "cost": f"{COST_IN_COQ} The bound is not shown to be tight.",
        },
        spec="spec/quantile.md",
        code=("hyposel_ref/algorithms/quantile.py",),
    ),
    LastStep(unexposed, ("quantile.guarantee",), 4, needs_risk=True),
)
