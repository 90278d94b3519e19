"""What is claimed of ``mixture-lp``."""

from verify.engine.theorem import Statement
from verify.methods.mixture_lp.proof import programmed
from verify.templates.last_step import LastStep
from verify.templates.method import theorem
from verify.templates.wording import COST_IN_COQ, IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "mixture-lp",
    Statement(
        title="A mixture with the factor it proves",
        lemmas=(
            *SEMI_DISTANCES,
            "thm:ev_ub",
            "eq:probs",
            "lem:explicit_p",
            "thm:general_n_ev",
            "fig:rounding",
            "lem:step2",
        ),
        paper=(
            "The method is not in the paper. The paper mentions that non-negative weights lead to "
            "a linear program, and rounds a closed form instead (thm:ev_ub). Our program also "
            "uses the distances between the candidates, and falls back on the paper's weights."
        ),
        ours=(
            "Each run computes weights and a ratio c ≤ 2 − 2/n from its sample. With probability "
            "1 − δ, a candidate H drawn by the weights has E[TV(P, H)] ≤ (1 + c)·OPT + ε, where ε "
            "= c·e + σ, and their mixture meets the same bound. For ε ≤ 1, 4·ln(2n/δ)/ε² samples "
            "suffice. It takes n(n − 1)/2 queries, all distances and one linear program. "
            f"{symbols()}"
        ),
        unproved={
            "guarantee": (
                f"{IN_COQ} The solver is not trusted, since c is recomputed from its weights; "
                "that they are optimal is only tested."
            ),
            "samples": SAMPLES_IN_COQ,
            "cost": f"{COST_IN_COQ} The work of the solver is not counted.",
        },
        spec="spec/mixture.md#the-linear-program",
        code=("hyposel_ref/algorithms/mixture_lp.py",),
    ),
    LastStep(programmed, ("mixture-lp.guarantee",), 4, has_ratio=True),
    correspondence=("mixture-lp.optimal", "mixture.weights"),
)
