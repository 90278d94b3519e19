"""The figures that ``hard-instance`` prints and draws, in fractions."""

from fractions import Fraction

from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.lower_bounds.hard_instance import (
    coupling_bound,
    improper_distance,
    mixture_distance,
    uniform_distance,
)
from verify.lower_bounds.symmetry import figures

MEANINGS = {
    "d0": "distance to the right candidate",
    "d1": "distance to any other",
    "d_uniform": "distance to the uniform distribution",
    "gamma": "chance that two samples share an interval",
    "bayes_success": "best chance of guessing the right candidate",
    "coupling_bound": "the paper's bound on it, gamma + (1 - gamma)/n",
    "tv": "distance between the laws of the samples for two indices",
    "wrong_factor": "factor of any candidate but the right one",
    "best_factor": "best expected factor of any mixture",
    "uniform_factor": "factor of the uniform distribution",
    "improper_floor": "no output at all has a smaller expected factor",
}


def expected_factor(instance: HardInstance, success: Fraction) -> Fraction:
    """Return the factor of a mixture that gives the right candidate this weight on average."""
    distance = mixture_distance(success, Fraction(instance.n), Fraction(instance.ell))
    return Fraction(distance / instance.d0)


def exact_figures(instance: HardInstance, samples: int) -> dict[str, Fraction]:
    """Return a value for each key of ``MEANINGS``."""
    found = figures(instance, samples)
    n, ell = Fraction(instance.n), Fraction(instance.ell)
    return {
        "d0": instance.d0,
        "d1": instance.d1,
        "d_uniform": uniform_distance(n, ell),
        "gamma": found.gamma,
        "bayes_success": found.bayes_success,
        "coupling_bound": coupling_bound(found.gamma, n),
        "tv": found.tv,
        "wrong_factor": instance.d1 / instance.d0,
        "best_factor": expected_factor(instance, found.bayes_success),
        "uniform_factor": uniform_distance(n, ell) / instance.d0,
        "improper_floor": improper_distance(found.tv, n, ell) / instance.d0,
    }
