"""``seed`` once more, plainly, with no call to the reference's algorithms or formulas."""

import math
from itertools import count

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.harness.listed_graph import ListedGraph, drawn_or_all
from verify.harness.transcript import Case, Transcript


def halvings(error: float) -> int:
    """Return the spec's m."""
    return next((m for m in range(52) if 2**-m <= error), 52)


def _halving_sets(graph: ListedGraph, case: Case, rng: Rng) -> int | None:
    n, suspects, answer = case.n, np.arange(case.n), None
    for k in count(1):
        for j in suspects.tolist():
            others = drawn_or_all(n - 1, 12 * 2**k * math.log(n**2 / case.delta), rng)
            if graph.edges(others + (others >= j), j).mean() <= 2 ** (-k - 1):
                suspects, answer = graph.in_neighbours(j), j
                break
        else:
            break
    return answer


def seed(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    low, high, answer = 0.0, 1.0, 0
    for _ in range(halvings(case.error)):
        t = (low + high) / 2
        j = _halving_sets(ListedGraph(oracle, t), case, rng)
        if j is not None and oracle.ask(np.arange(case.n), j).max() <= 2 * t:
            high, answer = t, j
        else:
            low = t
    return Outcome(answer)


def cost_of_stages(stages: int, n: int, delta: float, error: float) -> int:
    """Bound a run in which no test has more stages than that."""
    return math.floor(halvings(error) * n * (stages * (24 * math.log(n**2 / delta) + 2) + 1))


def likely_cost(n: int, delta: float, error: float) -> int:
    """Bound a run on any input, with probability 1 − delta."""
    return cost_of_stages(math.ceil(math.log2(n)), n, delta, error)


def cost_with_first_suspects(n: int, delta: float, error: float) -> int:
    """Bound a run in which each test has two stages at most, and each takes its first suspect."""
    ell = math.log(n**2 / delta)
    return halvings(error) * (math.ceil(24 * ell) + math.ceil(48 * ell) + 3 * n)
