import math

import pytest
import sympy

from hyposel_ref.bounds import (
    factor_three_epsilon,
    float_terms,
    lost_share,
    mean_upper_bound,
    monte_carlo_terms,
    opt_lower_bound,
    partition_terms,
    sampling_error,
)


def test_each_source_of_error_counts_as_often_as_the_spec_says():
    # Powers of ten keep the sources apart: each digit is the multiple of one.
    assert float_terms(1) == (1, 2)
    assert monte_carlo_terms(drawn=1, doubtful=10) == (11, 22)
    assert partition_terms(rounding=1, rounding_mass=10, loss=100, misplaced=1000) == (1011, 4222)


def test_the_sampling_error_makes_the_union_of_hoeffding_bounds_equal_delta():
    error = sampling_error(7, 300, 0.05)
    assert error > 0
    assert 7 * 2 * math.exp(-2 * 300 * error**2) == pytest.approx(0.05)


def test_the_sampling_error_is_exact_with_sympy():
    assert sampling_error(1, 8, sympy.Rational(1, 2), sympy) == sympy.sqrt(sympy.log(2) / 8)


def test_factor_three_pays_the_error_twice_and_the_slack_once():
    assert factor_three_epsilon(100, 7) == 207


def test_opt_is_at_least_the_least_max_semi_distance_less_the_error():
    assert opt_lower_bound(100, 7) == 93


def test_the_bound_on_a_mean_adds_a_root_and_twice_the_rarity_to_the_average():
    assert mean_upper_bound(0.08, 0.01) == pytest.approx(0.08 + 0.04 + 0.02)
    assert mean_upper_bound(1, 3, sympy) == 7 + sympy.sqrt(6)


def test_only_a_flattened_density_below_the_true_one_loses_mass():
    assert [lost_share(ratio) for ratio in (0, 0.25, 1, 3)] == [1, 0.75, 0, 0]
