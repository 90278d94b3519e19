"""``threshold`` once more, plainly, with no call to the reference's algorithms or formulas."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Indices, Rng
from verify.harness.arithmetic import PLAIN, Arithmetic
from verify.harness.listed_graph import ListedGraph, drawn_or_all
from verify.harness.transcript import Case, Transcript


@dataclass(frozen=True)
class _Round:
    """The steps of one round. None stands for FAIL."""

    graph: ListedGraph
    n: int
    survivors: Indices
    zeta: float
    rng: Rng

    def pairs(self, population: int, level: float, risk: float) -> Indices:
        return drawn_or_all(population, 16 * math.log(2 / risk) / level, self.rng)

    def is_dense(self, level: float) -> bool:
        heads, tails = np.divmod(self.pairs(self.n * len(self.survivors), level, self.zeta), self.n)
        return bool(self.graph.edges(tails, self.survivors[heads]).mean() >= level)

    def reaches(self, u: int, level: float, risk: float) -> bool:
        heads = self.survivors[self.pairs(len(self.survivors), level, risk)]
        return bool(self.graph.edges(u, heads).mean() >= level)

    def large_degree(self, gamma: float) -> int | None:
        levels = math.ceil(math.log2(1 / gamma)) + 1
        for r in range(1, levels + 1):
            size = min(self.n, math.ceil(4 * levels * math.log(2 / self.zeta) / (2**r * gamma)))
            drawn = (
                self.rng.integers(self.n, size=size)
                if size < self.n
                else self.rng.permutation(size)
            )
            for u in drawn:
                if self.reaches(u, 2 ** (-r - 1), self.zeta / (2 * levels * size)):
                    return int(u)
        return None

    def small_survivors(self, t: int, bound: float) -> Iterator[tuple[int, Indices]]:
        for v in self.rng.choice(self.survivors, t):
            if len(neighbours := self.graph.in_neighbours(v)) <= 20 * bound * self.n:
                yield int(v), neighbours

    def find_prompting(self, beta: float) -> tuple[int | None, bool]:
        """Return a vertex, and whether it is spared."""
        t = math.ceil(math.log(3 / self.zeta) / math.log(5 / 3))
        tau, risk = beta / (4 * t), self.zeta / (6 * t * self.n)
        for _, neighbours in self.small_survivors(t, beta):
            for u in neighbours:
                if self.reaches(u, tau / 2, risk):
                    return int(u), False
        for v, neighbours in self.small_survivors(t, beta):
            if not any(self.reaches(u, 2 * tau, risk) for u in neighbours):
                return v, True
        return None, False


def _solve(graph: ListedGraph, n: int, beta: float, rng: Rng) -> int | None:
    survivors = np.arange(n)
    while survivors.size:
        step = _Round(graph, n, survivors, beta / (2 * n), rng)
        found, spared = (
            (step.large_degree(beta / 2), False)
            if step.is_dense(beta)
            else step.find_prompting(beta)
        )
        if spared:
            return found
        if found is None:
            return graph.search(survivors, n)[0]
        survivors = survivors[~graph.edges(found, survivors)]
    return None


def threshold(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    m = next((m for m in range(52) if 2**-m <= case.error), 52)

    def solve(b: float) -> int | None:
        return _solve(ListedGraph(oracle, b), case.n, case.risk / (m + 1), rng)

    if (found := solve(0)) is not None:
        return Outcome(found)
    low, high, answer = 0.0, 1.0, 0
    for _ in range(m):
        middle = (low + high) / 2
        if (found := solve(middle)) is None:
            low = middle
        else:
            high, answer = middle, found
    return Outcome(answer)


def cost_of_a_round(
    n: int, beta: float, in_neighbours: float, may_be_dense: bool = True, lib: Arithmetic = PLAIN
) -> float:
    """Bound a round and its removal, if no small survivor has more in-neighbours than that."""
    zeta, gamma = beta / (2 * n), beta / 2
    levels, t = lib.round_up(lib.log2(1 / gamma)) + 1, _phase_draws(zeta, lib)

    def draws(most: int, times: float, risk: float) -> float:
        return lib.smaller(most, lib.round_up(times * lib.log(2 / risk)))

    def estimate(level: float, risk: float, pairs: int = n) -> float:
        return draws(pairs, 16 / level, risk)

    def at_level(r: int) -> float:
        floor = 1 / lib.power(2, r)
        drawn = draws(n, 4 * levels * floor / gamma, zeta)
        return drawn * estimate(floor / 2, zeta / (2 * levels * drawn))

    sparse = 2 * t * (n + in_neighbours * estimate(beta / (8 * t), zeta / (6 * t * n)))
    search = lib.larger(lib.total(levels, at_level), sparse) if may_be_dense else sparse
    return estimate(beta, zeta, n * n) + search + n


def calls(error: float, lib: Arithmetic = PLAIN) -> int:
    """Bound the number of thresholds that a run tries."""
    return lib.round_up(lib.log2(1 / error)) + 1


def cost(n: int, risk: float, error: float, lib: Arithmetic = PLAIN) -> float:
    """Bound the mean number of queries. Claim: ``threshold.reported-cost``."""
    beta = risk / calls(error, lib)
    needed = lib.round_up(16 * _phase_draws(beta / (2 * n), lib) * lib.log(n) / beta)
    rounds = lib.smaller(n, 2 + 2 * lib.smaller(n, needed))
    each = cost_of_a_round(n, beta, lib.smaller(n, 20 * beta * n), lib=lib)
    return calls(error, lib) * rounds * (each + 2 * n)


def _phase_draws(zeta: float, lib: Arithmetic) -> int:
    return lib.round_up(lib.log(3 / zeta) / lib.log(Fraction(5, 3)))
