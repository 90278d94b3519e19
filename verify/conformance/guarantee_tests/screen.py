"""Try each of many instances once, and test those that the selector gets wrong."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from verify.conformance.guarantee_tests.selector import Trial
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.guarantee_tests.trials import OUT_OF_TIME, Bench, Refuses, always
from verify.conformance.results import Result

# With so small a δ, a few violations are enough, and a correct program seldom gives a false lead.
DELTA = 0.005
CONFIRMATIONS, CONFIRMING_TRIALS, PATIENCE = 6, 100, 20


@dataclass
class Screen:
    """It may take so many time ``budgets``. The next instance may learn from the ``last`` trial."""

    bench: Bench
    budgets: float = 1
    last: Trial | None = None

    def run(self, shapes: Iterable[Shape], exposes: str, where: str = "") -> Result:
        """Only fresh trials can fail the selector, so the choice of instances costs no level."""
        bench, steps, discriminating, confirmed, limit = self.bench, 0, 0, 0, ""
        for shape in shapes:
            if bench.is_late(self.budgets):
                limit = OUT_OF_TIME
                break
            self.last = bench.selector.trial(shape, DELTA, bench.rng)
            steps, discriminating = steps + 1, discriminating + self.last.discriminating
            if not self.last.violation:
                continue
            tally = bench.count(
                always(shape), DELTA, CONFIRMING_TRIALS, parts=CONFIRMATIONS, patience=PATIENCE
            )
            if tally.rejected and tally.example and tally.example.refused:
                sizes = f"{shape.n:,} candidates on {len(shape.truth):,} outcomes"
                raise Refuses(f"with {sizes}, {tally.example.violation}")
            if tally.rejected:
                return bench.failed(tally, exposes)
            if (confirmed := confirmed + 1) == CONFIRMATIONS:
                break
        if not discriminating:
            return replace(bench.cannot_fail(), limit=limit)
        message = f"no violation found on {steps} instances{where}; {discriminating} could have"
        return Result(bench.id, "passed", f"{message} shown one", limit=limit)
