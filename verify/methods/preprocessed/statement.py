"""What is claimed of ``preprocessed``."""

from verify.engine.theorem import Statement
from verify.methods.elimination.proof import eliminated
from verify.templates.last_step import LastStep
from verify.templates.method import theorem
from verify.templates.wording import IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "preprocessed",
    Statement(
        title="Factor 1 + 2/(1 − α), preprocessed",
        labels=("cor:preprocessing",),
        lemmas=(
            *SEMI_DISTANCES,
            "sec:preprocess",
            "algo:mahalanabis",
            "def:tournament_problem",
            "cor:dim_reduction",
            "thm:indyk",
            "thm:eppstein",
            "cor:diameter",
        ),
        paper=(
            "On a finite domain X, after preprocessing the candidates in time poly(|X|, n), some "
            "algorithm finds a candidate H with TV(P, H) ≤ 3·OPT + O(ε), with probability 1 − "
            "1/poly(n), from O(log n/ε²) samples and in time Õ(n^(2 − Ω(ε))/ε³)."
        ),
        ours=(
            "With probability 1 − δ, the answer is a candidate H with TV(P, H) ≤ (1 + 2/(1 − "
            "α))·OPT + ε, where ε = (2e + σ)/(1 − α). The accuracy α of the diameter is 1/3 by "
            "default, which gives factor 4. For α ≤ 1/3 and ε ≤ 1, 9·ln(2n/δ)/ε² samples suffice. "
            f"A run makes n − 1 queries, beside its work in the structure. {symbols('4(n − 1)/δ')}"
        ),
        differences=(
            "We claim no subquadratic time, and measure the method to be slower than all pairs.",
            "The paper takes α = ε, and so reaches 3·OPT + O(ε). We keep α as a parameter.",
            "One Gaussian embedding, with no rounding of masses, replaces the paper's two. "
            "Structures of our own replace Indyk's and Eppstein's.",
            "We also take candidates that only draw and give a density, at a larger σ.",
        ),
        unproved={
            "guarantee": (
                "Coq assumes that the structure is a (1 − α)-approximate diameter. The embedding "
                "and the two structures that make ours are argued in the spec and tested, and the "
                f"argument treats Gaussian draws and the arithmetic on them as exact. {IN_COQ}"
            ),
            "samples": SAMPLES_IN_COQ,
            "cost": (
                "The paper's subquadratic time is neither proved nor observed. At the sizes "
                "tested, one furthest-neighbour search reads more than n entries."
            ),
        },
        spec="spec/preprocessing.md#the-approximate-diameter",
        code=("hyposel_ref/algorithms/preprocessed/",),
    ),
    LastStep(
        eliminated,
        ("elimination.guarantee", "preprocessed.diameter", "preprocessed.estimates"),
        9,
        needs_risk=True,
        proviso=" and α ≤ 1/3",
    ),
    correspondence=("preprocessed.densities",),
)
