"""Run cutting-with-margin."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from hyposel_ref.algorithms import cutting
from hyposel_ref.candidates.tables.table import TableProblem
from hyposel_ref.errors import InputError
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.problem import Problem
from hyposel_ref.progress import announce
from hyposel_ref.samples import Sample

# Each cut sorts all masses.
MAX_ENTRIES = 10**6


def run_cutting(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    if not (isinstance(problem, TableProblem) and problem.is_finite):
        raise InputError(
            "cutting-with-margin needs a finite domain: give the candidates as a table of masses"
        )
    n, d = problem.n, problem.table.d
    if n * d > MAX_ENTRIES:
        raise InputError(
            f"cutting-with-margin takes at most {MAX_ENTRIES:,} masses, not {n * d:,}; "
            "use improper, which has the same factor"
        )
    plan = cutting.schedule(n, setting.samples, setting.risk)
    batches = _batches(problem.sample, plan, d, rng)
    masses, lower = cutting.cut_with_margin(
        problem.masses(), plan.margin, partial(next, batches), partial(announce, "cuts")
    )
    return Outcome(masses=masses, least=lower.min())


def _batches(sample: Sample, plan: cutting.Schedule, d: int, rng: Rng) -> Iterator[Array]:
    """Yield the frequencies of R disjoint batches; outcome d is outside the table."""
    for _ in range(int(plan.rounds)):
        batch, sample = split_exactly(sample, int(plan.batch), rng)
        yield np.bincount(batch.values, batch.counts, d + 1) / batch.total
    raise ArithmeticError("rounding kept cutting-with-margin from ending within its rounds")


def split_exactly(sample: Sample, size: int, rng: Rng) -> tuple[Sample, Sample]:
    """Return exactly ``size`` random observations, also of over a billion, and the others."""
    part = sample.split(size, rng)[0]
    taken = np.zeros_like(sample.counts)
    taken[np.searchsorted(sample.values, part.values)] = part.counts
    # No step prefers one observation to another, so all sets of that size are equally likely.
    if missing := size - part.total:
        source = Sample(sample.values, sample.counts - taken if missing > 0 else taken)
        moved = np.bincount(source.shuffled(abs(missing), rng), minlength=len(taken))
        taken = taken + np.sign(missing) * moved
    return sample.recounted(taken), sample.recounted(sample.counts - taken)
