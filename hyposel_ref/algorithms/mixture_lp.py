"""The mixture with the smallest factor that the data can vouch for, by linear programming."""

from typing import Any

import numpy as np

from hyposel_ref.algorithms.mixture import mixture_ratio, mixture_weights
from hyposel_ref.numeric import Array, Real

# Covers the rounding in recomputing the ratio, for any n that the method accepts.
RATIO_MARGIN = 1e-12


def is_within_ratio(spread: Real, ratio: Real, max_semi_distance: Real) -> Any:
    """Say whether one constraint holds, for spread = Σ q_i·TV(H_i, H_t).

    Claim: ``mixture-lp.guarantee``.
    """
    return spread <= ratio * max_semi_distance


def proven_ratio(weights: Array, distances: Array, largest: Array) -> float:
    """Return the least c with which these weights meet every constraint."""
    spreads = distances @ weights
    positive = largest > 0
    if not is_within_ratio(spreads[~positive], 1, largest[~positive]).all():
        return np.inf
    return float((spreads[positive] / largest[positive]).max(initial=0)) * (1 + RATIO_MARGIN)


def solve_program(distances: Array, largest: Array) -> Array | None:
    """Return HiGHS's weights, moved onto the simplex, or None if it finds none."""
    from scipy.optimize import linprog

    n = len(largest)
    found = linprog(
        np.append(np.zeros(n), 1),
        A_ub=np.column_stack([distances / largest[:, None], -np.ones(n)]),
        b_ub=np.zeros(n),
        A_eq=[np.append(np.ones(n), 0)],
        b_eq=[1],
        method="highs",
    )
    if not found.success:
        return None
    weights: Array = found.x[:n].clip(min=0)
    return np.asarray(weights / weights.sum())


def best_mixture(distances: Array, largest: Array) -> tuple[Array, float]:
    """Return weights and their c, which is never above the paper's. Claim: ``mixture-lp.optimal``."""
    distances, largest = distances.astype(float), largest.astype(float)
    rounded = np.array(mixture_weights(largest))
    best = rounded, min(proven_ratio(rounded, distances, largest), mixture_ratio(len(largest)))
    solved = solve_program(distances, largest) if largest.all() else None
    if solved is not None and (ratio := proven_ratio(solved, distances, largest)) < best[1]:
        return solved, ratio
    return best
