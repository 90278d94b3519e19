"""The public functions: check the arguments, then hand over."""

import math
import numbers
from bisect import bisect_left
from dataclasses import replace
from typing import Any

import numpy as np

from hyposel_ref.algorithms.all_pairs import semi_distance_matrix
from hyposel_ref.candidates.base import DEFAULT_ALPHA, Candidates
from hyposel_ref.candidates.recognise import recognise
from hyposel_ref.candidates.tables.alignment import has_labels
from hyposel_ref.candidates.tables.masses import as_masses
from hyposel_ref.candidates.tables.table import DenseTable, Table
from hyposel_ref.candidates.tables.target import with_target
from hyposel_ref.certificate import AnyCertificate, find_flaw
from hyposel_ref.errors import InputError
from hyposel_ref.methods.interface import DEFAULT_FACTOR, Method
from hyposel_ref.methods.table import find_method
from hyposel_ref.numeric import Array, Real, Rng
from hyposel_ref.problem import Approximation
from hyposel_ref.samples import MAX_OBSERVATIONS
from hyposel_ref.selection import Selection
from hyposel_ref.solve import plan, require_within_reach, solve

# The n × n table of this many candidates takes 3.2 GB.
MAX_MATRIX_CANDIDATES = 20_000


def select(
    candidates: Any,
    samples: Any,
    *,
    method: str = "best-first",
    delta: float = 0.05,
    counts: Any = None,
    opt_bound: float | None = None,
    rng: Any = None,
    factor: float | None = None,
) -> Selection:
    """Return Q with TV(P, Q) ≤ factor · OPT + epsilon, with probability 1 − delta.

    The samples must be independent draws from P, and the candidates must not depend on them.
    Candidates that offer a density and no CDF must all take it against the same measure.

    Args:
        candidates: An n × d table whose rows are probability vectors, a sequence or a name-keyed
            mapping of distributions or fitted models, a labelled table (Series, dicts or a
            DataFrame), or the result of ``prepare``.
        samples: The observations; for a table, whole numbers below d, or the labels of outcomes.
        method: A name from the table of methods.
        delta: The failure probability.
        counts: How often each of ``samples`` occurred.
        opt_bound: An upper bound on OPT, for the methods that need one.
        rng: Whatever ``numpy.random.default_rng`` accepts.
        factor: For ``weighted-quantiles``: above 2 and at most 3, and 2.5 by default.

    >>> select([[0.5, 0.5], [0.9, 0.1]], [0, 1], counts=[870, 130]).index
    1
    """
    entry = find_method(method)
    delta = checked_delta(delta)
    check_opt_bound(entry, opt_bound)
    wanted, generator = checked_factor(entry, factor), as_generator(rng)
    prepared, sample = recognise(candidates).read(samples, counts)
    require_within_reach(entry, prepared.n)
    problem = prepared.observe(sample, generator)
    return solve(prepared, problem, entry, delta, opt_bound, generator, wanted)


def prepare(candidates: Any, *, alpha: float | None = None) -> Candidates:
    """Validate candidates once, for many calls of ``select``.

    A float table is not copied, so do not change it afterwards. The result keeps what a method
    builds from the candidates alone. ``alpha`` (1/3 by default) is the accuracy of the diameter in
    ``preprocessed``, whose factor is 1 + 2/(1 − alpha).
    """
    prepared = recognise(candidates)
    if alpha is not None and alpha != prepared.alpha:
        if not isinstance(alpha, numbers.Real) or not 0.01 <= float(alpha) < 1:
            raise InputError(f"alpha must be at least 0.01 and below 1, not {alpha!r}")
        if prepared is candidates:
            raise InputError("these candidates were prepared with another alpha")
        prepared.alpha = float(alpha)
    return prepared


def semi_distances(candidates: Any, target: Any) -> Array:
    """Return the n × n table whose entry [i][j] is w_{i→j}; exact on Fractions.

    ``target`` is a probability vector: P, or an empirical distribution. A Series or a dict is
    aligned by outcome.

    >>> semi_distances([[1, 0], [0, 1]], [0.75, 0.25]).tolist()
    [[0.0, 0.75], [0.25, 0.0]]
    """
    table = recognise(candidates)
    if not isinstance(table, Table):
        raise InputError("semi_distances takes a table of masses")
    if table.n > MAX_MATRIX_CANDIDATES:
        raise InputError(
            f"semi_distances takes at most {MAX_MATRIX_CANDIDATES:,} candidates, not {table.n:,}; "
            "select needs no n × n table"
        )
    table, aligned = with_target(table, target)
    masses = DenseTable(as_masses([aligned], "target masses"), ["target"]).member(0)
    if len(masses) != table.d and not has_labels(target):
        raise InputError(f"the target has {len(masses)} masses and the candidates have {table.d}")
    if isinstance(table, DenseTable) and table.exact != (masses.dtype == object):
        table, masses = _in_one_number_type(table, masses)
    # All candidates tie on the outcomes past d, so no set that an oracle sums over contains them.
    masses = masses[: table.d]
    return semi_distance_matrix(table.oracle(masses if table.exact else masses.astype(float)))


