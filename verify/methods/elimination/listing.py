"""``elimination`` once more, plainly, with no call to the reference's algorithms or formulas."""

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.harness.listed_steps import all_distances
from verify.harness.transcript import Case, Transcript


def loser(oracle: Transcript, i: int, j: int) -> int:
    """Return who is removed in step 2 of elimination."""
    error_of_j, error_of_i = oracle.ask_both(i, j)
    return i if error_of_j[0] < error_of_i[0] else j


def elimination(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    distances, remaining = all_distances(oracle), set(range(case.n))
    first, second = np.triu_indices(case.n, 1)
    falling = np.argsort(-distances[first, second], kind="stable")
    for i, j in zip(first[falling].tolist(), second[falling].tolist(), strict=True):
        if i in remaining and j in remaining:
            remaining.remove(loser(oracle, i, j))
    return Outcome(remaining.pop())
