"""Results as a table, as an explanation, and as JSON."""

import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from verify.engine.claim import MEANINGS, REGISTRY, Claim, Result
from verify.engine.findings import Findings
from verify.engine.theorem import PARTS, VERDICTS, Theorem, chain
from verify.evidence.binomial import RUN_LEVEL
from verify.report import summary
from verify.report.formulas import premises_and_conclusion
from verify.report.tree import Branch, tree

KINDS = {
    "coq": "Coq",
    "sympy": "SymPy",
    "smt": "z3",
    "exact": "computed",
    "property": "Hypothesis",
    "statistical": "binomial test",
}
UNRUN = "Coq proves it whole, but this run did not check that proof"
LEVEL = f"Together, the statistical tests reject a correct program with probability at most {RUN_LEVEL}."


def table(findings: Findings) -> str:
    """Return a line for each claim, and then what should stay on the screen: theorems and totals."""
    failures = [f"FAILED {claim.id}: {r.failure}" for claim, r in findings.checked if r.failure]
    totals = _counted_theorems(findings) if findings.theorems else []
    passed = f"claims: {len(findings.checked) - len(failures)} passed, {len(failures)} failed"
    ending = [*failures, *_notes(findings), *totals, passed]
    return "\n".join([*_claim_rows(findings), *_theorem_rows(findings), *ending])


def _notes(findings: Findings) -> list[str]:
    return [*(f"FAILED: {fault}" for fault in findings.faults), *findings.skipped]


def _counted_theorems(findings: Findings) -> list[str]:
    counts = findings.guarantees()
    listed = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    return [f"theorems, by their guarantee: {listed}"]


def _theorem_rows(findings: Findings) -> list[str]:
    if not findings.theorems:
        return []
    rows = [["theorem", *PARTS, "in the paper", "says"]]
    for theorem in findings.theorems:
        verdicts = {
            part.name: findings.verdict(part)
            + ("*" if findings.has_unrun_proof(theorem, part) else "")
            for part in theorem.parts
        }
        label = theorem.labels[0] if theorem.labels else ""
        rows.append([theorem.id, *(verdicts.get(p, "") for p in PARTS), label, theorem.title])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    cells = {cell for row in rows for cell in row[1 : 1 + len(PARTS)]}
    legend = [f"{v}: {meaning}" for v, meaning in VERDICTS.items() if {v, f"{v}*"} & cells]
    if any(cell.endswith("*") for cell in cells):
        legend.append(f"*: {UNRUN}")
    return ["", *legend, "", *lines, "", "To see a theorem on one screen: hyposel-verify show ID"]


def _claim_rows(findings: Findings) -> list[str]:
    checked, z3_only = findings.checked, findings.z3_only
    width = max(len(claim.id) for claim, _ in checked)
    lines = [f"{'claim':{width}}  {'status':10}  check   in the paper"]
    for claim, result in checked:
        verdict = "FAILED" if result.failure else "ok"
        row = f"{claim.id:{width}}  {claim.status:10}  {verdict:6}  {' '.join(claim.labels)}"
        lines.append(row.rstrip())
    passed = Counter(claim.status for claim, result in checked if not result.failure)
    lines.append("")
    lines += [f"{passed[s]:4} {s}: {meaning}" for s, meaning in MEANINGS.items() if passed[s]]
    if any(step.kind == "statistical" for _, result in checked for step in result.steps):
        lines.append(LEVEL)
    if z3_only is not None:
        lines.append(
            f"Obligations that z3 closes and cvc5 does not: {', '.join(z3_only) or 'none'}."
        )
    return lines


def summaries(theorems: list[Theorem]) -> str:
    """Return what can be said of the theorems before any claim has run."""
    return "\n\n".join(
        summary.as_text(f"Theorem {theorem.id}: {theorem.title}", summary.of_a_theorem(theorem.id))
        for theorem in theorems
    )


def explanations(findings: Findings) -> str:
    """Return the chains of each theorem, and then each claim in full."""
    trees = [_chains(theorem, findings) for theorem in findings.theorems]
    return "\n\n".join([*trees, *(explanation(*p) for p in findings.checked), *_notes(findings)])


