"""The halving sets and the ladder: spec/known-opt.md."""

import math

import numpy as np

from hyposel_ref.errors import OptBoundError
from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.listings.graph import ListedGraph, drawn_or_all
from verify.transcript import Case, Transcript


def _check_the_bound(graph: ListedGraph, case: Case) -> None:
    passes = math.ceil(12 * math.log2(case.n) * math.log(case.n**2 / case.delta))
    if not graph.search(np.arange(case.n), passes)[1]:
        raise OptBoundError("every vertex has an incoming edge")


def halving_sets(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    n, graph = case.n, ListedGraph(oracle, case.opt_bound + case.error)

    def is_low(j: int, k: int) -> bool:
        others = drawn_or_all(n - 1, 12 * 2**k * math.log(n**2 / case.delta), rng)
        return bool(graph.edges(others + (others >= j), j).mean() <= 2 ** (-k - 1))

    suspects, answer, k = np.arange(n), None, 1
    while (j := next((j for j in suspects.tolist() if is_low(j, k)), None)) is not None:
        suspects, answer, k = graph.in_neighbours(j), j, k + 1
        if not suspects.size:
            return Outcome(answer)
    if answer is None:
        raise OptBoundError("a halt at the first stage")
    _check_the_bound(graph, case)
    return Outcome(answer)


def ladder(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    graph = ListedGraph(oracle, case.opt_bound + case.error)
    _check_the_bound(graph, case)
    champion, steps, batch = 0, int(rng.integers(math.ceil(case.n / case.risk))), 1
    while steps:
        # Challengers come in batches that double. Those after a takeover play no step.
        challengers = rng.integers(case.n, size=min(batch, steps, 2**16))
        takeovers = np.flatnonzero(graph.edges(challengers, champion))
        if takeovers.size:
            champion, steps, batch = int(challengers[takeovers[0]]), steps - takeovers[0] - 1, 1
        else:
            steps, batch = steps - len(challengers), 2 * batch
    return Outcome(champion)
