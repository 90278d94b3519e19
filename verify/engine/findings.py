"""All that one run of the verifier found."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from verify.engine.claim import REGISTRY, Claim, Result
from verify.engine.theorem import Part, Theorem, Verdict, verdict
from verify.engine.theorems import coq_proof


@dataclass(frozen=True)
class Findings:
    """``faults`` are those of the chains. ``z3_only`` is None unless a second solver was asked.

    ``skipped`` says what was not checked, and how to have it checked.
    """

    checked: list[tuple[Claim, Result]]
    theorems: list[Theorem] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    z3_only: list[str] | None = None
    skipped: list[str] = field(default_factory=list)

    @cached_property
    def results(self) -> Mapping[str, Result]:
        return {claim.id: result for claim, result in self.checked}

    @property
    def failed(self) -> bool:
        return bool(self.faults) or any(result.failure for _, result in self.checked)

    def verdict(self, part: Part) -> Verdict:
        return verdict(part, REGISTRY, self.results)

    def verdict_of(self, id: str, name: str) -> Verdict:
        """Return the verdict of a part, by the id of its theorem and its own name."""
        (part,) = (p for t in self.theorems if t.id == id for p in t.parts if p.name == name)
        return self.verdict(part)

    def has_unrun_proof(self, theorem: Theorem, part: Part) -> bool:
        """Say whether Coq proves this part, though this run has not checked that."""
        return not self.results.keys() >= set(coq_proof(theorem, part, REGISTRY))

    def status(self, id: str) -> str:
        """Return a claim's status, unless it failed or does not exist."""
        if id not in self.results:
            return "missing"
        return "failed" if self.results[id].failure else REGISTRY[id].status

    def guarantees(self) -> Counter[Verdict]:
        """Count the theorems by the verdict of their guarantee."""
        return Counter(self.verdict(theorem.parts[0]) for theorem in self.theorems)
