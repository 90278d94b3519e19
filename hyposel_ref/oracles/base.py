"""The oracle: all that an algorithm may know about candidates and samples."""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hyposel_ref.distances import semi_distance
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array, Indices
from hyposel_ref.progress import announce

PAIRS = "pairs evaluated"


class Bounds(NamedTuple):
    """For each of some candidates, the largest semi-distance into it and where that came from."""

    values: Array
    witnesses: Indices


class Oracle(ABC):
    """Answers batches of index pairs, and counts them.

    A subclass supplies ``gaps``. It may also speed up ``exchange_bounds``, with equal results.
    """

    dtype: Any = np.float64

    def __init__(self, n: int) -> None:
        self.n = n
        self.queries = 0
        # The largest semi-distance into each candidate that any query has shown.
        self.floor = np.zeros(n, self.dtype)

    @abstractmethod
    def gaps(self, low: Indices, high: Indices) -> tuple[Array, Array]:
        """Return H_low(S) − p̂(S) and H_high(S) − p̂(S) on S = S_{low→high}, for low ≤ high.

        Both are 0 where low = high.
        """

    def set_gaps(self, low: int, high: int) -> Array:
        """Return H_k(S) − p̂(S) on S = S_{low→high}, for every candidate k."""
        raise InputError("this method needs a dense table in memory; best-first does not")

    def guess(self) -> int:
        """Return a candidate that may well be good. Only the cost of a search depends on it."""
        return 0

    def pairs(self, i: ArrayLike, j: ArrayLike) -> tuple[Array, Array]:
        """Return ŵ_{i→j} and ŵ_{j→i}. Either side may be one index."""
        return self.compare(i, j)[:2]

    def compare(self, i: ArrayLike, j: ArrayLike) -> tuple[Array, Array, Array]:
        """Like ``pairs``, with the distance too. It is never above the sum of the other two."""
        first, second = _aligned(i, j)
        low, high = self.gaps(np.minimum(first, second), np.maximum(first, second))
        into_low: Array = semi_distance(low, 0)
        into_high: Array = semi_distance(high, 0)
        forward: Array = np.where(first < second, into_high, into_low)
        backward: Array = np.where(first < second, into_low, into_high)
        np.maximum.at(self.floor, second, forward)
        np.maximum.at(self.floor, first, backward)
        self.count(np.count_nonzero(first != second))
        return forward, backward, np.abs(high - low)

    def distances(self, i: ArrayLike, j: ArrayLike) -> Array:
        """Return TV(H_i, H_j). The samples cancel out, so this is no query."""
        first, second = _aligned(i, j)
        low, high = self.gaps(np.minimum(first, second), np.maximum(first, second))
        return np.abs(high - low)  # type: ignore[no-any-return]

    def set_errors(self, low: int, high: int) -> Array:
        """Return every candidate's error on S_{low→high}. That counts as n queries."""
        self.count(self.n)
        return np.abs(self.set_gaps(low, high))

    def exchange(self, pivots: Indices, others: Indices) -> tuple[Bounds, Bounds]:
        """Evaluate each pivot against each of the others; return the bounds on both sides.

        Neither side is empty or repeats an index, and ``others`` ascends. Of equal witnesses the
        first is named.
        """
        on_pivots, on_others = self.exchange_bounds(pivots, others)
        nearest = others[np.minimum(np.searchsorted(others, pivots), len(others) - 1)]
        self.count(len(pivots) * len(others) - np.count_nonzero(nearest == pivots))
        return on_pivots, on_others

    def exchange_bounds(self, pivots: Indices, others: Indices) -> tuple[Bounds, Bounds]:
        """Do the work of ``exchange``, one pivot at a time."""
        on_pivots = Bounds(np.zeros(len(pivots), self.dtype), pivots.copy())
        on_others = Bounds(np.zeros(len(others), self.dtype), np.full(len(others), pivots[0]))
        for place, pivot in enumerate(pivots):
            low, high = self.gaps(np.minimum(pivot, others), np.maximum(pivot, others))
            outgoing = np.abs(np.where(pivot < others, high, low))
            incoming = np.abs(np.where(pivot < others, low, high))
            on_pivots.values[place] = incoming.max()
            on_pivots.witnesses[place] = others[incoming.argmax()]
            raised = outgoing > on_others.values if place else slice(None)
            on_others.values[raised] = outgoing[raised]
            on_others.witnesses[raised] = pivot
        return on_pivots, on_others

    def count(self, queries: int | np.integer[Any]) -> None:
        """Add to the number of pairs evaluated."""
        self.queries += int(queries)
        announce(PAIRS, self.queries)


def _aligned(i: ArrayLike, j: ArrayLike) -> tuple[Indices, Indices]:
    first, second = np.broadcast_arrays(np.asarray(i, np.intp), np.asarray(j, np.intp))
    return first.ravel(), second.ravel()


def merge_exchanges(parts: list[Bounds]) -> Bounds:
    """Return the largest bound on each pivot, from the first part that has it."""
    values, witnesses = np.array(parts[0].values), np.array(parts[0].witnesses)
    for part in parts[1:]:
        raised = part.values > values
        values[raised], witnesses[raised] = part.values[raised], part.witnesses[raised]
    return Bounds(values, witnesses)
