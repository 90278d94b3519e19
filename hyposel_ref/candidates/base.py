"""What every kind of candidate set provides."""

from abc import ABC, abstractmethod
from typing import Any

from hyposel_ref.numeric import Array, Rng
from hyposel_ref.problem import Problem
from hyposel_ref.samples import Sample, read_sample

# ``preprocessed`` has factor 1 + 2/(1 − alpha); its cost grows with 1/alpha².
# From 1/2 on, the furthest point from any one point would do for the diameter.
DEFAULT_ALPHA = 1 / 3


class Candidates(ABC):
    """Validated candidates: what ``prepare`` returns."""

    # The labels of a table's columns, where samples are such labels.
    outcomes: list[Any] | None = None

    def __init__(self, n: int, names: list[str] | None) -> None:
        self.n = n
        self.names = names
        self.alpha = DEFAULT_ALPHA

    def __len__(self) -> int:
        return self.n

    def read(self, samples: Any, counts: Any) -> tuple["Candidates", Sample]:
        """Validate a caller's samples. Return the candidates too, as those samples show them."""
        return self, read_sample(samples, counts)

    @abstractmethod
    def observe(self, sample: Sample, rng: Rng) -> Problem:
        """Pair the candidates with observations."""

    @abstractmethod
    def member(self, index: int) -> Any:
        """Return one candidate, as the output distribution."""

    @abstractmethod
    def mixture(self, weights: Array) -> Any:
        """Return a mixture of the candidates, as the output distribution."""


def describe(index: int, names: list[str] | None) -> str:
    """Name a candidate for an error message."""
    return f"candidate {names[index]!r} (row {index})" if names else f"row {index}"
