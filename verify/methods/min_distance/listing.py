"""``min-distance`` once more, plainly, with no call to the reference's algorithms or formulas."""

from itertools import combinations

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.harness.transcript import Case, Transcript


def min_distance(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    largest = np.zeros(case.n)
    for low, high in combinations(range(case.n), 2):
        largest = np.maximum(largest, abs(oracle.set_gaps(low, high)))
    return Outcome(int(largest.argmin()), least=largest.min())
