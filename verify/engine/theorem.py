"""A theorem: up to three parts, each as strong as the weakest link of its chain of claims."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Literal

from verify.engine.claim import Claim, Result

Verdict = Literal["complete", "in-steps", "tested", "unchecked", "failed"]

PARTS = ("guarantee", "samples", "cost")
VERDICTS: dict[Verdict, str] = {
    "complete": "Coq checked the whole statement in this run, probability included",
    "in-steps": "SymPy or z3 proves every step; joining them, and standard facts, are prose",
    "tested": "some step in its chain is only tested, exhaustive or cited",
    "unchecked": "some step has no evidence",
    "failed": "a claim in its chain failed, or one that ties it to the code",
}


@dataclass(frozen=True)
class Part:
    """``roots`` are the claims that state it, and the chain is all that they use.

    ``ties`` test that the shipped code is what the chain speaks of. They are no steps of the
    argument, so they cannot weaken its verdict, but they can fail it.
    """

    name: str
    roots: tuple[str, ...]
    ties: tuple[str, ...] = ()


@dataclass(frozen=True)
class Theorem:
    """``labels`` are the paper's."""

    id: str
    title: str
    labels: tuple[str, ...]
    parts: tuple[Part, ...]

    def claims(self, known: Mapping[str, Claim]) -> list[str]:
        """Return all that must run to judge it."""
        return chain([id for part in self.parts for id in (*part.roots, *part.ties)], known)


def chain(roots: Iterable[str], known: Mapping[str, Claim]) -> list[str]:
    """Return these ids and all that they use, each once; also those that name no claim."""
    found = list(dict.fromkeys(roots))
    for id in found:
        found += [used for used in (known[id].uses if id in known else ()) if used not in found]
    return found


def verdict(part: Part, known: Mapping[str, Claim], results: Mapping[str, Result]) -> Verdict:
    """Return what the weakest link allows."""
    links, ties = chain(part.roots, known), chain(part.ties, known)
    if any(results[id].failure for id in (*links, *ties) if id in results):
        return "failed"
    if not links or not {*links, *ties} <= results.keys() or _circle(links, known):
        return "unchecked"
    if any(known[id].status != "proved" for id in links):
        return "tested"
    return "complete" if all(known[id].coq for id in links) else "in-steps"


def faults(
    theorems: list[Theorem], known: Mapping[str, Claim], methods: Iterable[str]
) -> list[str]:
    """Return what is wrong with the chains themselves."""
    ids = {theorem.id for theorem in theorems}
    found = [f"the method {name} has no theorem" for name in methods if name not in ids]
    links = [(claim.id, used) for claim in known.values() for used in claim.uses]
    links += [(t.id, id) for t in theorems for part in t.parts for id in (*part.roots, *part.ties)]
    for user, used in dict.fromkeys(links):
        if used not in known:
            found.append(f"{user} uses {used}, which is no claim")
        elif known[used].status == "refuted":
            found.append(f"{user} uses {used}, which is false")
    if circle := _circle(known, known):
        found.append(f"these claims use each other in a circle: {', '.join(circle)}")
    return found


def _circle(ids: Iterable[str], known: Mapping[str, Claim]) -> list[str]:
    try:
        TopologicalSorter({id: known[id].uses for id in ids if id in known}).prepare()
    except CycleError as error:
        return list(error.args[1][1:])
    return []
