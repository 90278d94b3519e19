"""The Coq theorems that are about no single method."""

from verify.templates.coq.theorem import Formal, theorem_in_coq


def _inequality(name: str, file: str, says: str, true: str, stronger: str) -> Formal:
    uses = ("formal.concentration-example",)
    return Formal(f"{name}_statement", file, says, true, stronger, uses)


theorem_in_coq(
    "formal.azuma",
    _inequality("azuma", "Azuma", "Azuma's inequality holds.", "deviation width", "deviation 1"),
)
theorem_in_coq(
    "formal.hoeffding",
    _inequality(
        "hoeffding", "Azuma", "Hoeffding's inequality holds.", "deviation 1", "deviation (1 / 2)"
    ),
)
theorem_in_coq(
    "formal.chernoff",
    _inequality("chernoff", "Chernoff", "Chernoff's lower tail holds.", "part / 2", "part"),
)
theorem_in_coq(
    "formal.samples",
    Formal(
        "samples_statement",
        "Samples",
        "For each guarantee that it lists, a stated multiple of ln(2n/δ)/ε² samples is enough for "
        "any ε ≤ 1.",
        "on_own_sets 4",
        "on_own_sets 1",
    ),
)
theorem_in_coq(
    "formal.opt-lower-bound",
    Formal(
        "opt_lower_bound_statement",
        "Optimum",
        "With probability 1 − δ, OPT is at least min Ŵ − e, also with lower bounds for the Ŵ.",
        "(e 1)",
        "0",
        ("formal.hoeffding",),
    ),
)
theorem_in_coq(
    "formal.single",
    Formal(
        "single_candidate_statement",
        "Optimum",
        "A single candidate has factor 1 and epsilon 0.",
        "n = 1%nat",
        "n = 2%nat",
    ),
)
theorem_in_coq(
    "formal.table",
    Formal(
        "table_statement",
        "TableInstance",
        "Every table is a task, where TV is the usual sum and the oracle is the reference's.",
        "(empirical xs)",
        "T.P",
    ),
)
theorem_in_coq(
    "formal.geometric",
    Formal(
        "geometric_statement",
        "GeometricInstance",
        "Geometric laws on all the natural numbers are a task, so the domain may be infinite.",
        "Rabs (truth - ratios i)",
        "1",
    ),
)
theorem_in_coq(
    "formal.example",
    Formal(
        "guarantees_example",
        "Examples",
        "Some task meets the hypotheses of the guarantees, with bounds below 1 that a candidate "
        "breaks.",
        "allowed p < 1",
        "allowed p < 0",
        ("formal.table", "formal.geometric"),
    ),
)
theorem_in_coq(
    "formal.concentration-example",
    Formal(
        "concentration_example",
        "Examples",
        "A coin meets the hypotheses of the inequalities, with bounds below 1.",
        "(1 / 2) < 1",
        "(1 / 2) < 0",
    ),
)
theorem_in_coq(
    "formal.bridge",
    Formal(
        "bridge_statement",
        "Bridge",
        "On rationals, with logarithms rounded up exactly, each algorithm draws and returns what "
        "it does on the same numbers as reals.",
        "carries_over (@quantile)",
        "related (@elimination Q with_true_logarithms) (@min_loss_weight R reals)",
        stated_in="Proofs.Rationals",
    ),
)
