"""A generator that writes down what it draws, for Coq to replay."""

from fractions import Fraction
from typing import Any

import numpy as np

from hyposel_ref.numeric import Array, Real


def rational(value: Real) -> str:
    """Return a number as a Coq rational. A float stands for its exact value."""
    exact = Fraction(value)
    return f"(Qmake ({exact.numerator}) {exact.denominator})"


def listed(items: Any) -> str:
    return f"[{'; '.join(map(str, items))}]"


class Coins:
    """Offers the draws that the algorithms use. Any other is an error, so none goes unrecorded."""

    def __init__(self, seed: int) -> None:
        self._rng = np.random.default_rng(seed)
        self.tape: list[str] = []

    def integers(self, count: int, size: int | None = None) -> Any:
        drawn = self._rng.integers(count, size=size)
        self.tape += [f"Index {count} {x}" for x in np.atleast_1d(drawn)]
        return drawn

    def choice(self, members: Array, size: int | None = None) -> Any:
        return members[self.integers(len(members), size)]

    def permutation(self, count: int) -> Array:
        left = list(range(count))
        return np.array([left.pop(self.integers(len(left))) for _ in range(count)])

    def random(self) -> float:
        point = float(self._rng.random())
        self.tape.append(f"Point {rational(point)}")
        return point
