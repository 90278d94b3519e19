"""What a check writes down, and the two ways in which it fails."""

import zlib
from dataclasses import dataclass, field

import numpy as np

from hyposel_ref.numeric import Rng


class Rejected(Exception):
    """The check found the statement false. Only this makes a control count.

    ``step`` is the text of the obligation that has a counterexample, if it is one.
    """

    def __init__(self, message: str, step: str | None = None) -> None:
        super().__init__(message)
        self.step = step


class Inconclusive(Exception):
    """The check showed nothing: a solver gave up, premises clash, or no case could have failed."""


@dataclass(frozen=True)
class Step:
    """One thing that was established.

    Attributes:
        kind: "coq", "sympy", "smt", "exact", "property" or "statistical".
        text: The step in words.
        detail: The identity, the range, or what was measured.
        latex: The identity, typeset.
        smtlib: The obligation; its last assertion denies the conclusion.
    """

    kind: str
    text: str
    detail: str = ""
    latex: str = ""
    smtlib: str = ""


@dataclass
class Record:
    """The steps of one claim, and how hard to try."""

    name: str
    thorough: bool = False
    is_control: bool = False
    steps: list[Step] = field(default_factory=list)

    def effort(self, usual: int, factor: int = 10) -> int:
        """Return how many cases to run."""
        return usual * factor if self.thorough else usual

    @property
    def seed(self) -> int:
        """A number that depends on the claim alone, so that every run gives the same result."""
        return zlib.crc32(self.name.encode())

    def rng(self) -> Rng:
        return np.random.default_rng(self.seed)
