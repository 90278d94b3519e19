"""``mixture`` once more, plainly, with no call to the reference's algorithms or formulas."""

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Rng
from verify.harness.listed_steps import all_max_semi_distances
from verify.harness.transcript import Case, Transcript


def rounded_weights(largest: Array) -> Array:
    order, weights = np.argsort(largest, kind="stable"), np.zeros(len(largest))
    w = largest[order]
    if w[0] == 0:
        weights[order[0]] = 1
        return weights
    k = max(k for k in range(1, len(w) + 1) if (k - 2) * w[k - 1] <= w[:k].sum())
    d, c = w[:k].sum(), (1 / w[:k]).sum()
    weights[order[:k]] = (d / w[:k] - (k - 2)) / (d * c - k * (k - 2))
    return weights


def mixture(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    largest = all_max_semi_distances(oracle)
    return Outcome(weights=rounded_weights(largest), least=largest.min())
