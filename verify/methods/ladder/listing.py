"""``ladder`` once more, plainly, with no call to the reference's algorithms or formulas."""

import math

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.harness.listed_graph import ListedGraph
from verify.harness.transcript import Case, Transcript
from verify.methods.known_opt.listing import check_the_bound, cost_of_the_check


def ladder(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    graph = ListedGraph(oracle, case.opt_bound + case.error)
    check_the_bound(graph, case)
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


def cost(n: int, delta: float, risk: float) -> int:
    return 2 * math.ceil(n / risk) + cost_of_the_check(n, delta)
