"""What a run shows of each selector, and what it does not."""

from dataclasses import dataclass

from verify.conformance.guarantee_tests.lower_bound import CONTRADICTS
from verify.conformance.guarantee_tests.selector import MOST_SAMPLES
from verify.conformance.results import CANNOT_FAIL, Result
from verify.protocol.messages import Json
from verify.templates.kit.entry import FEW

SHOWN_VECTORS = 3


@dataclass(frozen=True)
class Verdict:
    """``results`` are those of this selector alone."""

    declared: Json
    results: list[Result]

    @property
    def method(self) -> str:
        return str(self.declared["method"])

    @property
    def guarantee(self) -> list[Result]:
        return [r for r in self.results if r.id.startswith(f"{self.method}.guarantee.")]

    @property
    def limits(self) -> Json:
        defaults = {"max_candidates": FEW, "max_samples": MOST_SAMPLES}
        return {
            name: {"value": int(self.declared.get(name, value)), "declared": name in self.declared}
            for name, value in defaults.items()
        }

    @property
    def untested(self) -> dict[str, list[str]]:
        """The tests that were skipped or cut short, by their reasons. Cost stands apart."""
        reasons: dict[str, list[str]] = {}
        for result in self.results:
            reason = result.limit or self._why_idle * (result.message == CANNOT_FAIL)
            if reason and result.id != f"{self.method}.cost":
                reasons.setdefault(reason, []).append(result.id)
        return reasons

    @property
    def _why_idle(self) -> str:
        most = self.limits["max_samples"]["value"]
        return f"{CANNOT_FAIL}{f' when max_samples is {most:,}' * (most < MOST_SAMPLES)}"

    @property
    def cost(self) -> str:
        for result in self.results:
            if result.id == f"{self.method}.cost":
                state = {"passed": "checked", "failed": "wrong"}.get(result.status, "not checked")
                return f"cost {state}: {result.message}"
        return "cost not checked: --run leaves it out"

    @property
    def contradiction(self) -> str | None:
        return next((r.cause for r in self.results if r.message == CONTRADICTS), None)

    def lines(self) -> list[str]:
        limits = "; ".join(
            f"{name} {limit['value']:,} ({'declared' if limit['declared'] else 'by default'})"
            for name, limit in self.limits.items()
        )
        lines = [f"limits: {limits}"]
        lines += [f"not tested, as {why}: {self._named(ids)}" for why, ids in self._skipped(True)]
        lines += [f"cut short, as {why}: {self._named(ids)}" for why, ids in self._skipped(False)]
        lines.append(self.cost)
        if self.contradiction:
            found = any(result.status == "failed" for result in self.guarantee)
            lines.append(self.contradiction + " No counterexample turned up." * (not found))
        return [f"{self.method}: {self._finding()}", *(f"  {line}" for line in lines)]

    def _skipped(self, wholly: bool) -> list[tuple[str, list[str]]]:
        skipped = {result.id for result in self.results if result.status == "skipped"}
        parts = (
            (why, [id for id in ids if (id in skipped) == wholly])
            for why, ids in self.untested.items()
        )
        return [(why, ids) for why, ids in parts if ids]

    def _named(self, ids: list[str]) -> str:
        names = [id.split(".")[-1] for id in ids if ".guarantee." in id]
        others = [id.partition(".")[2] for id in ids if ".guarantee." not in id]
        few = len(others) <= SHOWN_VECTORS
        return ", ".join(names + (others if few else [f"{len(others)} small requests"]))

    def _finding(self) -> str:
        bad = [r.id for r in self.results if r.status not in ("passed", "skipped")]
        if bad:
            return f"did not pass {self._named(bad)}."
        if not any(result.status == "passed" for result in self.guarantee):
            return "its guarantee is not tested."
        finding = "no violation found within its limits."
        if rates := [r.visible_rate for r in self.guarantee if r.visible_rate]:
            finding += (
                " Rare failures can go unseen: the most sensitive test would notice a selector "
                f"that breaks its guarantee in {min(rates):.0%} of runs, the least sensitive "
                f"in {max(rates):.0%}."
            )
        return finding

    def as_json(self) -> Json:
        return {
            "method": self.method,
            "limits": self.limits,
            "untested": [{"reason": why, "tests": ids} for why, ids in self.untested.items()],
            "cost": self.cost,
            "contradiction": self.contradiction,
        }
