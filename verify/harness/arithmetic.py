"""What a bound on cost may take from its ``lib``, on plain numbers.

``NAME.reported-cost`` runs the same bound with a ``lib`` that prints each of these in Coq.
"""

import math
from collections.abc import Callable

log, log2, power, smaller, larger = math.log, math.log2, pow, min, max


def round_up(x: float) -> int:
    """Return the least natural number that is at least x."""
    return max(0, math.ceil(x))


def total(count: int, part: Callable[[int], float]) -> float:
    """Return part(1) + … + part(count)."""
    return sum(map(part, range(1, count + 1)))
