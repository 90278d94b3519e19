"""``mixture-lp`` once more, plainly, with no call to the reference's algorithms or formulas."""

import numpy as np
from scipy.optimize import linprog

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Rng
from verify.harness.listed_steps import all_distances, all_max_semi_distances
from verify.harness.transcript import Case, Transcript
from verify.methods.mixture.listing import rounded_weights


def mixture_lp(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    largest, distances = all_max_semi_distances(oracle), all_distances(oracle)
    weights, positive = rounded_weights(largest), largest > 0
    if positive.all():
        # With x = q/c, the least c is 1 over the largest sum of x.
        x = linprog(-np.ones(case.n), A_ub=distances, b_ub=largest).x
        weights = x / x.sum()
    ratio = ((distances @ weights)[positive] / largest[positive]).max()
    return Outcome(weights=weights, least=largest.min(), ratio=min(ratio, 2 - 2 / case.n))
