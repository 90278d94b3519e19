"""What is claimed of ``improper``."""

from verify.engine.theorem import Statement
from verify.methods.improper.proof import near_the_quantiles
from verify.templates.last_step import FEW_ROUNDS, LastStep
from verify.templates.method import theorem
from verify.templates.wording import ON_A_TABLE_IN_COQ, SAMPLES, SLACK

theorem(
    "improper",
    Statement(
        title="Factor 2 on a finite domain",
        paper=(
            "The method is not in the paper, which cites factor 2 on a finite domain from "
            "Bousquet, Braverman, Efremenko, Kol and Moran (2021). It is this project's "
            "adaptation of Zou's weighted medians, and has had no outside review. Its time grows "
            "with the domain, so it does not answer the paper's Question 1."
        ),
        ours=(
            "With probability 1 − δ, the answer is a distribution Q on the table's d outcomes "
            "with TV(P, Q) ≤ 2·OPT + ε. For s samples and T = min(s, 10⁷) ≥ 4·ln n rounds, ε = "
            "2·√(ln n/T) + √(ln(1/δ)/(2T)) + σ. For ε ≤ 1, 8·ln(2n/δ)/ε² samples suffice, if that "
            f"is at most 10⁷. Each round works on all n·d masses. {SLACK}"
        ),
        unproved={
            "guarantee": (
                f"{ON_A_TABLE_IN_COQ} Coq leaves out the shuffle and the compiled rounds, and ε does not "
                "count the rounding within rounds."
            ),
            "samples": SAMPLES,
            "cost": (
                "Only the plain rounds are counted, and not the work within one. No running time "
                "is proved."
            ),
        },
        spec="spec/weighted.md#improper",
        code=("hyposel_ref/algorithms/improper.py",),
    ),
    LastStep(near_the_quantiles, ("improper.guarantee",), 8, None, True, proviso=FEW_ROUNDS),
    correspondence=("improper.kernel",),
)