def _chains(theorem: Theorem, findings: Findings) -> str:
    def drawn(branches: list[Branch], indent: str) -> Iterator[str]:
        for branch in branches:
            fork, stem = ("└─ ", "   ") if branch is branches[-1] else ("├─ ", "│  ")
            note = ", as above" * branch.repeated
            yield f"{indent}{fork}{branch.id} ({findings.status(branch.id)}{note})"
            yield from drawn(branch.branches, indent + stem)

    lines, seen = [f"Chains of {theorem.id}, as this run found them"], set[str]()
    for part in theorem.parts:
        note = f" ({UNRUN})" if findings.has_unrun_proof(theorem, part) else ""
        lines.append(f"  {part.name}: {findings.verdict(part)}{note}")
        lines += drawn(tree(part.roots, seen), "  ")
        tests = [
            id + (" (FAILED)" if findings.status(id) == "failed" else "")
            for id in part.correspondence
        ]
        if tests:
            lines.append(_paragraph(", ".join(tests), "  Correspondence tests: ", 4))
    return "\n".join(lines)


def _paragraph(words: str, first: str = "  ", rest: int = 2) -> str:
    return textwrap.fill(
        words, 100, initial_indent=first, subsequent_indent=" " * rest, break_on_hyphens=False
    )


def explanation(claim: Claim, result: Result) -> str:
    lines = [f"{claim.id} ({claim.status})", _paragraph(claim.statement)]
    if claim.labels:
        lines.append(f"  In the paper: {', '.join(claim.labels)}")
    if claim.uses:
        lines.append(_paragraph(", ".join(claim.uses), "  Uses: ", 4))
    for number, step in enumerate(result.steps, 1):
        lines.append(_paragraph(f"{step.text} [{KINDS[step.kind]}]", f"  {number}. ", 5))
        if step.smtlib:
            premises, conclusion = premises_and_conclusion(step.smtlib)
            lines.append(_paragraph(", ".join(p.text for p in premises), "       given ", 13))
            lines.append(_paragraph(", ".join(c.text for c in conclusion), "       then  ", 13))
        elif step.kind == "coq":
            lines.append(textwrap.indent(step.detail, " " * 7))
        elif step.detail:
            lines.append(_paragraph(step.detail, " " * 7, 7))
    lines += [_paragraph(assumed, "  Assumed: ", 4) for assumed in claim.assumes]
    if claim.corrected:
        lines.append(f"  What holds instead: {claim.corrected}")
    if result.failure:
        lines.append(_paragraph(result.failure, "  FAILED: ", 4))
    else:
        lines.append(
            _paragraph(f"{claim.control.text}. Rejected at: {result.rejection}", "  Control: ", 4)
        )
    return "\n".join(lines)


def as_json(findings: Findings) -> dict[str, Any]:
    claims = [
        {
            "id": claim.id,
            "labels": claim.labels,
            "status": claim.status,
            "passed": not result.failure,
            "failure": result.failure,
            "statement": claim.statement,
            "evidence": [asdict(step) for step in result.steps],
            "assumes": claim.assumes,
            "uses": claim.uses,
            "control": claim.control.text,
            "corrected": claim.corrected,
            "covers": claim.covers,
        }
        for claim, result in findings.checked
    ]
    theorems = [
        {
            "id": theorem.id,
            "title": theorem.title,
            "labels": theorem.labels,
            "parts": [
                {
                    "part": part.name,
                    "verdict": findings.verdict(part),
                    "claims": chain(part.roots, REGISTRY),
                    "ties": part.correspondence,
                }
                for part in theorem.parts
            ],
        }
        for theorem in findings.theorems
    ]
    head = {"format": "hyposel-claims", "version": 1, "error_level": RUN_LEVEL}
    found = {"theorems": theorems, "faults": findings.faults, "claims": claims}
    return {**head, "z3_only": findings.z3_only, "skipped": findings.skipped, **found}
