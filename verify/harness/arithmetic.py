"""What a bound on cost may take from its ``lib``."""

import math
from collections.abc import Callable

from hyposel_ref.numeric import Real


class Arithmetic:
    """These work on plain numbers. ``NAME.reported-cost`` passes a ``lib`` that prints them in Coq."""

    def log(self, x: Real) -> float:
        return math.log(x)

    def log2(self, x: float) -> float:
        return math.log2(x)

    def power(self, base: float, exponent: float) -> float:
        return math.pow(base, exponent)

    def smaller(self, a: float, b: float) -> float:
        return min(a, b)

    def larger(self, a: float, b: float) -> float:
        return max(a, b)

    def round_up(self, x: float) -> int:
        """Return the least natural number that is at least x."""
        return max(0, math.ceil(x))

    def total(self, count: int, part: Callable[[int], float]) -> float:
        """Return part(1) + … + part(count)."""
        return sum(map(part, range(1, count + 1)))


PLAIN = Arithmetic()
