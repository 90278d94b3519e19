"""The graph G_b: an edge runs from i to j where ŵ_{i→j} > b."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hyposel_ref.errors import OptBoundError
from hyposel_ref.numeric import Array, Indices, Real
from hyposel_ref.oracles.base import Oracle


def is_edge(semi_distance: Real, threshold: Real) -> Any:
    """Say whether a semi-distance makes an edge. Claim: ``threshold.bottom``."""
    return semi_distance > threshold


@dataclass(frozen=True)
class Graph:
    """The graph G_b of an oracle's semi-distances. Each test of an edge is a query."""

    oracle: Oracle
    threshold: Real

    @property
    def n(self) -> int:
        return self.oracle.n

    def edges(self, tails: ArrayLike, heads: ArrayLike) -> Array:
        """Say for each pair whether the edge exists. Either side may be one vertex."""
        return np.asarray(is_edge(self.oracle.pairs(tails, heads)[0], self.threshold), bool)

    def in_neighbours(self, vertex: int) -> Indices:
        """Return every vertex with an edge to this one."""
        return np.flatnonzero(self.edges(np.arange(self.n), vertex))

    def spared_by(self, vertex: int, survivors: Indices) -> Indices:
        """Return the survivors to which this vertex has no edge."""
        return survivors[~self.edges(vertex, survivors)]


def exact_search(graph: Graph, survivors: Indices, scans: int) -> tuple[int | None, Indices]:
    """Look for a survivor with no incoming edge, in at most 2n queries per scan.

    Return it, or None, and the survivors not yet ruled out. Each scan rules out at least one.
    """
    everyone = np.arange(graph.n)
    largest = np.zeros(graph.n, graph.oracle.dtype)
    for _ in range(scans):
        if not survivors.size:
            break
        vertex = int(survivors[largest[survivors].argmin()])
        incoming, outgoing = graph.oracle.pairs(everyone, vertex)
        if not is_edge(incoming.max(), graph.threshold):
            return vertex, survivors
        shown = graph.oracle.pairs(incoming.argmax(), survivors)[0]
        largest = np.maximum(largest, outgoing)
        largest[survivors] = np.maximum(largest[survivors], shown)
        survivors = survivors[~np.asarray(is_edge(largest[survivors], graph.threshold), bool)]
    return None, survivors


def refuse_small_bound() -> OptBoundError:
    """Return the error for a graph in which every vertex has an incoming edge."""
    return OptBoundError(
        "opt_bound is too small: the data show that every candidate is further away than that; "
        "raise it, or use best-first, which needs no bound"
    )
