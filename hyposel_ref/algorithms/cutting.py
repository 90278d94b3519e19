"""Cutting with margin: factor 2 on a finite domain, after Bousquet et al.

Solvers only propose. The guarantee and the bound on the rounds rest on what is recomputed here.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hyposel_ref.algorithms.improper import normalised_quantile, split_tests
from hyposel_ref.numeric import Array, Real


class Schedule(NamedTuple):
    """The spec's μ, R and M: the margin, the most rounds, and the samples of each."""

    margin: Real
    rounds: Real
    batch: Real


def margin_of(n: Real, samples: Real, risk: Real, lib: Any = math) -> Real:
    """Return μ, which is epsilon for factor 2. Claim: ``cutting-with-margin.guarantee``."""
    spread, rarity = _logarithms(n, samples, risk, lib)
    return lib.sqrt(lib.sqrt((1 + 8 * spread) * (1 + 2 * rarity) / samples))


def schedule(n: Real, samples: Real, risk: Real, lib: Any = math) -> Schedule:
    """Divide the samples among the rounds. Claim: ``cutting-with-margin.schedule``."""
    spread, rarity = _logarithms(n, samples, risk, lib)
    margin = margin_of(n, samples, risk, lib)
    return Schedule(margin, 1 + 8 * spread // margin**2, 1 + 2 * rarity // margin**2)


def _logarithms(n: Real, samples: Real, risk: Real, lib: Any) -> tuple[Real, Real]:
    """Return ln n, and a bound on ln(R/δ) that needs no R."""
    spread = lib.log(n)
    return spread, lib.log(lib.sqrt((1 + 8 * spread) * samples)) - lib.log(risk)


def lower_bound(estimate: Real, margin: Real) -> Real:
    """Take the sampling error off an estimate. Claim: ``cutting-with-margin.lower-bounds``."""
    return estimate - margin / 2


def is_violated(lead: Real, margin: Real) -> Any:
    """Say whether the weights miss the margin on a cut by more than an eighth of it."""
    return 8 * lead < 7 * margin


def first_multiplier(lead: Real, margin: Real) -> Real:
    """Return one that lowers the entropy bound enough. Claim: ``cutting-with-margin.rounds``."""
    return margin - lead


def entropy_tolerance(margin: float) -> float:
    """Return how far the weights' entropy may fall short of the largest."""
    return margin**2 / 32


def is_close_enough(distance: Real, lower: Real, margin: Real) -> Any:
    """Say whether an answer may be this far from a candidate."""
    return distance - lower <= margin


def distances_from(masses: Array, table: Array) -> Array:
    return np.asarray(np.abs(table - masses).sum(axis=1) / 2)


def entropy_bound(multipliers: Array, surplus: Array) -> tuple[float, Array]:
    """Return U, which no weights that keep the margin exceed in entropy, and the weights h.

    ``surplus[k, i]`` is TV(q_k, H_i) − y_i − μ.
    """
    scores = multipliers @ surplus
    weights = np.exp(scores - scores.max())
    return float(scores.max() + np.log(weights.sum())), weights / weights.sum()


def solve_entropy(start: Array, surplus: Array, margin: float) -> Array:
    """Return L-BFGS-B's multipliers for the least U."""
    from scipy.optimize import Bounds, minimize

    def bound_and_slope(multipliers: Array) -> tuple[float, Array]:
        bound, weights = entropy_bound(multipliers, surplus)
        return bound, surplus @ weights

    options = {"gtol": margin / 100, "ftol": 0, "maxiter": 200}
    positive = Bounds(0, np.inf)
    found = minimize(
        bound_and_slope, start, jac=True, method="L-BFGS-B", bounds=positive, options=options
    )
    return np.asarray(found.x)


def largest_entropy(start: Array, surplus: Array, margin: float) -> Array:
    """Return multipliers with no larger U than ``start``, and an entropy within tolerance of U."""
    from scipy.optimize import brentq

    solved = solve_entropy(start, surplus, margin).clip(min=0)
    is_better = entropy_bound(solved, surplus)[0] <= entropy_bound(start, surplus)[0]
    multipliers = solved if is_better else start

    def slope(scale: float) -> float:
        return float(multipliers @ surplus @ entropy_bound(scale * multipliers, surplus)[1])

    # The slope of U along the ray is U less the entropy, so the gap closes where U is least.
    if slope(1) > entropy_tolerance(margin):
        return np.asarray(brentq(slope, 0, 1) * multipliers)
    return multipliers


def solve_program(surplus: Array) -> Array:
    """Return HiGHS's shares of the cuts with the least largest surplus; all 0 if it finds none."""
    from scipy.optimize import linprog

    cuts, n = surplus.shape
    found = linprog(
        np.append(np.zeros(cuts), 1),
        A_ub=np.column_stack([surplus.T, -np.ones(n)]),
        b_ub=np.zeros(n),
        A_eq=[np.append(np.ones(cuts), 0)],
        b_eq=[1],
        bounds=[(0, None)] * cuts + [(None, None)],
        method="highs",
    )
    return np.asarray(found.x[:cuts]) if found.success else np.zeros(cuts)


def cut_with_margin(
    table: Array, margin: float, fresh: Callable[[], Array], progress: Callable[[int], None]
) -> tuple[Array, Array]:
    """Return Q and the lower bounds y, with TV(Q, H_i) ≤ y_i + μ for every i.

    ``fresh`` gives the frequencies of M new samples, and last of all the share outside the table.
    """
    n, d = table.shape
    order = np.argsort(table, axis=0, kind="stable")
    ascending = np.take_along_axis(table, order, axis=0)
    lower, weights = np.zeros(n), np.full(n, 1 / n)
    cuts, distances, multipliers = np.zeros((0, d)), np.zeros((0, n)), np.zeros(0)
    for _ in range(1 + int(128 * math.log(n) / margin**2)):
        level, cut = normalised_quantile(ascending, weights[order])
        away = distances_from(cut, table)
        if not is_violated(weights @ (away - lower), margin):
            tests, seen = split_tests(table, weights, level, cut), fresh()
            estimates = (tests * (seen[:d] - table)).sum(axis=1) + level * seen[d]
            lower = np.maximum(lower, lower_bound(estimates, margin))
        cuts, distances = np.vstack([cuts, cut]), np.vstack([distances, away])
        multipliers = np.append(multipliers, first_multiplier(weights @ (away - lower), margin))
        progress(len(cuts))

        surplus = distances - lower - margin
        for shares in (solve_program(surplus), multipliers):
            masses = shares.clip(min=0) @ cuts
            if masses.sum() > 0:
                masses /= masses.sum()
                if is_close_enough(distances_from(masses, table), lower, margin).all():
                    return masses, lower
        multipliers = largest_entropy(multipliers, surplus, margin)
        weights = entropy_bound(multipliers, surplus)[1]
    raise ArithmeticError("rounding kept cutting-with-margin from ending within its cuts")
