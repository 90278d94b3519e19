"""What is claimed of ``elimination``."""

from verify.engine.theorem import Statement
from verify.methods.elimination.proof import eliminated
from verify.templates.last_step import LastStep
from verify.templates.method import theorem
from verify.templates.wording import COST_IN_COQ, IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "elimination",
    Statement(
        title="Factor 3 in n − 1 queries",
        labels=("algo:mahalanabis",),
        lemmas=(*SEMI_DISTANCES, "def:tournament_problem", "cor:preprocessing"),
        paper=(
            "It lists this algorithm of Mahalanabis and Štefankovič (2008) as the starting point "
            "of cor:preprocessing: compare the two remaining candidates that are furthest apart, "
            "and remove one, until one is left. It takes the factor 3 from that source, and "
            "states no theorem of its own for it."
        ),
        ours=(
            "With probability 1 − δ, the answer is a candidate H with TV(P, H) ≤ 3·OPT + ε, where "
            "ε = 2e + σ. For ε ≤ 1, 4·ln(2n/δ)/ε² samples suffice. It makes n − 1 queries, but "
            f"needs all n(n − 1)/2 distances between candidates. {symbols()}"
        ),
        differences=(
            "The printed listing removes the candidate with the smaller error. We remove the one "
            "with the larger.",
            "The proof is ours. It also covers pairs that are only nearly furthest apart, which "
            "the method preprocessed needs.",
        ),
        unproved={
            "guarantee": IN_COQ,
            "samples": SAMPLES_IN_COQ,
            "cost": COST_IN_COQ,
        },
        spec="spec/preprocessing.md#elimination",
        code=("hyposel_ref/algorithms/elimination.py",),
    ),
    LastStep(lambda _: eliminated(alpha=0), ("elimination.guarantee",), 4),
    correspondence=("elimination.order",),
)
