"""Find a vertex of large out-degree in a dense graph (``lem:r*``, ``lem:large_degree``)."""

import math
from typing import Any

from hyposel_ref.algorithms.graph import Graph
from hyposel_ref.algorithms.threshold.degrees import estimate_out_degree
from hyposel_ref.numeric import Indices, Real, Rng


def level_count(gamma: float) -> int:
    """Return the paper's k − 1: how many levels of degrees are searched."""
    return math.ceil(math.log2(1 / gamma)) + 1


def level_share(floor: Real, gamma: Real, levels: Real) -> Real:
    """Return a share of U that some level, of degrees in (floor, 2·floor], must hold.

    Claim: ``threshold.level-sets``.
    """
    return gamma / (4 * levels * floor)


def level_draws(share: Real, risk: Real, lib: Any = math) -> Real:
    """Return how many draws miss that share with probability at most risk/2."""
    return lib.log(2 / risk) / share


def accuracy_for(floor: Real) -> Real:
    """Return the level at which the degrees of this level of vertices are estimated."""
    return floor / 2


def is_accepted(estimate: Real, floor: Real) -> Any:
    """Say whether a vertex seems large enough. Claim: ``threshold.large-degree-constants``."""
    return estimate >= floor / 2


def find_large_degree(
    graph: Graph, survivors: Indices, gamma: float, risk: float, rng: Rng
) -> int | None:
    """Return a vertex of out-degree above gamma/16, given an average degree of at least gamma.

    With probability at most ``risk``, it returns another vertex or None.
    Claim: ``threshold.large-degree``.
    """
    levels = level_count(gamma)
    for level in range(1, levels + 1):
        floor = 2.0**-level
        draws = math.ceil(level_draws(level_share(floor, gamma, levels), risk))
        vertices = (
            rng.permutation(graph.n) if draws >= graph.n else rng.integers(graph.n, size=draws)
        )
        each = risk / (2 * levels * len(vertices))
        for vertex in map(int, vertices):
            estimate = estimate_out_degree(graph, vertex, survivors, accuracy_for(floor), each, rng)
            if is_accepted(estimate, floor):
                return vertex
    return None
