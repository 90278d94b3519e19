"""``sliding-quantile`` once more, plainly, with no call to the reference's algorithms or formulas."""

from fractions import Fraction

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Real, Rng
from verify.harness.arithmetic import PLAIN, Arithmetic
from verify.harness.transcript import Case, Transcript


def sizes(n: int, risk: Real, lib: Arithmetic = PLAIN) -> tuple[int, int]:
    """Return the spec's K and m."""
    rank = lib.round_up(lib.log2(2 * n * n))
    return rank, lib.round_up((rank - 1) / risk)


def sliding_quantile(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    n, (rank, m) = case.n, sizes(case.n, Fraction(case.risk))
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


def step(n: int, lib: Arithmetic = PLAIN) -> float:
    """Return the further queries that halve the chance of a higher cost."""
    return n * (1 + 1 / sizes(n, 1, lib)[0])


def mean_cost(n: int, risk: float, lib: Arithmetic = PLAIN) -> float:
    """Bound the expected queries. Claim: ``sliding-quantile.reported-cost``."""
    m = sizes(n, risk, lib)[1]
    return n * n if n <= m else n * (2 * m + 1) + step(n, lib) * (1 + 3 * m * lib.log2(n / m))


def cost(n: int, risk: float, halvings: int = 30, lib: Arithmetic = PLAIN) -> float:
    """Return a number of queries that a run exceeds with probability at most 2^−halvings."""
    return mean_cost(n, risk, lib) + halvings * step(n, lib)
