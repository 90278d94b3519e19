"""The error terms that several methods share.

A formula with a root or a logarithm takes them from ``lib``, so that the verifier can pass SymPy.
"""

import math
from typing import Any

from hyposel_ref.numeric import Real


def sampling_error(sets: Real, samples: Real, delta: Real, lib: Any = math) -> Real:
    """Return e: with probability 1 − delta, the frequency of each set is within e of its mass.

    Claim: ``model.sampling-error``.
    """
    return lib.sqrt((lib.log(2 * sets) - lib.log(delta)) / (2 * samples))


def float_terms(rounding: Real) -> tuple[Real, Real]:
    """Return the mass error and the slack of a table of floats. Claim: ``model.slack``."""
    return rounding, 2 * rounding


def monte_carlo_terms(drawn: Real, doubtful: Real) -> tuple[Real, Real]:
    """Return the mass error and the slack of masses found from draws. Claim: ``model.slack``."""
    error = drawn + doubtful
    return error, 2 * error


def partition_terms(
    rounding: Real, rounding_mass: Real, loss: Real, misplaced: Real
) -> tuple[Real, Real]:
    """Return the mass error and the slack of cells of the line. Claim: ``model.slack``."""
    error, slack = float_terms(rounding + rounding_mass)
    return error + misplaced, slack + 2 * loss + 4 * misplaced


def factor_three_epsilon(error: Real, slack: Real) -> Real:
    """Return epsilon for a choice that the best candidate's sets cannot tell from the best.

    Claim: ``best-first.guarantee``.
    """
    return 2 * error + slack


def opt_lower_bound(least_max_semi_distance: Real, error: Real) -> Real:
    """Return a value that OPT is at least. Claim: ``model.opt-lower-bound``."""
    return least_max_semi_distance - error


def lost_share(ratio: Real) -> Real:
    """Return (1 − ratio)₊, where ``ratio`` is a flattened density over the true one.

    Claim: ``model.partition``.
    """
    return (1 - ratio + abs(1 - ratio)) / 2


def mean_upper_bound(average: Real, rarity: Real, lib: Any = math) -> Real:
    """Bound the mean of a variable in [0, 1] from M draws; ``rarity`` is ln(1/δ)/M.

    Claim: ``model.partition-loss``.
    """
    return average + lib.sqrt(2 * average * rarity) + 2 * rarity
