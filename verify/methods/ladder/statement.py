"""What is claimed of ``ladder``."""

from verify.engine.theorem import Statement
from verify.methods.known_opt.proof import BEYOND_THE_BOUND, without_an_edge
from verify.templates.last_step import LastStep
from verify.templates.method import theorem
from verify.templates.wording import IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "ladder",
    Statement(
        title="2·OPT + R in about n/δ queries",
        labels=("tbl:results",),
        lemmas=(*SEMI_DISTANCES, "thm:knownOPT"),
        paper=(
            "Its comparison table lists the ladder of Aliakbarpour, Bun and Smith (2023): if OPT "
            "is known, factor 3 with probability 1 − δ, from O(log(n/δ)/ε²) samples and in time "
            "O(n·log(n/δ)/(ε²δ))."
        ),
        ours=(
            "With probability 1 − δ, given R ≥ OPT, the answer is a candidate H with TV(P, H) ≤ "
            "2·OPT + R + ε, where ε = 2e + σ; the reported epsilon is R + ε. For ε ≤ 1, "
            "4·ln(2n/δ)/ε² samples suffice. It makes at most 2⌈2n/δ⌉ + 2n·⌈12·log₂ n·ln(n²/δ)⌉ "
            f"queries. {symbols('4(n − 1)/δ')}"
        ),
        differences=(
            "We have not read the source, so the listing and the proof are ours.",
            "We need only a bound R ≥ OPT. For R = OPT that gives factor 3.",
            "We add a check that refuses an R which the data show to be too small. An R that "
            "passes is not thereby shown to be true.",
        ),
        unproved={
            "guarantee": f"{IN_COQ} That the check refuses a bound which is too small is not in Coq.",
            "samples": SAMPLES_IN_COQ,
            "cost": (
                "Where the bound is below all pairs, only graphs on which the check of R ends "
                "early are run. No running time is proved."
            ),
        },
        spec="spec/known-opt.md#ladder",
        code=("hyposel_ref/algorithms/ladder.py",),
    ),
    LastStep(without_an_edge, ("ladder.guarantee",), 4, needs_risk=True, proviso=BEYOND_THE_BOUND),
)
