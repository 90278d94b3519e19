"""An instance as a few cells of equal points, which is easy to vary and to shrink."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hyposel_ref.numeric import Array, Indices, Rng

# Masses are multiples of 1/UNIT, so floats hold them, their sums and their distances exactly.
UNIT = 2**30


@dataclass(frozen=True, eq=False)
class Shape:
    """Candidates and P, by their masses on cells.

    Attributes:
        cells: A row for each candidate, and a last one for P. Rows need not be normalised.
        widths: The number of points in each cell.
        samples: How many to draw.
        woven: The points of the first so many cells are interleaved. The others lie in blocks.
    """

    cells: Array
    widths: Indices
    samples: int
    woven: int = 0

    @property
    def n(self) -> int:
        return len(self.cells) - 1

    @property
    def is_sparse(self) -> bool:
        return bool(self.samples < self.widths.sum())

    @cached_property
    def _rows(self) -> Array:
        """Round down, which keeps ties, and put what is left on one more point."""
        shares = self.cells / self.cells.sum(axis=1, keepdims=True)
        cell_of = np.repeat(np.arange(len(self.widths)), self.widths)
        place = np.concatenate([(np.arange(width) + 0.5) / width for width in self.widths])
        order = np.argsort(np.where(cell_of < self.woven, place, 1), kind="stable")
        steps = np.floor(shares * UNIT / self.widths)[:, cell_of[order]]
        left = UNIT - steps.sum(axis=1, keepdims=True)
        return np.asarray((np.hstack([steps, left]) if left.any() else steps) / UNIT)

    @property
    def table(self) -> Array:
        return self._rows[:-1]

    @property
    def truth(self) -> Array:
        return np.asarray(self._rows[-1])

    @cached_property
    def listed(self) -> list[list[float]]:
        """The table, for a request."""
        return list(self.table.tolist())

    def distance(self, masses: Array) -> float:
        return float(np.abs(masses - self.truth).sum() / 2)

    @cached_property
    def errors(self) -> Array:
        """The distance of each candidate from P."""
        return np.asarray(np.abs(self.table - self.truth).sum(axis=1) / 2)

    @property
    def opt(self) -> float:
        return float(self.errors.min())

    def at_most(self, n: int) -> "Shape":
        """Keep, in their order, the best candidate and the n - 1 furthest."""
        if self.n <= n:
            return self
        ranked = np.argsort(self.errors, kind="stable")
        return replace(self, cells=self.cells[[*sorted([ranked[0], *ranked[1 - n :]]), self.n]])

    def exact_errors(self) -> list[str]:
        return [str(Fraction(error)) for error in self.errors]


def shuffled(
    table: ArrayLike,
    truth: ArrayLike,
    samples: int,
    rng: Rng,
    widths: ArrayLike = 1,
    woven: int = 0,
) -> Shape:
    """Return these candidates in a random order."""
    cells = np.vstack([rng.permutation(np.array(table, float)), np.array(truth, float)])
    return Shape(cells, np.broadcast_to(widths, cells.shape[1]).astype(np.intp), samples, woven)
