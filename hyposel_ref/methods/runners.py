"""Hand each algorithm its arguments, and wrap its answer."""

import math

import numpy as np

from hyposel_ref.algorithms.all_pairs import distance_matrix, max_semi_distances
from hyposel_ref.algorithms.approx_min_distance import approx_min_distance
from hyposel_ref.algorithms.best_first import best_first
from hyposel_ref.algorithms.elimination import eliminate, select_by_elimination
from hyposel_ref.algorithms.first_proof import first_proof
from hyposel_ref.algorithms.graph import Graph
from hyposel_ref.algorithms.knockout import knockout
from hyposel_ref.algorithms.known_opt import check_bound, halving_sets, known_opt_threshold
from hyposel_ref.algorithms.ladder import ladder
from hyposel_ref.algorithms.min_distance import largest_set_errors
from hyposel_ref.algorithms.min_loss_weight import loss_weights
from hyposel_ref.algorithms.mixture import mixture_weights
from hyposel_ref.algorithms.mixture_lp import best_mixture
from hyposel_ref.algorithms.quantile import select_by_quantile
from hyposel_ref.algorithms.seed import select_by_seed
from hyposel_ref.algorithms.threshold.search import select_by_threshold
from hyposel_ref.algorithms.tournament import most_wins
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.numeric import Rng
from hyposel_ref.oracles.base import Oracle
from hyposel_ref.problem import Problem


def run_best_first(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    found = best_first(problem.oracle)
    return Outcome(found.winner, least=found.max_semi_distance, certificate=found)


def run_first_proof(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    certificate, least = first_proof(problem.oracle)
    return Outcome(certificate.winner, least=least, certificate=certificate)


def run_mixture(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    largest = max_semi_distances(problem.oracle)
    return Outcome(weights=np.array(mixture_weights(largest)), least=largest.min())


def run_threshold(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    return Outcome(select_by_threshold(problem.oracle, setting.error, setting.risk, rng))


def _graph_of_the_bound(problem: Problem, setting: Setting) -> Graph:
    return Graph(problem.oracle, known_opt_threshold(setting.opt_bound, setting.error))


def run_known_opt(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    return Outcome(halving_sets(_graph_of_the_bound(problem, setting), setting.delta, rng))


def run_quantile(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    return Outcome(select_by_quantile(problem.oracle, setting.risk, rng))


def run_elimination(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    return Outcome(select_by_elimination(problem.oracle))


def run_preprocessed(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    structure = problem.structure(setting.risk, rng)
    return Outcome(eliminate(problem.oracle, structure.diameter()), slack=structure.slack)


def run_min_distance(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    largest = largest_set_errors(problem.oracle)
    return Outcome(int(largest.argmin()), least=largest.min())


def run_min_loss_weight(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    return Outcome(int(loss_weights(problem.oracle).argmin()))


def run_tournament(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    return Outcome(most_wins(problem.oracle, np.arange(problem.n)))


def run_knockout(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    def on_few_samples(share: float) -> Oracle:
        size = math.ceil(share * problem.sample.total)
        return problem.oracle_on(problem.sample.split(size, rng)[0])

    return Outcome(knockout(problem.oracle, on_few_samples, rng))


def run_ladder(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    graph = _graph_of_the_bound(problem, setting)
    check_bound(graph, setting.delta)
    return Outcome(ladder(graph, setting.risk, rng))


def run_mixture_lp(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    largest = max_semi_distances(problem.oracle)
    weights, ratio = best_mixture(distance_matrix(problem.oracle), largest)
    return Outcome(weights=weights, least=largest.min(), ratio=ratio)


def run_approx_min_distance(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    return Outcome(approx_min_distance(problem.oracle, setting.error, setting.risk, rng))


def run_seed(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    return Outcome(select_by_seed(problem.oracle, setting.error, setting.delta, rng))
