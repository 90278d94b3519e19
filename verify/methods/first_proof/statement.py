"""What is claimed of ``first-proof``."""

from verify.engine.theorem import Statement
from verify.methods.first_proof.proof import covered
from verify.templates.last_step import LastStep
from verify.templates.method import theorem
from verify.templates.wording import IN_COQ, QUERIES, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "first-proof",
    Statement(
        title="Factor 3, as soon as it is proved",
        lemmas=SEMI_DISTANCES,
        paper=(
            "The method is not in the paper. It is this project's own, and rests on the paper's "
            "facts about semi-distances."
        ),
        ours=(
            "The method stops as soon as its queries prove the guarantee for some candidate, and "
            "returns that proof as a certificate. With probability 1 − δ, the answer is a "
            "candidate H with TV(P, H) ≤ 3·OPT + ε, where ε = 2e + σ. For ε ≤ 1, 4·ln(2n/δ)/ε² "
            f"samples suffice. It makes at most 1.1·n² queries. {symbols()}"
        ),
        unproved={
            "guarantee": (
                f"{IN_COQ} Coq's search makes whole scans only; the reference's answer is covered "
                "if its certificate is valid, which is tested."
            ),
            "samples": SAMPLES_IN_COQ,
            "cost": (
                f"{QUERIES} That it needs only 100n queries on candidates that are uniform on "
                "random halves of the domain is an observation."
            ),
        },
        spec="spec/first-proof.md",
        code=("hyposel_ref/algorithms/first_proof.py",),
    ),
    LastStep(covered, ("first-proof.guarantee",), 4),
    correspondence=("first-proof.checker", "first-proof.floats"),
)
