"""Run weighted-quantiles: on a table to masses, and elsewhere to a law."""

from collections.abc import Iterator

import numpy as np

from hyposel_ref.algorithms import multiplicative, weighted_quantiles
from hyposel_ref.algorithms.weighted_quantiles import Constants, Rounds
from hyposel_ref.methods import weighted
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.methods.quantile_law import History, block_size, counter, in_blocks, law_of
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.problem import Problem


def run_weighted_quantiles(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    n, rounds = problem.n, setting.samples
    numbers = weighted_quantiles.constants(n, rounds, setting.risk, setting.factor)
    if pointwise := weighted.pointwise(problem):
        weighted.require_within_reach(rounds * n)
        profiles, sample = pointwise
        history = History(profiles, sample.values[sample.shuffled(rounds, rng)], numbers, rng)
        # Draws that depart from their density move each round's gain, by at most its range.
        width = weighted_quantiles.largest_gain(setting.factor) + 1
        slack = weighted.doubt(problem) * width / numbers.share
        return Outcome(law=law_of(history, sample, rng), least=0, slack=slack)
    table = problem.masses()
    weighted.require_within_reach(rounds * n * weighted.most_orders(table))
    outcomes = weighted.shuffled(problem, rounds, rng)
    masses = quantile_masses(table, outcomes, numbers, rng, rounds >= weighted.KERNEL_ROUNDS)
    nearest = weighted.nearest(table, masses)
    return Outcome(masses=masses, least=weighted_quantiles.opt_lower_bound(nearest, numbers))


def quantile_masses(
    table: Array, outcomes: Indices, numbers: Constants, rng: Rng, compiled: bool = False
) -> Array:
    """Return Q, given the shuffled samples. Both ways draw the same numbers."""
    profiles, cumulative = weighted.by_outcome(table)
    history = (_compiled if compiled else _plain)(profiles, cumulative, outcomes, numbers, rng)
    count = counter(len(outcomes) * table.size, compiled)
    masses = weighted_quantiles.raised_average(profiles[:-1], history, numbers.floor, count)
    return np.asarray(masses / masses.sum())


def _plain(
    profiles: Array, cumulative: Array, outcomes: Indices, numbers: Constants, rng: Rng
) -> Iterator[Rounds]:
    def draw(weights: Array) -> Array:
        source = multiplicative.drawn_by(weights, rng.random())
        return np.asarray(profiles[cumulative[source].searchsorted(rng.random(), "right")])

    n, samples = len(cumulative), (profiles[x] for x in outcomes)
    return in_blocks(
        weighted_quantiles.play(n, samples, draw, numbers), block_size(n), len(outcomes)
    )


def _compiled(
    profiles: Array, cumulative: Array, outcomes: Indices, numbers: Constants, rng: Rng
) -> Iterator[Rounds]:
    from hyposel_ref.kernels.quantiles import play

    n, rates = len(cumulative), (float(numbers.share), float(numbers.step))
    fixed = profiles, np.argsort(profiles), cumulative, *rates, multiplicative.SMALLEST_WEIGHT
    pairs = np.full(2 * n, 1 / (2 * n))
    for part in weighted.parts(outcomes, block_size(n)):
        played = Rounds(np.empty((len(part), n)), np.empty(len(part)))
        play(*fixed, part, rng.random((len(part), 2)), *played, pairs)
        yield played
