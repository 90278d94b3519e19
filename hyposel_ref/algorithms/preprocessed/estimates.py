"""The structure for candidates that are no table: their distances are estimated from draws."""

import math
from typing import Any

import numpy as np

from hyposel_ref.algorithms.preprocessed.diameter import Structure, accuracies, structure_on
from hyposel_ref.numeric import Array, Real, Rng


def share_at_a_draw(density: Real, total: Real) -> Real:
    """Return a candidate's entry for a draw, where all densities add up to ``total``.

    Claim: ``preprocessed.estimates``.
    """
    return density / (2 * total)


def distance_terms(profiles: Array) -> Array:
    """Return what one candidate's draws add to each distance, given all densities at each."""
    from scipy.spatial.distance import pdist, squareform

    table = share_at_a_draw(profiles, profiles.sum(axis=1, keepdims=True))
    return np.asarray(squareform(pdist(np.ascontiguousarray(table.T), "cityblock")) / len(profiles))


def distance_error(n: Real, draws: Real, risk: Real, lib: Any = math) -> Real:
    """Return how far any estimate may be off, from so many draws of each candidate.

    Claim: ``preprocessed.estimates``.
    """
    rarity = (lib.log(n * (n - 1)) - lib.log(risk)) / draws
    return lib.sqrt(rarity) + rarity / 3


def diameter_slack(alpha: Real, error: Real) -> Real:
    """Return what estimates that are so far off add to σ. Claim: ``preprocessed.estimates``."""
    return (2 - alpha) * error


def exact_points(distances: Array) -> Array:
    """Return points in n dimensions whose squared distances are these, which must be of ℓ₁."""
    products = (distances[0][:, None] + distances[0] - distances) / 2
    lengths, axes = np.linalg.eigh(products)
    return np.asarray(axes * np.sqrt(lengths.clip(min=0)))


def preprocess_estimates(
    distances: Array, draws: int, doubtful: int, alpha: float, risk: float, rng: Rng
) -> Structure:
    """Build the diameter on distances from so many draws of each, of which some are doubtful.

    This embedding is exact. So the draws get its risk, and the neighbours its accuracy.
    """
    error = distance_error(len(distances), draws, risk / 2) + doubtful / (2 * draws)
    spare, neighbour_accuracy, heap_accuracy = accuracies(alpha)
    points, slack = exact_points(distances), diameter_slack(alpha, error)
    return structure_on(points, spare * neighbour_accuracy, heap_accuracy, risk, rng, slack)
