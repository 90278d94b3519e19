"""Candidates together with one sample: what a method is run on."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

from hyposel_ref.algorithms.preprocessed.diameter import Structure
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array, Real, Rng
from hyposel_ref.oracles.base import Oracle
from hyposel_ref.samples import Sample


@dataclass(frozen=True)
class Approximation:
    """What an oracle loses beyond the sampling error.

    Attributes:
        mass_error: How far a candidate's computed mass of a set may be from the true one.
        slack: How far the true distance of two candidates may exceed the computed one.
    """

    mass_error: Real = 0
    slack: Real = 0


class Problem(ABC):
    """The source of a run's oracle."""

    # The accuracy of ``structure``.
    alpha = 0.0
    # Whether the columns of ``masses`` are the domain itself, not cells of it.
    is_finite = False

    def __init__(self, n: int, sample: Sample) -> None:
        self.n = n
        self.sample = sample

    @cached_property
    def oracle(self) -> Oracle:
        """The oracle on the whole sample."""
        return self.oracle_on(self.sample)

    @abstractmethod
    def oracle_on(self, sample: Sample) -> Oracle:
        """Return a new oracle on some of the observations."""

    def reserve(self, sets: int) -> float:
        """Return the share of delta that ``approximation`` spends on that many sets."""
        return 0

    @abstractmethod
    def approximation(self, sets: int, delta: float) -> Approximation:
        """Return the losses that hold on that many sets, with probability 1 − delta."""

    def tolerance(self) -> Real:
        """Return how far another program's semi-distances may be from the oracle's."""
        raise InputError("these candidates have random semi-distances, so nothing can be rechecked")

    def masses(self) -> Array:
        """Return the candidates as a table of floats."""
        raise InputError("this method needs a table of masses in memory; best-first does not")

    def check_structure(self) -> None:  # noqa: B027
        """Refuse at once if ``structure`` would be out of reach."""

    def structure(self, risk: float, rng: Rng) -> Structure:
        """Return the candidates' approximate diameter, which fails with at most this probability."""
        raise InputError("preprocessed needs a table of masses in memory; elimination does not")
