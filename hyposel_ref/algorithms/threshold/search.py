"""The binary search over thresholds (``thm:bin-search``)."""

import math
from collections.abc import Callable

from hyposel_ref.algorithms.graph import Graph
from hyposel_ref.algorithms.threshold.solver import solve_threshold
from hyposel_ref.numeric import Real, Rng
from hyposel_ref.oracles.base import Oracle

# From a threshold to a vertex, or to None for ⊥.
Solver = Callable[[float], int | None]

# The search stops here even if the error is smaller, as it is on exact semi-distances.
FINEST_RESOLUTION = 2.0**-52


def midpoint(low: Real, high: Real) -> Real:
    """Return the next threshold. Claim: ``threshold.invariant``."""
    return (low + high) / 2


def threshold_epsilon(error: Real, slack: Real) -> Real:
    """Return epsilon for a search to resolution ``error``. Claim: ``threshold.guarantee``."""
    return 3 * error + slack


def halvings(resolution: Real) -> int:
    """Return how many halvings bring the unit interval down to this width."""
    return max(0, math.ceil(-math.log2(max(resolution, FINEST_RESOLUTION))))


def narrowed(solve: Solver, low: Real, high: Real, answer: int) -> tuple[Real, Real, int]:
    """Halve the interval from a threshold that gave ⊥ to that of the answer.

    Claim: ``threshold.invariant``.
    """
    middle = midpoint(low, high)
    found = solve(middle)
    return (middle, high, answer) if found is None else (low, middle, found)


def binary_search(solve: Solver, steps: int) -> int:
    """Return an answer from a threshold at most 2^−steps above one that gave ⊥, or from 0."""
    if (answer := solve(0.0)) is not None:
        return answer
    # No semi-distance exceeds 1, so any vertex answers that threshold.
    low, high, answer = 0.0, 1.0, 0
    for _ in range(steps):
        low, high, answer = narrowed(solve, low, high, answer)
    return answer


def call_risk(risk: Real, steps: Real) -> Real:
    """Return the failure probability of one call. Claim: ``threshold.guarantee``."""
    return risk / (steps + 1)


def select_by_threshold(oracle: Oracle, resolution: Real, risk: float, rng: Rng) -> int:
    """Return a j with ŵ_{*→j} ≤ Ŵ(*) + resolution, with probability 1 − risk."""
    steps = halvings(resolution)
    delta = call_risk(risk, steps)
    return binary_search(lambda b: solve_threshold(Graph(oracle, b), delta, rng), steps)
