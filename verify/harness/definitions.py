"""The paper's definitions by brute force, in fractions.

Nothing here calls the reference implementation, so the two can check each other.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import sympy

Vector = Sequence[Fraction]


def distance(first: Vector, second: Vector) -> Fraction:
    """Return the total variation distance: the excess on the set where the first is larger."""
    return sum((a - b for a, b in zip(first, second, strict=True) if a > b), Fraction(0))


def scheffe_set(table: Sequence[Vector], i: int, j: int) -> list[int]:
    """Return S_{i→j}."""
    rows = enumerate(zip(table[i], table[j], strict=True))
    return [x for x, (a, b) in rows if a < b or (a == b and i > j)]


def mass(vector: Vector, points: Sequence[int]) -> Fraction:
    return sum((vector[x] for x in points), Fraction(0))


def normalised(weights: Sequence[int | Fraction]) -> tuple[Fraction, ...]:
    total = sum(weights)
    return tuple(Fraction(weight) / total for weight in weights)


@dataclass(frozen=True)
class Instance:
    """Candidates, and a distribution to compare them with."""

    table: tuple[Vector, ...]
    target: Vector

    def __str__(self) -> str:
        rows = [f"({', '.join(map(str, row))})" for row in (*self.table, self.target)]
        return f"candidates {' '.join(rows[:-1])} and P = {rows[-1]}"

    __repr__ = __str__

    @property
    def n(self) -> int:
        return len(self.table)

    @cached_property
    def errors(self) -> list[Fraction]:
        """The distance of each candidate from the target."""
        return [distance(row, self.target) for row in self.table]

    @property
    def opt(self) -> Fraction:
        return min(self.errors)

    @cached_property
    def semi_distances(self) -> list[list[Fraction]]:
        """Entry [i][j] is w_{i→j}."""

        def one(i: int, j: int) -> Fraction:
            points = scheffe_set(self.table, i, j)
            return abs(mass(self.table[j], points) - mass(self.target, points))

        return [[one(i, j) for j in range(self.n)] for i in range(self.n)]

    @cached_property
    def max_semi_distances(self) -> list[Fraction]:
        return [max(column) for column in zip(*self.semi_distances, strict=True)]


def equalising_weights(values: list[Fraction]) -> list[Fraction]:
    """Solve for the p that sums to 1 and makes all entries of A·p equal."""
    k = len(values)
    rows = [
        [(1 + w / own) * (i != t) for i, w in enumerate(values)] for t, own in enumerate(values)
    ]
    system = sympy.Matrix([*([*row, -1] for row in rows), [1] * k + [0]])
    return [Fraction(str(p)) for p in system.LUsolve(sympy.Matrix([0] * k + [1]))[:k]]


def weights_by_definition(values: list[Fraction]) -> list[Fraction]:
    """Equalise over as many of the smallest values as leaves no weight negative."""
    kept = sorted(range(len(values)), key=values.__getitem__)
    weights = [Fraction(1)]
    while min(values) > 0 and min(weights := equalising_weights([values[i] for i in kept])) < 0:
        kept.pop()
    found = dict(zip(kept, weights, strict=False))
    return [found.get(i, Fraction(0)) for i in range(len(values))]


def all_pairs(n: int) -> int:
    return n * (n - 1) // 2
