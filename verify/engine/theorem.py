"""A theorem: up to three parts, each as strong as the weakest link of its chain of claims."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Literal

from verify.engine.claim import Claim, Result

Verdict = Literal["complete", "cited", "in-steps", "tested", "unchecked", "failed"]

PARTS = ("guarantee", "samples", "cost")
VERDICTS: dict[Verdict, str] = {
    "complete": "Coq checked the whole statement in this run, probability included",
    "cited": "Coq checked all but a premise, which is cited; our code for it is only tested",
    "in-steps": "SymPy or z3 proves every step; joining them, and standard facts, are prose",
    "tested": "some step in its chain is only tested, exhaustive or cited",
    "unchecked": "some step has no evidence",
    "failed": "a claim in its chain failed, or a test that the code corresponds to it",
}


@dataclass(frozen=True)
class Part:
    """``roots`` are the claims that state it, and the chain is all that they use.

    ``correspondence`` names tests that the shipped code is what the chain speaks of. They are no
    steps of the argument, so they cannot weaken its verdict, but they can fail it.
    """

    name: str
    roots: tuple[str, ...]
    correspondence: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Statement:
    """A theorem in words, for ``hyposel-verify show``.

    Attributes:
        title: A few words, for the table of theorems.
        labels: Where the paper states it.
        lemmas: The paper's labels of the lemmas, listings and sections that its proof rests on.
        paper: What the paper states, or how it relates to a theorem that is not its own.
        ours: What we state.
        differences: How the two differ.
        unproved: For each part, what its evidence leaves unproved.
        spec: The path of its page.
        code: The paths of its implementation.
    """

    title: str
    labels: tuple[str, ...] = ()
    lemmas: tuple[str, ...] = ()
    paper: str
    ours: str
    differences: tuple[str, ...] = ()
    unproved: Mapping[str, str]
    spec: str
    code: tuple[str, ...]

    @property
    def touches(self) -> tuple[str, ...]:
        """The labels whose errata concern it."""
        return (*self.labels, *self.lemmas)


@dataclass(frozen=True)
class Theorem:
    """``folder`` is where its claims stand."""

    id: str
    statement: Statement
    parts: tuple[Part, ...]
    folder: str

    @property
    def title(self) -> str:
        return self.statement.title

    @property
    def labels(self) -> tuple[str, ...]:
        return self.statement.labels

    def claims(self, known: Mapping[str, Claim]) -> list[str]:
        """Return all that must run to judge it, and the counterexamples to its printed form."""
        ids = [id for part in self.parts for id in (*part.roots, *part.correspondence)]
        refuted = (claim for claim in known.values() if claim.status == "refuted")
        errata = [claim.id for claim in refuted if set(claim.labels) & set(self.statement.touches)]
        return chain([*ids, *errata], known)


def chain(roots: Iterable[str], known: Mapping[str, Claim]) -> list[str]:
    """Return these ids and all that they use, each once; also those that name no claim."""
    found = list(dict.fromkeys(roots))
    for id in found:
        found += [used for used in (known[id].uses if id in known else ()) if used not in found]
    return found


def verdict(part: Part, known: Mapping[str, Claim], results: Mapping[str, Result]) -> Verdict:
    """Return what the weakest link allows."""
    links, tests = chain(part.roots, known), chain(part.correspondence, known)
    if any(results[id].failure for id in (*links, *tests) if id in results):
        return "failed"
    if not links or not {*links, *tests} <= results.keys() or _circle(links, known):
        return "unchecked"
    if any(known[id].status != "proved" for id in links):
        return "cited" if _is_in_coq_or_cited(part.roots, known) else "tested"
    return "complete" if all(known[id].coq for id in links) else "in-steps"


def _is_in_coq_or_cited(ids: Iterable[str], known: Mapping[str, Claim]) -> bool:
    """Say whether Coq proves these claims, and all that they use down to the cited ones."""
    return all(
        claim.status == "proved"
        and claim.coq
        and _is_in_coq_or_cited((id for id in claim.uses if known[id].status != "cited"), known)
        for claim in map(known.__getitem__, ids)
    )


def faults(
    theorems: list[Theorem], known: Mapping[str, Claim], methods: Iterable[str]
) -> list[str]:
    """Return what is wrong with the chains themselves."""
    ids = {theorem.id for theorem in theorems}
    found = [f"the method {name} has no theorem" for name in methods if name not in ids]
    links = [(claim.id, used) for claim in known.values() for used in claim.uses]
    links += [
        (t.id, id)
        for t in theorems
        for part in t.parts
        for id in (*part.roots, *part.correspondence)
    ]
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
