"""What is claimed of ``known-opt``."""

from verify.engine.theorem import Statement
from verify.methods.known_opt.proof import BEYOND_THE_BOUND, without_an_edge
from verify.templates.last_step import LastStep
from verify.templates.method import theorem
from verify.templates.wording import COST_IN_COQ, IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "known-opt",
    Statement(
        title="2·OPT + R in near-linear time",
        labels=("thm:knownOPT",),
        lemmas=(*SEMI_DISTANCES, "sec:knownopt", "claim:all-small", "claim:no-halt"),
        paper=(
            "Given R with OPT ≤ R ≤ 1, some algorithm finds a candidate H with TV(P, H) ≤ 2·OPT + "
            "R + ε, with probability 1 − δ, from O(log(n/δ)/ε²) samples and in time "
            "O(n·log³(n/δ)/ε²)."
        ),
        ours=(
            "With probability 1 − δ, given R ≥ OPT, the answer is a candidate H with TV(P, H) ≤ "
            "2·OPT + R + ε, where ε = 2e + σ; the reported epsilon is R + ε. For ε ≤ 1, "
            "4·ln(2n/δ)/ε² samples suffice. For every oracle and every R, with probability "
            "1 − δ, it makes at most n·⌈log₂ n⌉·(24ℓ + 2) + 2n·⌈12ℓ·log₂ n⌉ queries, where ℓ = "
            f"ln(n²/δ). That is at most 78nℓ·log₂ n. {symbols()}"
        ),
        differences=(
            "The method's own coins affect only its cost. So all of δ goes to the sampling error, "
            "where the paper gives it a third.",
            "The paper states its time outright. Our bound has the same rate, and holds with "
            "probability 1 − δ.",
            "We add a check that refuses an R which the data show to be too small. An R that "
            "passes is not thereby shown to be true.",
            "All constants are explicit, and a stage counts exactly where that is cheaper than "
            "sampling.",
        ),
        unproved={
            "guarantee": (
                f"{IN_COQ} Coq proves that a true R is accepted, but not that a false one is "
                "refused."
            ),
            "samples": SAMPLES_IN_COQ,
            "cost": COST_IN_COQ,
        },
        spec="spec/known-opt.md#halving-sets",
        code=("hyposel_ref/algorithms/known_opt.py",),
    ),
    LastStep(without_an_edge, ("known-opt.guarantee",), 4, proviso=BEYOND_THE_BOUND),
)
