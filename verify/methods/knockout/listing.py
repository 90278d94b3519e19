"""``knockout`` once more, plainly, with no call to the reference's algorithms or formulas."""

import math

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.harness.definitions import all_pairs
from verify.harness.transcript import COUNTS, SAMPLES, Case, Transcript
from verify.methods.scheffe_tournament.listing import most_wins


def knockout(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    players, r = rng.permutation(case.n), 0
    final: set[int] = set()
    f = next(f for f in range(case.n + 1) if f**3 >= case.n)
    while len(players) > f:
        r += 1
        final.update(rng.choice(players, f, replace=False))
        samples = math.ceil(r / math.ceil(math.log2(case.n)) * SAMPLES)
        rng.multivariate_hypergeometric(COUNTS, samples)
        half = len(players) // 2
        first, second, odd = np.split(players, [half, 2 * half])
        of_second, of_first = oracle.ask_both(first, second, samples)
        players = np.append(odd, np.where(of_second < of_first, second, first))
    return Outcome(most_wins(oracle, np.array(sorted(final.union(players)))))


def cost(n: int) -> int:
    f = next(f for f in range(n + 1) if f**3 >= n)
    return n - 1 + all_pairs(f * (math.ceil(math.log2(n)) + 1))
