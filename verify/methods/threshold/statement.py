"""What is claimed of ``threshold``."""

from verify.engine.theorem import Statement
from verify.methods.threshold.proof import searched
from verify.templates.last_step import LastStep
from verify.templates.method import theorem
from verify.templates.wording import COST_IN_COQ, IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "threshold",
    Statement(
        title="Factor 3 in near-linear time",
        labels=("thm:fast",),
        lemmas=(
            *SEMI_DISTANCES,
            "sec:technical_overview_moderate",
            "sec:moderateprob",
            "def:threshold-problem",
            "algo:avg_degree_estimation",
            "algo:degree_estimation",
            "lem:deg_estimation",
            "thm:bin-search",
            "lem:r*",
            "lem:large_degree",
            "algo:delta_prompting",
            "lem:delta_prompting",
            "lemma:markov-degree",
            "alg:empty_set",
            "thm:semidist-thresh",
        ),
        paper=(
            "For δ > 1/n, some algorithm finds a candidate H with TV(P, H) ≤ 3·OPT + ε, with "
            "probability 1 − δ, from O(log(n/δ)/ε²) samples and in time Õ(n/(ε²δ))."
        ),
        ours=(
            "With probability 1 − δ, the answer is a candidate H with TV(P, H) ≤ 3·OPT + ε, where "
            "ε = 3e + σ. For ε ≤ 1, 9·ln(2n/δ)/ε² samples suffice. A run makes at most "
            "k = ⌈log₂(1/e)⌉ + 1 calls of the threshold algorithm. For every oracle, its mean "
            f"number of queries is at most 3·10⁷·k²·n·ln⁵(12kn/δ)/δ. {symbols('4(n − 1)/δ')}"
        ),
        differences=(
            "Our guarantee and our cost hold for every δ, and all constants are explicit.",
            "Three steps of the paper's proof are false as printed. We run and prove the repaired "
            "steps.",
            "The paper states its time outright. We bound the mean number of queries, with one "
            "more logarithmic factor than the paper's proof; Õ hides it.",
            "Each step counts exactly where that is cheaper than sampling. The bound on queries "
            "is above all pairs at every n that the reference accepts, which is up to 200,000.",
        ),
        unproved={
            "guarantee": IN_COQ,
            "samples": SAMPLES_IN_COQ,
            "cost": f"{COST_IN_COQ} The bound holds on average only.",
        },
        spec="spec/threshold.md",
        code=("hyposel_ref/algorithms/threshold/",),
    ),
    LastStep(searched, ("threshold.guarantee",), 9, needs_risk=True),
)
