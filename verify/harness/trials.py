"""Run any method on an instance with a known OPT, and judge the answer exactly."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from hyposel_ref.candidates.tables.table import DenseTable
from hyposel_ref.errors import OptBoundError
from hyposel_ref.methods.interface import Method, Outcome, Setting
from hyposel_ref.numeric import Real, Rng
from hyposel_ref.samples import Sample
from hyposel_ref.selection import Selection
from hyposel_ref.solve import solve
from verify.harness.definitions import Instance, distance
from verify.harness.fake_oracles import DictatedProblem, NoisyOracle

# Room for the rounding of factors, weights and masses that are floats.
ROUNDING = Fraction(1, 10**12)
RISK = 0.05


@dataclass(frozen=True)
class Trial:
    """How far the answer is from P, the guaranteed bound, and what the worst candidate would give."""

    error: Fraction
    bound: Real
    factor: Real
    worst: Fraction
    sound_lower_bound: bool

    @property
    def violated(self) -> bool:
        return bool(self.error > self.bound + ROUNDING) or not self.sound_lower_bound

    @property
    def discriminating(self) -> bool:
        """Whether some candidate would have violated the bound."""
        return bool(self.worst > self.bound)


def error_of(instance: Instance, answer: Outcome | Selection, masses: Any) -> Fraction:
    """Return the answer's distance from P; for weights, that of a candidate drawn by them."""
    if answer.index is not None:
        return instance.errors[answer.index]
    if answer.weights is not None:
        pairs = zip(answer.weights, instance.errors, strict=True)
        return sum((Fraction(weight) * error for weight, error in pairs), Fraction(0))
    return distance([Fraction(mass) for mass in masses], instance.target)


def with_noise(
    method: Method, instance: Instance, error: Fraction, noise: Sequence[Real], rng: Rng
) -> Trial:
    """Run on exact semi-distances plus the given noise, which is at most ``error`` in size."""
    problem = DictatedProblem(instance, NoisyOracle(instance, noise))
    setting = Setting(instance.n, 1, RISK, RISK, error, 0, instance.opt, problem.table.alpha)
    outcome = method.run(problem, setting, rng)
    setting = replace(setting, ratio=outcome.ratio)
    factor = method.factor(setting)
    bound = factor * instance.opt + (method.epsilon(setting) if method.epsilon else 0)
    least = problem.oracle.floor.min() if outcome.least is None else outcome.least
    achieved = error_of(instance, outcome, outcome.masses)
    return Trial(
        achieved, bound, factor, max(instance.errors), least <= instance.opt + error + ROUNDING
    )


def with_counts(
    method: Method, instance: Instance, table: DenseTable, counts: Any, delta: float, rng: Rng
) -> Trial:
    """Run as ``select`` does, on a sample with these counts."""
    sample = Sample(np.arange(len(counts)), np.array(counts)).recounted(np.array(counts))
    try:
        found = solve(table, table.observe(sample, rng), method, delta, float(instance.opt), rng)
    except OptBoundError:  # An unlucky sample can make the true OPT look too small: a failure.
        return Trial(Fraction(1), instance.opt, 1, max(instance.errors), False)
    bound = found.factor * instance.opt + (found.epsilon or 0)
    achieved = error_of(instance, found, found.distribution)
    sound = found.opt_lower_bound <= instance.opt + ROUNDING
    return Trial(achieved, bound, found.factor, max(instance.errors), sound)
