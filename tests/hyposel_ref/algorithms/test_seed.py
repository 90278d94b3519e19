from fractions import Fraction as F

import numpy as np
import pytest

from hyposel_ref.algorithms import known_opt, seed
from verify.harness.fake_oracles import RuleOracle, implicit_graph, matrix_oracle


def cycle(value):
    return RuleOracle(9, lambda i, j: value * (j == (i + 1) % 9))


def test_epsilon_is_four_errors_and_twice_the_slack():
    assert seed.seed_epsilon(100, 3) == 406


@pytest.mark.parametrize(
    ("has_edge", "expected"),
    [
        (lambda i, j: i >= 0, (None, False)),
        (lambda i, j: j == (i + 1) % 9, (8, False)),
        (lambda i, j: (i == 5) & (j == 0), (5, True)),
    ],
)
def test_the_halving_says_how_it_ended_and_never_refuses(has_edge, expected, rng):
    assert known_opt.halve(implicit_graph(9, has_edge), 0.1, rng) == expected


@pytest.mark.parametrize(("value", "expected"), [(0.25, 0), (0.5, 8), (0.5001, None)])
def test_an_answer_is_accepted_up_to_twice_the_threshold(value, expected, rng):
    assert seed.accepted_at(cycle(value), 0.1, rng, 0.25) == expected


def test_a_halt_at_the_first_stage_rejects_without_further_queries(rng):
    oracle = matrix_oracle(np.full((4, 4), 0.3))
    assert (seed.accepted_at(oracle, 0.1, rng, 0.25), oracle.queries) == (None, 12)


def test_only_semi_distances_into_the_answer_count(rng):
    assert seed.accepted_at(matrix_oracle([[0, 1], [0, 0]]), 0.1, rng, 0.25) == 0


@pytest.mark.parametrize(("width", "steps"), [(2, 0), (1, 0), (0.25, 2), (0.24, 3), (0, 52)])
def test_the_bisection_takes_the_fewest_steps_and_starts_from_candidate_0(width, steps):
    asked = []
    assert (seed.last_accepted(asked.append, width), len(asked)) == (0, steps)


def test_exact_semi_distances_give_factor_four(instances, exact_oracle, rng):
    discriminating = 0
    for instance in (each for each in instances if each.n > 1):
        bound = 4 * instance.opt + F(1, 2**12)
        found = seed.select_by_seed(exact_oracle(instance), F(1, 2**12), 0.1, rng)
        assert instance.errors[found] <= bound
        discriminating += instance.errors[0] > bound
    assert discriminating
