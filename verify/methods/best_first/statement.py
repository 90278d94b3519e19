"""What is claimed of ``best-first``."""

from verify.engine.theorem import Statement
from verify.templates.last_step import LastStep, unexposed
from verify.templates.method import theorem
from verify.templates.wording import IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "best-first",
    Statement(
        title="Factor 3, by the smallest max semi-distance",
        labels=("sec:prelim",),
        lemmas=SEMI_DISTANCES,
        paper=(
            "The candidate with the smallest max semi-distance W is within 3·OPT of P. All "
            "semi-distances can be estimated within ε from O(log(n/δ)/ε²) samples, in time "
            "O(n²·log(n/δ)/ε²). The paper gives this rule among its preliminaries, and not as a "
            "theorem."
        ),
        ours=(
            "The method returns the first candidate of smallest estimated W, with a certificate "
            "that can be checked in 2(n − 1) queries. With probability 1 − δ, that candidate H "
            "has TV(P, H) ≤ 3·OPT + ε, where ε = 2e + σ. For ε ≤ 1, 4·ln(2n/δ)/ε² samples "
            f"suffice. It makes between n − 1 and 1.2·n(n − 1)/2 queries. {symbols()}"
        ),
        differences=(
            "The search, which often avoids most pairs, and the certificate are ours.",
            "Only the n − 1 sets of the best candidate must be accurate, where the paper asks "
            "this of all pairs.",
        ),
        unproved={
            "guarantee": (
                f"{IN_COQ} Coq defines the result of the search and proves every valid certificate "
                "sound, but does not model the search."
            ),
            "samples": SAMPLES_IN_COQ,
            "cost": (
                "The bound on queries is argued in the spec and tested, also against an "
                "adversarial oracle. No running time is proved."
            ),
        },
        spec="spec/best-first.md",
        code=("hyposel_ref/algorithms/best_first.py",),
    ),
    LastStep(unexposed, ("best-first.guarantee",), 4),
    correspondence=("best-first.exact", "best-first.certificate", "best-first.checker", "fit.*"),
)