def _in_one_number_type(table: DenseTable, target: Array) -> tuple[DenseTable, Array]:
    """Keep Fractions where the other side is whole numbers; otherwise go to floats."""
    inexact = target if table.exact else table.masses
    if np.array_equal(inexact, inexact.astype(bool)):
        masses, targets = (
            as_masses((part if part.dtype == object else part.astype(int)).astype(object))
            for part in (table.masses, target[None])
        )
        return DenseTable(masses), targets[0]
    return DenseTable(table.masses.astype(float)), target


def samples_needed(
    n: int, epsilon: float, delta: float, *, method: str = "best-first", factor: float | None = None
) -> int:
    """Return the fewest samples with which the method reports at most ``epsilon`` on a table.

    A table of floats adds its rounding: a few times what its rows miss 1 by.
    For the methods that take ``opt_bound``, this is the part of epsilon beyond that bound.

    >>> samples_needed(5, 0.1, 0.05)
    1016
    """
    entry = find_method(method)
    delta, wanted = checked_delta(delta), checked_factor(entry, factor)
    if not isinstance(n, numbers.Integral) or n < 1:
        raise InputError(f"n must be a whole number of 1 or more, not {n!r}")
    if not isinstance(epsilon, numbers.Real) or not 0 < epsilon < math.inf:
        raise InputError(f"epsilon must be a positive number, not {epsilon!r}")
    epsilon_of = entry.epsilon
    if epsilon_of is None:
        raise InputError(f"the spec proves no bound for {method}, so no sample count is enough")

    def is_enough(samples: int) -> bool:
        setting = plan(entry, int(n), samples, delta, Approximation())
        return n == 1 or epsilon_of(replace(setting, alpha=DEFAULT_ALPHA, factor=wanted)) <= epsilon

    limit = min(entry.max_samples, MAX_OBSERVATIONS)
    if not is_enough(limit):
        raise InputError(f"{method} uses at most {limit:,} samples, too few for epsilon {epsilon}")
    return bisect_left(range(limit + 1), True, lo=1, key=is_enough)


def check_certificate(
    candidates: Any, samples: Any, certificate: AnyCertificate, *, counts: Any = None
) -> str | None:
    """Return None if the certificate proves its winner on these inputs, else the flaw."""
    prepared, sample = recognise(candidates).read(samples, counts)
    problem = prepared.observe(sample, as_generator(0))
    return find_flaw(problem.oracle, certificate, problem.tolerance())


def checked_delta(delta: Real) -> float:
    """Refuse a failure probability outside (0, 1)."""
    if not isinstance(delta, numbers.Real) or not 0 < float(delta) < 1:
        raise InputError(f"delta must lie strictly between 0 and 1, not {delta!r}")
    return float(delta)


def checked_factor(method: Method, factor: Real | None) -> float:
    """Refuse a factor that is out of range, or that the method would ignore."""
    if factor is None:
        return DEFAULT_FACTOR
    if not method.takes_factor:
        raise InputError(f"{method.name} has a factor of its own; weighted-quantiles takes one")
    if not isinstance(factor, numbers.Real) or not 2 < factor <= 3 or float(factor) == 2:  # type: ignore[operator]
        raise InputError(
            f"factor must be above 2 and at most 3, not {factor!r}; the method factor-two has 2"
        )
    return float(factor)


def check_opt_bound(method: Method, opt_bound: Real | None) -> None:
    """Refuse a bound that is missing or out of range."""
    if opt_bound is None:
        if method.needs_opt_bound:
            raise InputError(f"{method.name} needs opt_bound, an upper bound on OPT")
    elif not isinstance(opt_bound, numbers.Real) or not 0 <= float(opt_bound) <= 1:
        raise InputError(f"opt_bound must lie between 0 and 1, not {opt_bound!r}")


def as_generator(rng: Any) -> Rng:
    """Return a random generator for a seed, a generator or None."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise InputError(f"the seed {rng!r} cannot be used: {error}") from error
