"""What is claimed of ``weighted-medians``."""

from verify.engine.theorem import Statement
from verify.methods.weighted_medians.proof import near_the_medians
from verify.templates.last_step import FEW_ROUNDS, LastStep
from verify.templates.method import theorem
from verify.templates.wording import IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, SLACK

theorem(
    "weighted-medians",
    Statement(
        title="Factor 3 in linear time",
        labels=("q:proper",),
        lemmas=SEMI_DISTANCES,
        paper=(
            "It asks, and leaves open, whether a proper algorithm can reach factor 3 from "
            "O(log(n/δ)/ε²) samples in time Õ(n·log(1/δ)/ε²). The method is Algorithm 1 of "
            "Liang-Yu Zou's preprint Hypothesis Selection via Weighted Medians (2026), which "
            "answers that question."
        ),
        ours=(
            "With probability 1 − δ, the answer is a candidate H with TV(P, H) ≤ 3·OPT + ε. For s "
            "samples and T = min(s, 10⁷) ≥ 4·ln n rounds, ε = 10·√(ln n/T) + 14·√(ln(3/δ)/(2T)) + "
            "4·√(ln(3n/δ)/(2T)) + σ. For ε ≤ 1, 600·ln(2n/δ)/ε² samples suffice, if that is at "
            "most 10⁷. A run uses T samples, T draws and 2nT densities, and a round takes O(n) "
            f"work. {SLACK}"
        ),
        differences=(
            "The paper states a question, and we state a theorem, which is Zou's.",
            "We tune the step size to T and take one union bound more tightly, so our constants "
            "differ from the preprint's.",
        ),
        unproved={
            "guarantee": (
                f"{IN_COQ} Coq leaves out the shuffle and the compiled rounds, and ε does not "
                "count the rounding within rounds."
            ),
            "samples": (
                f"{SAMPLES_IN_COQ} Coq's model plays a round for every sample, and the reference "
                "stops at 10⁷."
            ),
            "cost": (
                "Coq counts the samples, draws and densities of its model, and not the arithmetic "
                "on them. It is only tested that the plain rounds use as many. On sample-and-density "
                "candidates the reference draws ahead, so it may make 2T draws and evaluate 3nT "
                "densities; that bound is only tested."
            ),
        },
        spec="spec/weighted.md#weighted-medians",
        code=("hyposel_ref/algorithms/weighted_medians.py",),
    ),
    LastStep(
        near_the_medians, ("weighted-medians.guarantee",), 600, None, True, proviso=FEW_ROUNDS
    ),
    correspondence=("weighted-medians.kernel",),
)
