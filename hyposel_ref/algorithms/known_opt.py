"""The halving sets, for a known upper bound on OPT (the paper's ``thm:knownOPT``)."""

import math
from itertools import count
from typing import Any

import numpy as np

from hyposel_ref.algorithms.graph import Graph, exact_search, refuse_small_bound
from hyposel_ref.algorithms.threshold.degrees import edge_share
from hyposel_ref.numeric import Indices, Real, Rng

# Chernoff's upper tail at twice the mean is exp(−mean/3), and the mean is a quarter of s_k/2^k.
HALVING_CONSTANT = 12


def known_opt_threshold(opt_bound: Real, error: Real) -> Real:
    """Return a threshold at which the best candidate has no incoming edge."""
    return opt_bound + error


def known_opt_epsilon(opt_bound: Real, error: Real, slack: Real) -> Real:
    """Return epsilon for factor 2. Claim: ``known-opt.guarantee``."""
    return opt_bound + 2 * error + slack


def stage_draws(width: Real, n: Real, delta: Real, lib: Any = math) -> Real:
    """Return the paper's s_k for width = 2^k. Claim: ``known-opt.constant``."""
    return HALVING_CONSTANT * width * (2 * lib.log(n) - lib.log(delta))


def find_low_in_degree(
    graph: Graph, suspects: Indices, stage: int, delta: float, rng: Rng
) -> int | None:
    """Return the first suspect that at most 2^−(stage + 1) of the others seem to have an edge to.

    Claim: ``known-opt.stages``.
    """
    draws = stage_draws(2**stage, graph.n, delta)

    def in_degree(vertex: int) -> float:
        # The others are numbered as if the vertex were not there.
        return edge_share(lambda i: graph.edges(i + (i >= vertex), vertex), graph.n - 1, draws, rng)

    return next((v for v in map(int, suspects) if in_degree(v) <= 2.0 ** -(stage + 1)), None)


def check_bound(graph: Graph, delta: float) -> None:
    """Raise if a search that costs no more than the halving finds an edge into every vertex."""
    scans = math.ceil(math.log2(graph.n) * stage_draws(1, graph.n, delta))
    if not exact_search(graph, np.arange(graph.n), scans)[1].size:
        raise refuse_small_bound()


def halve(graph: Graph, delta: float, rng: Rng) -> tuple[int | None, bool]:
    """Return the last stage's answer, if any, and whether no edge enters it.

    No vertex without incoming edges has an edge to the answer. Without an answer there is no such
    vertex. Claim: ``seed.halving``.
    """
    suspects, answer = np.arange(graph.n), None
    # Once the degrees are counted, the sets shrink for certain, so this ends within log₂ n stages.
    for stage in count(1):
        found = find_low_in_degree(graph, suspects, stage, delta, rng)
        if found is None:
            break
        answer, suspects = found, graph.in_neighbours(found)
        if not suspects.size:
            return answer, True
    return answer, False


def halving_sets(graph: Graph, delta: float, rng: Rng) -> int:
    """Return a vertex that has no edge from any vertex without incoming edges.

    Chance decides only the cost, which is O(n·log n·log(n/δ)) with probability 1 − delta.
    Claim: ``known-opt.cases``.
    """
    answer, is_source = halve(graph, delta, rng)
    if answer is None:
        raise refuse_small_bound()
    if not is_source:
        check_bound(graph, delta)
    return answer
