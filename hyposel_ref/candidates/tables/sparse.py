"""Candidates as the rows of a SciPy sparse table."""

from typing import Any

import numpy as np

from hyposel_ref.candidates.tables.masses import check_rows
from hyposel_ref.candidates.tables.table import Table, is_large, rounding_error
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array
from hyposel_ref.oracles.base import Oracle
from hyposel_ref.oracles.plain import PlainOracle

# The output is a dense vector, though the system stores only the pages that are not all 0.
MAX_OUTCOMES = 10**9
# Some methods need a dense copy.
MAX_DENSE_ENTRIES = 10**8


class SparseTable(Table):
    """A CSR table of floats in canonical form is used in place; any other is copied."""

    def __init__(self, given: Any) -> None:
        if given.ndim != 2 or not min(given.shape) or given.dtype.kind not in "biuf":
            raise InputError(f"candidates must be an n × d table of masses, not {given!r}")
        if given.shape[1] > MAX_OUTCOMES:
            raise InputError(f"a table may have {MAX_OUTCOMES:,} outcomes; drop the empty columns")
        rows = given.tocsr()
        if rows.dtype not in (np.float32, np.float64):
            rows = rows.astype(np.float64)
        if not (rows.has_canonical_format and rows.data.all()):
            rows = rows.copy()
            rows.sum_duplicates()
            rows.eliminate_zeros()
        self.rows, self.d = rows, rows.shape[1]
        lengths, sums = np.diff(rows.indptr), np.zeros(rows.shape[0])
        with np.errstate(invalid="ignore", over="ignore"):
            sums[lengths > 0] = np.add.reduceat(
                rows.data, rows.indptr[:-1][lengths > 0], dtype=float
            )
        sums[np.searchsorted(rows.indptr, np.flatnonzero(rows.data < 0), side="right") - 1] = np.nan
        drift = check_rows(sums, self.member, rows.dtype, None)
        super().__init__(rows.shape, None, rounding_error(drift, int(lengths.max())))

    def oracle(self, target: Array) -> Oracle:
        if is_large(self.n, min(self.d, self.rows.nnz)):
            from hyposel_ref.oracles.sparse import SparseOracle

            return SparseOracle(self.rows, target)
        used, places = np.unique(self.rows.indices, return_inverse=True)
        compact = np.zeros((self.n, len(used)))
        compact[np.repeat(range(self.n), np.diff(self.rows.indptr)), places] = self.rows.data
        return PlainOracle(compact, target[used])

    def dense(self) -> Array:
        if self.n * self.d > MAX_DENSE_ENTRIES:
            return super().dense()
        masses: Array = self.rows.toarray().astype(np.float64)
        masses /= masses.sum(axis=1, keepdims=True)
        return masses

    def member(self, index: int) -> Array:
        span, masses = slice(*self.rows.indptr[index : index + 2]), np.zeros(self.d)
        masses[self.rows.indices[span]] = self.rows.data[span]
        return masses

    def entries(self, rows: Any, weights: Any) -> tuple[Array, Array]:
        spans = [slice(*self.rows.indptr[row : row + 2]) for row in rows]
        masses = [w * self.rows.data[s].astype(float) for w, s in zip(weights, spans, strict=True)]
        return np.concatenate([self.rows.indices[span] for span in spans]), np.concatenate(masses)

    def mixture(self, weights: Array) -> Any:
        return self.rows.T @ weights
