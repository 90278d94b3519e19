"""Run the two reconstructions that query semi-distances."""

from hyposel_ref.algorithms.approx_min_distance import approx_epsilon, approx_min_distance
from hyposel_ref.algorithms.seed import seed_epsilon, select_by_seed
from hyposel_ref.methods.interface import Method, Outcome, Setting, all_sets
from hyposel_ref.numeric import Rng
from hyposel_ref.problem import Problem


def run_approx_min_distance(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    return Outcome(approx_min_distance(problem.oracle, setting.error, setting.risk, rng))


def run_seed(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    return Outcome(select_by_seed(problem.oracle, setting.error, setting.delta, rng))


ROWS = [
    Method(
        "approx-min-distance",
        run_approx_min_distance,
        factor=lambda s: 3,
        epsilon=lambda s: approx_epsilon(s.error, s.slack),
        max_candidates=50_000,
        risk_share=2 / 3,
        randomised=True,
    ),
    Method(
        "seed",
        run_seed,
        factor=lambda s: 4,
        epsilon=lambda s: seed_epsilon(s.error, s.slack),
        max_candidates=200_000,
        sets=all_sets,
        randomised=True,
    ),
]
