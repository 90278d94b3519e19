"""The algorithm of the appendix: spec/quantile.md."""

import math

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.transcript import Case, Transcript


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
