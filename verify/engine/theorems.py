"""The registry of theorems. Each ``statement.py`` adds its own."""

from collections.abc import Mapping
from dataclasses import replace
from fnmatch import filter as matching

from hyposel_ref.methods.table import METHODS
from verify.engine.claim import Claim
from verify.engine.theorem import Part, Theorem

THEOREMS: dict[str, Theorem] = {}


def add_theorem(theorem: Theorem) -> None:
    """Register a theorem. A correspondence test may be a pattern, such as ``way.*``."""
    if theorem.id in THEOREMS:
        raise ValueError(f"the id {theorem.id} is taken")
    THEOREMS[theorem.id] = theorem


def all_theorems(known: Mapping[str, Claim], coq: bool = False) -> list[Theorem]:
    """Return those of the methods, in the order of the reference, and then the others."""
    ids = [id for id in dict.fromkeys([*METHODS, *THEOREMS]) if id in THEOREMS]
    theorems = [_expanded(THEOREMS[id], known) for id in ids]
    return [in_coq(t) if coq and has_coq_proof(t, known) else t for t in theorems]


def has_coq_proof(theorem: Theorem, known: Mapping[str, Claim]) -> bool:
    """Say whether its guarantee has one."""
    return f"{theorem.id}.formal" in known


def in_coq(theorem: Theorem) -> Theorem:
    """Rest the guarantee on its Coq proof.

    The proof in steps still runs, as a correspondence test, since it also covers rounding and other
    kinds of candidates.
    """
    name, (in_steps, *others) = theorem.id, theorem.parts
    root, tests = f"{name}.formal", (*in_steps.roots, *in_steps.correspondence)
    if name in METHODS:
        root, tests = f"{name}.reported", (f"{name}.agreement", *tests)
    return replace(theorem, parts=(Part(in_steps.name, (root,), tests), *others))


def _expanded(theorem: Theorem, known: Mapping[str, Claim]) -> Theorem:
    def expanded(part: Part) -> Part:
        # A pattern that matches nothing stays, and is reported as a missing claim.
        ids = (id for each in part.correspondence for id in matching(known, each) or [each])
        return replace(part, correspondence=tuple(ids))

    return replace(theorem, parts=tuple(map(expanded, theorem.parts)))
