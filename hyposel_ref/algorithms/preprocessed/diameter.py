"""The dynamic diameter (``cor:diameter``), and the whole structure that is built once."""

import heapq
import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from hyposel_ref.algorithms.preprocessed.embedding import dimensions, distortion, embed
from hyposel_ref.algorithms.preprocessed.furthest import FurthestNeighbours
from hyposel_ref.numeric import Array, Real, Rng


def accuracies(alpha: Real) -> tuple[Real, Real, Real]:
    """Split 1 − alpha into the accuracies of the embedding, the neighbours and the heap.

    The embedding gets most room, since its cost grows fastest. Claim: ``preprocessed.accuracies``.
    """
    sixth_root = (1 - alpha) ** Fraction(1, 6)
    return sixth_root**3, sixth_root**2, sixth_root


def is_long_enough(length: Real, largest_key: Real, accuracy: Real) -> Any:
    """Say whether a pair may stand for the diameter. Claim: ``preprocessed.heap``."""
    return length >= accuracy * largest_key


class DynamicDiameter:
    """A heap of points, each keyed by the answer to its latest furthest-neighbour query.

    Deletions only shorten distances, so an old key is still an upper bound, up to the accuracy of
    the query. Claim: ``preprocessed.diameter``.
    """

    def __init__(self, neighbours: FurthestNeighbours, keys: list[float], accuracy: float) -> None:
        self.neighbours = neighbours
        self.accuracy = accuracy
        self.remaining = set(range(len(keys)))
        self.heap = sorted((-key, point) for point, key in enumerate(keys))

    def longest_pair(self) -> tuple[int, int]:
        while True:
            negated_key, point = heapq.heappop(self.heap)
            if point not in self.remaining:
                continue
            length, other = self.neighbours.furthest(point)
            heapq.heappush(self.heap, (-length, point))
            if is_long_enough(length, -negated_key, self.accuracy):
                if not length:  # All that remain are equal.
                    other = next(p for p in self.remaining if p != point)
                return point, other

    def remove(self, candidate: int) -> None:
        self.remaining.remove(candidate)
        self.neighbours.remove(candidate)


@dataclass(frozen=True)
class Structure:
    """What preprocessing leaves. It fails with probability at most ``risk``, for all runs at once.

    ``slack`` is what it adds to σ, if it was built on estimated distances.
    """

    neighbours: FurthestNeighbours
    keys: list[float]
    heap_accuracy: float
    risk: float
    slack: float = 0

    def diameter(self) -> DynamicDiameter:
        """Start a run with all candidates present."""
        return DynamicDiameter(self.neighbours.fresh_copy(), self.keys, self.heap_accuracy)


def embedding_size(n: int, alpha: float, risk: float) -> int:
    """Return the number of dimensions that ``preprocess`` uses."""
    size: float = dimensions(n, distortion(accuracies(alpha)[0]), risk / 2)
    return math.ceil(size)


def preprocess(table: Array, alpha: float, risk: float, rng: Rng) -> Structure:
    """Build a (1 − alpha)-approximate diameter for the rows of a table."""
    _, neighbour_accuracy, heap_accuracy = accuracies(alpha)
    points = embed(np.asarray(table, float), embedding_size(len(table), alpha, risk), rng)
    return structure_on(points, neighbour_accuracy, heap_accuracy, risk, rng)


def structure_on(
    points: Array, accuracy: float, heap_accuracy: float, risk: float, rng: Rng, slack: float = 0
) -> Structure:
    """Build the diameter of points that have cost half of the risk."""
    neighbours = FurthestNeighbours(points, accuracy, risk / 2, rng)
    keys = [neighbours.furthest(point)[0] for point in range(len(points))]
    return Structure(neighbours, keys, heap_accuracy, risk, slack)
