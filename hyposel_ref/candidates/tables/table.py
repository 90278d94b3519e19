"""Candidates as the rows of an n × d table."""

from abc import abstractmethod
from fractions import Fraction
from typing import Any

import numpy as np

from hyposel_ref import bounds
from hyposel_ref.algorithms.preprocessed.diameter import Structure, embedding_size, preprocess
from hyposel_ref.candidates.base import Candidates
from hyposel_ref.candidates.tables.masses import check_rows, row_sums
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import GRID_STEP, Array, Indices, Rng
from hyposel_ref.oracles.base import Oracle
from hyposel_ref.oracles.exact import ExactOracle
from hyposel_ref.oracles.plain import PlainOracle
from hyposel_ref.problem import Approximation, Problem
from hyposel_ref.samples import Sample, require_numbers

# From this many entries, or this many in all pairs of rows, the kernel repays loading Numba.
KERNEL_ENTRIES = 2**20
KERNEL_PAIR_ENTRIES = 2**27
# Limits for ``preprocessed``: numbers that it stores, and normal draws that it makes.
MAX_EMBEDDED = 10**8
MAX_EMBEDDING_WORK = 5 * 10**10


class Table(Candidates):
    """Probability vectors on 0, …, d − 1, however they are stored.

    ``rounding`` bounds the error in the computed mass of any set.
    """

    exact = False
    # Whether the value d may stand for an outcome to which every candidate gives mass 0.
    allows_outside = False
    # Puts the columns in ascending order of their outcomes; None if those are not numbers.
    ascending: Indices | slice | None = slice(None)

    def __init__(self, shape: tuple[int, int], names: list[str] | None, rounding: float) -> None:
        super().__init__(shape[0], names)
        self.d = shape[1]
        self.rounding = rounding
        self._structure: Structure | None = None

    def dense(self) -> Array:
        """Return the table as floats, each row summing to 1."""
        raise InputError("this method needs a dense table in memory; best-first does not")

    def entries(self, rows: Any, weights: Any) -> tuple[Array, Array] | None:
        """Return the columns and masses that add up to a mixture of rows, if the table is sparse."""
        return None

    def structure(self, risk: float, rng: Rng) -> Structure:
        """Return the approximate diameter. It is built again only for a smaller risk."""
        structure = self._structure
        if structure is None or structure.risk > risk:
            size = embedding_size(self.n, self.alpha, risk)
            if self.n * size > MAX_EMBEDDED or self.n * size * self.d > MAX_EMBEDDING_WORK:
                raise InputError(
                    f"preprocessed would embed {self.n:,} × {self.d:,} masses in {size:,} "
                    "dimensions, which is out of reach; raise alpha, or use best-first"
                )
            self._structure = structure = preprocess(self.dense(), self.alpha, risk, rng)
        return structure

    @abstractmethod
    def oracle(self, target: Array) -> Oracle:
        """Return the oracle against this probability vector."""

    def observe(self, sample: Sample, rng: Rng) -> "TableProblem":
        require_numbers(sample)
        values = sample.values
        wrong = values[
            (values < 0) | (values >= self.d + self.allows_outside) | (values != np.floor(values))
        ]
        if wrong.size:
            raise InputError(
                f"the sample {wrong[0]} is no outcome of the table: "
                f"samples must be whole numbers from 0 to {self.d - 1}"
            )
        return TableProblem(self, Sample(values.astype(np.intp), sample.counts))

    def frequencies(self, sample: Sample) -> Array:
        """Return the empirical distribution, in the table's own number type.

        All candidates tie on an outside outcome, so no set that an oracle sums over contains it.
        """
        total = sample.total
        sample = sample.recounted(sample.counts * (sample.values < self.d))
        target = np.full(self.d, Fraction(0)) if self.exact else np.zeros(self.d)
        target[sample.values] = (
            [Fraction(int(count), total) for count in sample.counts]
            if self.exact
            else sample.counts / total
        )
        return target


class DenseTable(Table):
    """A table in memory or mapped from a file. A float table is used in place, not copied."""

    def __init__(self, masses: Array, names: list[str] | None = None) -> None:
        n, d = masses.shape
        self.masses = masses
        self.exact = masses.dtype == object
        self.compiled = not self.exact and is_large(n, d)
        sums = row_sums(masses, compiled=self.compiled)
        drift = check_rows(sums, self.member, masses.dtype, names)
        super().__init__((n, d), names, 0 if self.exact else rounding_error(drift, d))

    def oracle(self, target: Array) -> Oracle:
        if self.compiled:
            from hyposel_ref.oracles.compiled import CompiledOracle

            return CompiledOracle(self.masses, target)
        return (ExactOracle if self.exact else PlainOracle)(self.masses, target)

    def dense(self) -> Array:
        masses: Array = self.masses.astype(np.float64)
        masses /= masses.sum(axis=1, keepdims=True)
        return masses

    def member(self, index: int) -> Array:
        return np.array(self.masses[index], dtype=object if self.exact else np.float64)

    def mixture(self, weights: Array) -> Any:
        return sum(weights[i] * self.member(int(i)) for i in np.flatnonzero(weights))


class TableProblem(Problem):
    """A table, and observations that are its column numbers."""

    is_finite = True

    def __init__(self, table: Table, sample: Sample) -> None:
        super().__init__(table.n, sample)
        self.table = table
        self.alpha = table.alpha

    def masses(self) -> Array:
        return self.table.dense()

    def structure(self, risk: float, rng: Rng) -> Structure:
        return self.table.structure(risk, rng)

    def oracle_on(self, sample: Sample) -> Oracle:
        return self.table.oracle(self.table.frequencies(sample))

    def approximation(self, sets: int, delta: float) -> Approximation:
        return Approximation(*bounds.float_terms(self.table.rounding))

    def tolerance(self) -> float:
        return 2 * self.table.rounding


def is_large(n: int, d: int) -> bool:
    """Say whether a float table of this shape goes to the kernel."""
    return n * d >= KERNEL_ENTRIES or n * n * d >= KERNEL_PAIR_ENTRIES


def rounding_error(drift: float, terms: int) -> float:
    """Bound the error of a masked sum of so many terms, in rows that miss 1 by ``drift``.

    A term loses one grid step at most; a second covers the measuring of ``drift`` and of p̂.
    """
    return drift + 2 * terms * GRID_STEP
