"""The theorems: one for each row of the table of methods, and one for each lower bound."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from hyposel_ref.methods.table import METHODS
from verify.engine.claim import Claim
from verify.engine.theorem import Part, Theorem


class Stated(NamedTuple):
    """What a method promises, where the paper states that, and the tests of its shipped steps."""

    title: str
    labels: str = ""
    ties: str = ""


# Each method's module in ``verify/claims`` adds its own.
STATED: dict[str, Stated] = {}
SHARED_TIES = (
    "model.semi-distances model.oracles model.monte-carlo model.line model.budget way. "
    "figures.tables figures.line figures.densities"
)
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
    theorems = [_of_a_method(name, known) for name in METHODS if name in STATED] + LOWER_BOUNDS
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
    title, labels, further = STATED[name]
    has_epsilon = name != "knockout"
    runs = f"{name}.end-to-end {name}.failure-rate" * has_epsilon
    wanted = f"{name}.algorithm {runs} {further} {SHARED_TIES}".split()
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
