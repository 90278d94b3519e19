"""The theorems: one for each row of the table of methods, and one for each lower bound."""

from collections.abc import Mapping
from dataclasses import replace

from verify.claim import Claim
from verify.theorem import Part, Theorem

# For each method: what it promises, and where the paper states that.
METHODS = {
    "best-first": ("Factor 3, by the smallest max semi-distance", "sec:prelim"),
    "mixture": ("Factor 3 − 2/n, by a mixture", "thm:ev_ub"),
    "threshold": ("Factor 3 in near-linear time", "thm:fast"),
    "known-opt": ("2·OPT + R in near-linear time", "thm:knownOPT"),
    "quantile": ("Factor 3, by quantiles", "thm:fastselect"),
    "elimination": ("Factor 3 in n − 1 queries", "algo:mahalanabis"),
    "preprocessed": ("Factor 1 + 2/(1 − α), preprocessed", "cor:preprocessing"),
    "min-distance": ("Factor 3, by all Scheffé sets", "tbl:results"),
    "min-loss-weight": ("Factor 3, by all pairs", "tbl:results"),
    "scheffe-tournament": ("Factor 9, by most wins", ""),
    "knockout": ("Factor 9, with no bound on ε", "tbl:results"),
    "ladder": ("2·OPT + R in about n/δ queries", "tbl:results"),
    "weighted-medians": ("Factor 3 in linear time", "q:proper"),
    "mixture-lp": ("A mixture with the factor it proves", ""),
    "improper": ("Factor 2 on a finite domain", ""),
}
# Tests of a method's shipped steps, beyond those that every method has.
FURTHER_TIES = {
    "best-first": "best-first.exact best-first.certificate best-first.checker fit.",
    "mixture": "mixture.weights",
    "elimination": "elimination.order",
    "mixture-lp": "mixture-lp.optimal mixture.weights",
    "weighted-medians": "weighted-medians.kernel",
    "improper": "improper.kernel",
}
SHARED_TIES = "model.semi-distances model.oracles model.monte-carlo model.line model.budget way."
LOWER_BOUNDS = [
    Theorem(
        "lower-bound-proper",
        "No candidate is found below factor 3",
        ("cor:proper-lb", "thm:exp-lower-bound"),
        (
            Part(
                "guarantee",
                ("lower-bounds.proper",),
                ("lower-bounds.instance", "lower-bounds.bayes"),
            ),
        ),
    ),
    Theorem(
        "lower-bound-mixture",
        "No mixture beats 3 − 2/n",
        ("cor:exp-lower-bound",),
        (Part("guarantee", ("lower-bounds.expected",), ("lower-bounds.instance",)),),
    ),
    Theorem(
        "lower-bound-samples",
        "Any factor needs Ω(log n/ε²) samples",
        ("thm:C-lower-bound",),
        (Part("guarantee", ("lower-bounds.paired",), ("lower-bounds.paired-small",)),),
    ),
]


def all_theorems(known: Mapping[str, Claim], coq: bool = False) -> list[Theorem]:
    """Return the theorems. A tie that ends in a full stop stands for all claims that start so."""
    theorems = [_of_a_method(name, known) for name in METHODS] + LOWER_BOUNDS
    return [_in_coq(t) if coq and f"{t.id}.formal" in known else t for t in theorems]


def _in_coq(theorem: Theorem) -> Theorem:
    """Rest the guarantee on its Coq proof.

    The chain in steps becomes a tie, since it also covers rounding and other kinds of candidates.
    """
    name, (in_steps, *others) = theorem.id, theorem.parts
    roots, ties = [f"{name}.formal"], [*in_steps.roots, *in_steps.ties]
    if name in METHODS:
        roots, ties = [f"{name}.reported"], [f"{name}.agreement", *ties]
    return replace(theorem, parts=(Part(in_steps.name, tuple(roots), tuple(ties)), *others))


def _of_a_method(name: str, known: Mapping[str, Claim]) -> Theorem:
    title, labels = METHODS[name]
    has_epsilon = name != "knockout"
    runs = f"{name}.end-to-end {name}.failure-rate" * has_epsilon
    wanted = f"{name}.algorithm {runs} {FURTHER_TIES.get(name, '')} {SHARED_TIES}".split()
    ties = [
        id
        for tie in wanted
        for id in ([id for id in known if id.startswith(tie)] if tie.endswith(".") else [tie])
    ]
    parts = (
        Part("guarantee", (f"{name}.row",), tuple(ties)),
        Part("samples", (f"{name}.samples",) * has_epsilon),
        Part("cost", (f"{name}.cost",), (f"{name}.algorithm",)),
    )
    return Theorem(name, title, tuple(labels.split()), parts)
