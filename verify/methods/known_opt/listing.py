"""``known-opt`` once more, plainly, with no call to the reference's algorithms or formulas."""

import math

import numpy as np

from hyposel_ref.errors import OptBoundError
from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.harness.arithmetic import PLAIN, Arithmetic
from verify.harness.listed_graph import ListedGraph, drawn_or_all
from verify.harness.transcript import Case, Transcript


def check_the_bound(graph: ListedGraph, case: Case) -> None:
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
    check_the_bound(graph, case)
    return Outcome(answer)


def cost_of_the_check(n: int, delta: float, lib: Arithmetic = PLAIN) -> int:
    return 2 * n * lib.round_up(12 * lib.log2(n) * lib.log(n**2 / delta))


def cost(n: int, delta: float, lib: Arithmetic = PLAIN) -> float:
    """Bound the queries but for a chance delta. Claim: ``known-opt.reported-cost``."""
    stage = n * (24 * lib.log(n**2 / delta) + 2)
    return lib.round_up(lib.log2(n)) * stage + cost_of_the_check(n, delta, lib)


def cost_with_one_suspect(n: int, delta: float) -> int:
    """Bound a run whose first stage leaves one suspect, which has no incoming edge."""
    ell = math.log(n**2 / delta)
    return math.floor(n * (24 * ell + 2)) + math.ceil(48 * ell) + n
