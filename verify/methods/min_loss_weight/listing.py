"""``min-loss-weight`` once more, plainly, with no call to the reference's algorithms or formulas."""

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.harness.transcript import Case, Transcript


def min_loss_weight(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    loss = np.zeros(case.n)
    for j in range(1, case.n):
        own, theirs = oracle.ask_both(np.arange(j), j)
        apart = oracle.distances(np.arange(j), j)
        loss[j] = (apart * (own >= theirs)).max()
        loss[:j] = np.maximum(loss[:j], apart * (theirs >= own))
    return Outcome(int(loss.argmin()))
