"""What is claimed of ``mixture``."""

from verify.engine.theorem import Statement
from verify.methods.mixture.proof import mixed
from verify.templates.last_step import LastStep
from verify.templates.method import theorem
from verify.templates.wording import COST_IN_COQ, IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "mixture",
    Statement(
        title="Factor 3 − 2/n, by a mixture",
        labels=("thm:ev_ub",),
        lemmas=(
            *SEMI_DISTANCES,
            "sec:expected",
            "sec:intuition_ev",
            "claim:two_dist_ev",
            "eq:linear_system",
            "eq:probs",
            "lem:explicit_p",
            "thm:general_n_ev",
            "fig:rounding",
            "lem:step2",
            "eq:approx_bound",
            "lem:step3",
        ),
        paper=(
            "From O(log n/ε²) samples and in time Õ(n²/ε²), some algorithm finds weights on the "
            "candidates such that, with high probability in n, a candidate H drawn by them has "
            "E[TV(P, H)] ≤ (3 − 2/n)·OPT + ε."
        ),
        ours=(
            "With probability 1 − δ, a candidate H drawn by the returned weights has E[TV(P, H)] "
            "≤ (3 − 2/n)·OPT + ε, where ε = (2 − 2/n)·e + σ. The mixture with these weights meets "
            "the same bound. For ε ≤ 1, 4·ln(2n/δ)/ε² samples suffice. It makes n(n − 1)/2 "
            f"queries. {symbols()}"
        ),
        differences=(
            "We state it for any δ, with explicit constants.",
            "The paper shifts the estimated max semi-distances upward. We use them as they are, "
            "since the proof needs no shift.",
            "If one of them is 0, the paper's formula divides by zero. We give that candidate all "
            "the weight.",
        ),
        unproved={
            "guarantee": IN_COQ,
            "samples": SAMPLES_IN_COQ,
            "cost": COST_IN_COQ,
        },
        spec="spec/mixture.md",
        code=("hyposel_ref/algorithms/mixture.py",),
    ),
    LastStep(mixed, ("mixture.guarantee",), 4),
    correspondence=("mixture.weights",),
)
