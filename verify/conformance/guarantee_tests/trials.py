"""Count broken guarantees, and judge the count by exact binomial tests."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from scipy.special import bdtr

from hyposel_ref.numeric import Rng
from verify.conformance import shrink
from verify.conformance.guarantee_tests.selector import Selector, Trial
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.guarantee_tests.smaller import smaller_shapes
from verify.conformance.judge import Wrong
from verify.conformance.results import CANNOT_FAIL, Result
from verify.evidence.binomial import most_failures, visible_rate
from verify.protocol.messages import NoAnswer, attempts_for

# If no candidate breaks the guarantee in this many trials, more would show nothing.
PROBES = 10
# The count is looked at after these shares of the trials, each time at an equal part of the level.
LOOKS = (1 / 10, 1 / 3, 1)
# A test ends once a program at the allowed rate would have so few violations this rarely.
HOPELESS = 1e-3
# Of a test's level, a run of refusals may spend this much more. The runner leaves room for it.
REFUSAL_SHARE = 0.01
SHRINKS = 80
OUT_OF_TIME = "--budget ran out"


class Refuses(Exception):
    """The selector refuses a kind of request every time."""


@dataclass
class Tally:
    """Independent trials, each of which a true guarantee fails with probability at most ``rate``.

    All trials count, since which are discriminating can depend on the sample. Stopping early can only
    lose rejections, so it keeps the level.
    """

    planned: int
    rate: float
    level: float
    trials: int = 0
    discriminating: int = 0
    violations: int = 0
    rejected: bool = False
    example: Trial | None = None
    allowed: dict[int, int] = field(init=False)

    def __post_init__(self) -> None:
        looks = (math.ceil(share * self.planned) for share in LOOKS)
        self.allowed = {t: most_failures(t, self.rate, self.level / len(LOOKS)) for t in looks}

    def add(self, trial: Trial) -> None:
        self.trials += 1
        self.discriminating += trial.discriminating
        if trial.violation:
            self.violations, self.example = self.violations + 1, trial
        ahead = (most for look, most in self.allowed.items() if look >= self.trials)
        self.rejected = self.violations > min(ahead)

    @property
    def settled(self) -> bool:
        out_of_reach = self.violations + self.planned - self.trials <= self.allowed[self.planned]
        idle = self.trials >= PROBES and not self.discriminating
        hopeless = bdtr(self.violations, self.trials, self.rate) < HOPELESS
        return bool(self.trials and (self.rejected or out_of_reach or idle or hopeless))

    @property
    def visible_rate(self) -> float:
        return visible_rate(self.planned, self.rate, self.level / len(LOOKS))

    def run(self, trial: Callable[[int], Trial], patience: float = math.inf) -> "Tally":
        """Go on until the verdict is settled, or ``patience`` trials have shown no violation."""
        while not self.settled and (self.violations or self.trials < patience):
            self.add(trial(self.trials))
        return self


class Bench:
    """The context of one guarantee test: its selector, generator, significance level and clock."""

    def __init__(self, id: str, selector: Selector, rng: Rng, level: float, budget: float) -> None:
        self.id, self.selector, self.rng, self.level, self.budget = id, selector, rng, level, budget
        self._start = time.monotonic()

    def is_late(self, budgets: float = 1) -> bool:
        return time.monotonic() - self._start > budgets * self.budget

    def usual_trial(self, shape: Shape, delta: float) -> Trial:
        """Return a trial that was not refused. A true guarantee allows that with probability δ."""
        for _ in range(attempts_for(delta, self.level * REFUSAL_SHARE)):
            if not (trial := self.selector.trial(shape, delta, self.rng)).refused:
                return trial
        sizes = f"{len(shape.truth):,} outcomes and δ = {delta:g}"
        raise Refuses(f"with {sizes}, {trial.violation}")

    def count(
        self,
        shape_of: Callable[[int], Shape],
        delta: float,
        trials: int,
        *,
        parts: int = 1,
        patience: float = math.inf,
    ) -> Tally:
        """Run one of ``parts`` tests that share the level. Each trial has a fresh sample."""
        tally = Tally(trials, delta, self.level / parts)
        return tally.run(lambda t: self.selector.trial(shape_of(t), delta, self.rng), patience)

    def passed(self, tally: Tally) -> Result:
        if not tally.discriminating:
            return self.cannot_fail()
        rate = tally.visible_rate
        seen = (
            f"{tally.discriminating} could have; a failure rate of {rate:.2f} would have been seen"
        )
        message = f"no violation found: {_counts(tally)}; {seen}"
        return Result(self.id, "passed", message, visible_rate=rate)

    def cannot_fail(self) -> Result:
        return Result(self.id, "skipped", CANNOT_FAIL)

    def failed(self, tally: Tally, exposes: str) -> Result:
        return self.failure(_counts(tally), self._smallest(tally), exposes)

    def failure(self, counts: str, trial: Trial, exposes: str) -> Result:
        known = {"truth": trial.shape.truth.tolist(), "distances": trial.shape.exact_errors()}
        message, cause = f"{counts}; below, {trial.violation}", f"This test fails where {exposes}."
        return Result(self.id, "failed", message, cause, trial.request | known)

    def _smallest(self, tally: Tally) -> Trial:
        """Shrink by the whole test: a single violation may be the sample's bad luck."""
        assert tally.example
        smallest, self._start = tally.example, time.monotonic()
        patience = math.ceil(2 * tally.trials / tally.violations)

        def fails(option: Shape) -> bool:
            nonlocal smallest
            if self.is_late(1 / 2):
                return False
            try:
                again = self.count(always(option), tally.rate, tally.planned, patience=patience)
            except (Wrong, NoAnswer):
                return False
            if again.rejected and again.example:
                smallest = again.example
            return again.rejected

        shrink.shrunk(smallest.shape, smaller_shapes, fails, SHRINKS)
        return smallest


def always(shape: Shape) -> Callable[[int], Shape]:
    return lambda _: shape


def _counts(tally: Tally) -> str:
    return (
        f"{tally.violations} of {tally.trials} trials broke the guarantee, with δ = {tally.rate:g}"
    )
