"""The randomness behind requests, which must never change."""

from random import Random
from typing import Any


class Randomness:
    """Random choices from ``Random.random`` alone, which Python keeps the same in every version."""

    def __init__(self, seed: str) -> None:
        self._random = Random(seed)

    def between(self, low: int, high: int) -> int:
        return low + int(self._random.random() * (high - low + 1))

    def pick(self, options: Any) -> Any:
        return options[self.between(0, len(options) - 1)]

    def parts(self, total: int, d: int) -> list[int]:
        """Return d whole numbers that sum to ``total``."""
        cuts = [0, *sorted(self.between(0, total) for _ in range(d - 1)), total]
        return [cuts[k + 1] - cuts[k] for k in range(d)]
