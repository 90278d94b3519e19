"""``quantile`` once more, plainly, with no call to the reference's algorithms or formulas."""

import math

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.harness.arithmetic import PLAIN, Arithmetic
from verify.harness.transcript import Case, Transcript


def quantile(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    n, eta = case.n, case.risk / 4
    m = math.ceil(6 * math.log(n / eta) / eta)
    survivors, table, noted = np.arange(n), None, []
    while survivors.size:
        if len(survivors) > m:
            tried = np.array([oracle.ask(i, rng.choice(survivors, m)) for i in range(n)])
        elif table is None:
            tried = table = np.array([oracle.ask(i, survivors) for i in range(n)])
        else:
            tried = table
        a = np.sort(tried)[:, -math.ceil(2 * eta * tried.shape[1])]
        noted.append((a.max(), survivors))
        if table is None:
            survivors = survivors[oracle.ask(a.argmax(), survivors) < a.max()]
        else:
            kept = table[a.argmax()] < a.max()
            survivors, table = survivors[kept], table[:, kept]
    return Outcome(int(rng.choice(min(noted, key=lambda round: round[0])[1])))


def _quantile_draws(n: int, risk: float, lib: Arithmetic) -> int:
    return lib.round_up(24 * lib.log(4 * n / risk) / risk)


def cost_of_rounds(
    rounds: int, n: int, risk: float, left: int | None = None, lib: Arithmetic = PLAIN
) -> float:
    """Bound a run in which so many rounds sample, and leave at most so many survivors."""
    m = _quantile_draws(n, risk, lib)
    return rounds * n * (m + 1) + n * (left or m)


def cost(n: int, risk: float, lib: Arithmetic = PLAIN) -> float:
    """Bound the queries but for a chance (risk/4)². Claim: ``quantile.reported-cost``."""
    rounds = lib.round_up(4 * lib.log(n / _quantile_draws(n, risk, lib)) / risk)
    return cost_of_rounds(rounds, n, risk, lib=lib)
