"""``sliding-quantile`` once more, plainly, with no call to the reference's algorithms or formulas."""

import math
from fractions import Fraction

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.harness.transcript import Case, Transcript


def sizes(n: int, risk: float) -> tuple[int, int]:
    """Return the spec's K and m."""
    rank = math.ceil(math.log2(2 * n * n))
    return rank, math.ceil((rank - 1) / Fraction(risk))


def sliding_quantile(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    n, (rank, m) = case.n, sizes(case.n, case.risk)
    everyone, survivors, noted = np.arange(n), np.arange(n), []
    held, table, empty = np.zeros(m, int), np.zeros((n, m)), np.arange(m)
    while len(survivors) > m:
        for slot, j in zip(empty, rng.choice(survivors, len(empty)), strict=True):
            held[slot], table[:, slot] = j, oracle.ask(everyone, j)
        levels = np.sort(table)[:, -rank]
        u, a = levels.argmax(), levels.max()
        noted.append((a, held.copy()))
        survivors = survivors[oracle.ask(u, survivors) < a]
        empty = np.flatnonzero(table[u] >= a)
    noted += [(oracle.ask(everyone, j).max(), np.array([j])) for j in survivors]
    return Outcome(int(rng.choice(min(noted, key=lambda record: record[0])[1])))


def step(n: int) -> float:
    """Return the further queries that halve the chance of a higher cost: Coq's ``sliding_step``."""
    return n * (1 + 1 / sizes(n, 1)[0])


def mean_cost(n: int, risk: float) -> float:
    """Bound the expected queries: Coq's ``sliding_bound``."""
    m = sizes(n, risk)[1]
    return n * n if n <= m else n * (2 * m + 1) + step(n) * (1 + 3 * m * math.log2(n / m))


def cost(n: int, risk: float, halvings: int = 30) -> int:
    """Return a number of queries that a run exceeds with probability at most 2^−halvings."""
    return math.floor(mean_cost(n, risk) + halvings * step(n))
