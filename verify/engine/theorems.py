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
    return [_in_coq(theorem, known) if coq else theorem for theorem in theorems]


def coq_proof(theorem: Theorem, part: Part, known: Mapping[str, Claim]) -> tuple[str, ...]:
    """Return the claims that prove a part in Coq, if there are any."""
    endings = {
        "guarantee": ["reported" if theorem.id in METHODS else "formal"],
        "samples": ["formal-samples"],
        "cost": ["formal-cost", "formal-rate", "reported-cost"],
    }
    ids = (f"{theorem.id}.{ending}" for ending in endings[part.name])
    return tuple(id for id in ids if id in known)


def has_coq_proof(theorem: Theorem, known: Mapping[str, Claim]) -> bool:
    """Say whether any of its parts has one."""
    return any(coq_proof(theorem, part, known) for part in theorem.parts)


def _in_coq(theorem: Theorem, known: Mapping[str, Claim]) -> Theorem:
    """Rest each part on its Coq proof, where it has one.

    The other evidence still runs, as a correspondence test, since it speaks of the shipped code and
    also covers rounding and other kinds of candidates.
    """
    id = f"{theorem.id}.agreement"
    agreement = (id,) if theorem.id in METHODS or id in known else ()

    def rested(part: Part) -> Part:
        roots = coq_proof(theorem, part, known)
        tests = (*agreement, *part.roots, *part.correspondence)
        return Part(part.name, roots, tests) if roots else part

    return replace(theorem, parts=tuple(map(rested, theorem.parts)))


def _expanded(theorem: Theorem, known: Mapping[str, Claim]) -> Theorem:
    def expanded(part: Part) -> Part:
        # A pattern that matches nothing stays, and is reported as a missing claim.
        ids = (id for each in part.correspondence for id in matching(known, each) or [each])
        return replace(part, correspondence=tuple(ids))

    return replace(theorem, parts=tuple(map(expanded, theorem.parts)))
