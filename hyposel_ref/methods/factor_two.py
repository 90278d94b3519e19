"""Run factor-two: on a table to masses, and elsewhere to a law."""

import numpy as np

from hyposel_ref.algorithms import factor_two, multiplicative
from hyposel_ref.algorithms.factor_two import Constants
from hyposel_ref.algorithms.weighted_quantiles import quantile_tests
from hyposel_ref.methods import weighted
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.problem import Problem


def run_factor_two(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    sizes = problem.n, setting.samples, setting.risk
    if not factor_two.has_enough(*sizes):
        return Outcome(weights=np.full(problem.n, 1 / problem.n), least=0)
    outcomes = weighted.shuffled(problem, setting.samples, rng)
    masses = plain_masses(problem.masses(), outcomes, factor_two.constants(*sizes), rng)
    return Outcome(masses=masses, least=0)


def plain_masses(table: Array, outcomes: Indices, numbers: Constants, rng: Rng) -> Array:
    """Return Q, given the shuffled samples. Every coin is one call of ``rng.random()``."""
    profiles, cumulative = weighted.by_outcome(table)

    def draw(weights: Array) -> Array:
        source = multiplicative.drawn_by(weights, rng.random())
        return np.asarray(profiles[cumulative[source].searchsorted(rng.random(), "right")])

    samples, total, chances = (profiles[x] for x in outcomes), np.zeros(table.shape[1]), 0.0
    for played, _ in factor_two.play(len(table), samples, draw, rng.random, numbers):
        chance = factor_two.heads_chance(played.levels)
        total += chance * np.array([quantile_tests(h, played)[0] for h in profiles[:-1]])
        chances += chance
    masses = total / chances + float(numbers.floor) * table.mean(axis=0)
    return np.asarray(masses / masses.sum())
