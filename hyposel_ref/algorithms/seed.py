"""Factor 4 by halving sets: our reconstruction, after Aliakbarpour, Bun and Smith (2024)."""

from functools import partial
from typing import Any

import numpy as np

from hyposel_ref.algorithms.graph import Graph
from hyposel_ref.algorithms.known_opt import halve
from hyposel_ref.algorithms.threshold.search import Solver, halvings, narrowed
from hyposel_ref.numeric import Real, Rng
from hyposel_ref.oracles.base import Oracle


def seed_epsilon(error: Real, slack: Real) -> Real:
    """Return epsilon for a search to resolution ``error``. Claim: ``seed.guarantee``."""
    return 4 * error + 2 * slack


def is_accepted(max_semi_distance: Real, threshold: Real) -> Any:
    """Say whether an answer with this Ŵ passes at the threshold. Claim: ``seed.test``."""
    return max_semi_distance <= 2 * threshold


def accepted_at(oracle: Oracle, delta: float, rng: Rng, threshold: Real) -> int | None:
    """Return the answer of the halving sets at this threshold, if there is one and it passes.

    Claims: ``seed.halving``, ``seed.test``.
    """
    answer, _ = halve(Graph(oracle, threshold), delta, rng)
    if answer is None:
        return None
    largest = oracle.pairs(np.arange(oracle.n), answer)[0].max()
    return answer if is_accepted(largest, threshold) else None


def last_accepted(test: Solver, resolution: Real) -> int:
    """Bisect the unit interval to this width. Claims: ``seed.invariant``, ``seed.search``."""
    # No semi-distance exceeds 1, so any candidate answers that threshold.
    low, high, answer = 0.0, 1.0, 0
    for _ in range(halvings(resolution)):
        low, high, answer = narrowed(test, low, high, answer)
    return answer


def select_by_seed(oracle: Oracle, resolution: Real, delta: float, rng: Rng) -> int:
    """Return a j with ŵ_{*→j} ≤ 2·(OPT + e) + σ + resolution. Chance decides only the cost.

    Claim: ``seed.guarantee``.
    """
    return last_accepted(partial(accepted_at, oracle, delta, rng), resolution)
