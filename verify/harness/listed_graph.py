"""The graph G_b, and the two steps on it that several listings share."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hyposel_ref.numeric import Array, Indices, Rng
from verify.harness.transcript import Transcript


@dataclass(frozen=True)
class ListedGraph:
    oracle: Transcript
    b: float

    def edges(self, tails: ArrayLike, heads: ArrayLike) -> Array:
        return self.oracle.ask(tails, heads) > self.b

    def in_neighbours(self, j: int) -> Indices:
        return np.flatnonzero(self.edges(np.arange(self.oracle.n), j))

    def search(self, in_question: Indices, passes: int) -> tuple[int | None, bool]:
        """Return a vertex with no incoming edge if one is found, and whether there may be one."""
        shown = np.zeros(self.oracle.n)
        while passes and in_question.size:
            j = int(in_question[shown[in_question].argmin()])
            incoming, outgoing = self.oracle.ask_both(np.arange(self.oracle.n), j)
            if incoming.max() <= self.b:
                return j, True
            shown = np.maximum(shown, outgoing)
            strongest = self.oracle.ask(incoming.argmax(), in_question)
            shown[in_question] = np.maximum(shown[in_question], strongest)
            in_question, passes = in_question[shown[in_question] <= self.b], passes - 1
        return None, bool(in_question.size)


def drawn_or_all(population: int, draws: float, rng: Rng) -> Indices:
    """Return ⌈draws⌉ numbers drawn with replacement, or all if there are no more than that."""
    size = math.ceil(draws)
    return np.arange(population) if population <= size else rng.integers(population, size=size)
