"""What a referee needs to know of a theorem, a claim or a label of the paper, on one screen."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from verify.coq_driver.development import model_paths, proof_paths
from verify.engine import errata
from verify.engine.claim import MEANINGS, REGISTRY, Claim, Result, is_named
from verify.engine.findings import Findings
from verify.engine.theorem import Part, Theorem, chain, verdict
from verify.engine.theorems import THEOREMS, coq_proof, has_coq_proof

WIDTH = 100
# A line is not broken at these.
_OPERATOR = re.compile(r" ([−+=≤≥<>]) ")
BOTTOM = "⊥ is the answer that every candidate has an estimated semi-distance above the threshold."
EVIDENCE = {
    "in-steps": "SymPy or z3 proves each step, and prose joins them.",
    "tested": "Tested, not proved.",
    "unchecked": "No evidence.",
}
IN_COQ = {"complete": "Proved whole in Coq", "cited": "Proved in Coq from a cited premise"}


class Section(NamedTuple):
    """A heading and its paragraphs, each with the word that introduces it, if any."""

    heading: str
    paragraphs: list[tuple[str, str]]


def of_a_theorem(id: str, findings: Findings | None = None) -> list[Section]:
    """Return the summary. Without findings, it says what the evidence is if every claim holds."""
    theorem = THEOREMS[id]
    stated = theorem.statement
    paper = f"The paper states ({', '.join(stated.labels)})" if stated.labels else "The paper"
    sections = [
        Section(paper, [("", stated.paper)]),
        Section("We state", [("", stated.ours)]),
        Section("Differences", [("-", text) for text in stated.differences]),
        Section(f"Errata, repaired here ({errata.PAGE})", _errata(theorem)),
        Section("Unfinished: these claims are missing", [("-", id) for id in _missing(theorem)]),
        Section("Evidence", [_evidence(theorem, part, findings) for part in theorem.parts]),
        Section("Where", _places(theorem)),
    ]
    return [section for section in sections if section.paragraphs]


def _missing(theorem: Theorem) -> list[str]:
    # A correspondence test may be a pattern.
    absent = (name for name in theorem.claims(REGISTRY) if name not in REGISTRY)
    return [name for name in absent if not any(is_named(id, name) for id in REGISTRY)]


def _errata(theorem: Theorem) -> list[tuple[str, str]]:
    labels = theorem.statement.touches
    found = errata.errata_on(labels)
    lines = [("false", each.place) for each in found if each.kind == errata.FALSE]
    for word, kind in ("gaps", errata.GAP), ("typos", errata.TYPO):
        counts = Counter(
            next(label for label in each.labels if label in labels)
            for each in found
            if each.kind == kind
        )
        if counts:
            listed = (
                label if count == 1 else f"{count} in {label}" for label, count in counts.items()
            )
            lines.append((word, ", ".join(listed)))
    return lines or [("", "None is known.")] if labels else []


def _evidence(theorem: Theorem, part: Part, findings: Findings | None) -> tuple[str, str]:
    holding = {id: Result(id, None) for id in REGISTRY}
    # Correspondence tests are no steps of the argument.
    sentences = [EVIDENCE[verdict(Part(part.name, part.roots), REGISTRY, holding)]]
    in_this_run = findings.verdict_of(theorem.id, part.name) if findings else None
    guarantee, steps = theorem.parts[0], _tested_steps(part)
    is_inherited = part is not guarantee and steps == _tested_steps(guarantee)
    tests = "the same tests as the guarantee" if is_inherited else f"the tests {', '.join(steps)}"
    if proof := coq_proof(theorem, part, REGISTRY):
        in_coq = verdict(Part(part.name, proof), REGISTRY, holding)
        note = " (not run here)" if findings and in_this_run != in_coq else ""
        sentences = [f"{IN_COQ.get(in_coq, 'Proved only in part in Coq')}{note}."]
        sentences += [f"Without --coq, it rests on {tests}."] if steps else []
    elif steps:
        sentences.append(f"It rests on {tests}.")
    if in_this_run == "failed":
        sentences = ["FAILED in this run."]
    return part.name, " ".join([*sentences, theorem.statement.unproved[part.name]])


def _tested_steps(part: Part) -> list[str]:
    return [
        id
        for id in chain(part.roots, REGISTRY)
        if id in REGISTRY and REGISTRY[id].status != "proved"
    ]


def _places(theorem: Theorem) -> list[tuple[str, str]]:
    stated, in_coq = theorem.statement, has_coq_proof(theorem, REGISTRY)
    places = [("spec", stated.spec), ("code", ", ".join(stated.code)), ("claims", theorem.folder)]
    if in_coq:
        (proof,) = REGISTRY[f"{theorem.id}.formal"].coq
        places.append(("Coq", ", ".join([*model_paths(proof), *proof_paths(proof)])))
    return [*places, ("check", _command(theorem.id, in_coq))]


def _command(name: str, in_coq: bool) -> str:
    quoted = f"'{name}'" if "*" in name else name
    return f"hyposel-verify {'--coq ' if in_coq else ''}--only {quoted}"


def of_a_label(label: str, claims: list[Claim], theorems: list[Theorem]) -> list[Section]:
    """Return the summary of a lemma, a listing or a table, which these claims and theorems cite."""
    found = errata.errata_on([label])
    details = [
        line
        for each in found
        for line in [("-", f"{each.kind}: {each.place}"), *((" ", text) for text in each.details)]
    ]
    places = [("spec", ", ".join(dict.fromkeys(theorem.statement.spec for theorem in theorems)))]
    places += [("claims", ", ".join(dict.fromkeys(claim.file for claim in claims)))]
    places += [("check", _command(label, False) if claims or theorems else "")]
    sections = [
        Section("Theorems that it belongs to", [("-", f"{t.id}: {t.title}") for t in theorems]),
        Section("We state", [("-", f"{c.id} ({c.status}): {c.statement}") for c in claims]),
        Section(f"Errata, repaired here ({errata.PAGE})", details or [("", "None is known.")]),
        Section("Where", [place for place in places if place[1]]),
    ]
    return [section for section in sections if section.paragraphs]


def of_a_claim(claim: Claim) -> list[Section]:
    """Return what a claim declares. Only a run tells whether it holds."""
    used = [f"{id} ({REGISTRY[id].status if id in REGISTRY else 'missing'})" for id in claim.uses]
    places = [("paper", ", ".join(claim.labels)), ("file", claim.file)]
    places += [("check", f"hyposel-verify {'--coq ' if claim.coq else ''}--explain {claim.id}")]
    sections = [
        Section("Statement", [("", claim.statement)]),
        Section("Declared status", [("", f"{claim.status}: {MEANINGS[claim.status]}")]),
        Section("What holds instead", [("", claim.corrected)] if claim.corrected else []),
        Section("Control, a wrong variant that the check must reject", [("", claim.control.text)]),
        Section("Uses", [("-", text) for text in used]),
        Section("Assumes", [("-", text) for text in claim.assumes]),
        Section("Where", [place for place in places if place[1]]),
    ]
    return [section for section in sections if section.paragraphs]


def as_text(title: str, sections: Iterable[Section]) -> str:
    lines = [title]
    for heading, paragraphs in sections:
        lines += ["", heading]
        width = max(len(word) for word, _ in paragraphs)
        for word, text in paragraphs:
            start = f"  {word:{width}} {' ' if width > 1 else ''}" if width else "  "
            wrapped = textwrap.wrap(
                _OPERATOR.sub("\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", text),
                WIDTH,
                initial_indent=start,
                subsequent_indent=" " * len(start),
                break_on_hyphens=False,
                break_long_words=False,
            )
            lines += [line.replace("\N{NO-BREAK SPACE}", " ") for line in wrapped]
    if any("⊥" in line for line in lines):
        lines += ["", BOTTOM]
    return "\n".join(lines)
