from types import SimpleNamespace

import numpy as np
import pytest
import scipy.optimize

from hyposel_ref.algorithms import mixture_lp
from hyposel_ref.algorithms.mixture import largest_good_prefix

# Three candidates on a line, at 0, 1/8 and 1/2.
LINE = np.array([[0, 1, 4], [1, 0, 3], [4, 3, 0]]) / 8


def test_a_value_whose_weight_is_exactly_zero_is_still_good():
    assert largest_good_prefix([1, 1, 1, 3]) == 4
    assert largest_good_prefix([1, 1, 1, 4]) == 3


def test_the_proven_ratio_is_just_above_that_of_the_tightest_constraint():
    # The spreads are 5/32, 5/32 and 11/32.
    ratio = mixture_lp.proven_ratio(np.array([2, 1, 1]) / 4, LINE, np.array([0.25, 0.25, 0.5]))
    assert 11 / 16 < ratio < 11 / 16 + 1e-11


def test_a_max_semi_distance_of_zero_allows_no_spread():
    largest = np.array([0, 0.25, 0.5])
    assert mixture_lp.proven_ratio(np.array([1, 0, 0]), LINE, largest) == pytest.approx(1)
    assert mixture_lp.proven_ratio(np.array([0.9, 0.1, 0]), LINE, largest) == np.inf
    assert mixture_lp.proven_ratio(np.array([0.5, 0.5]), np.zeros((2, 2)), np.zeros(2)) == 0


def test_the_program_balances_two_candidates():
    weights = mixture_lp.solve_program(1 - np.eye(2), np.array([0.25, 0.75]))
    assert weights == pytest.approx([0.75, 0.25])


def test_no_point_of_a_grid_beats_the_best_mixture(rng):
    grid = np.array([(a, b, 60 - a - b) for a in range(61) for b in range(61 - a)]) / 60
    for largest in rng.uniform(0.25, 0.6, (6, 3)):
        weights, ratio = mixture_lp.best_mixture(LINE, largest)
        assert weights.min() >= 0
        assert weights.sum() == pytest.approx(1)
        assert ratio == pytest.approx((LINE @ weights / largest).max())
        assert ratio <= (grid @ LINE / largest).max(axis=1).min() + 1e-9


def test_fractions_are_accepted(fractions):
    distances = np.array([fractions("0 1"), fractions("1 0")])
    weights, ratio = mixture_lp.best_mixture(distances, fractions("1/4 3/4"))
    assert (weights.dtype, weights.tolist(), ratio) == (float, pytest.approx([0.75, 0.25]), 1)


def test_the_solvers_answer_is_moved_onto_the_simplex(monkeypatch):
    found = SimpleNamespace(success=True, x=np.array([0.3, -0.1, 0.9, 7]))
    monkeypatch.setattr(scipy.optimize, "linprog", lambda *_, **__: found)
    assert mixture_lp.solve_program(LINE, np.ones(3)) == pytest.approx([0.25, 0, 0.75])


@pytest.mark.parametrize(
    "found", [SimpleNamespace(success=False), SimpleNamespace(success=True, x=np.eye(4)[2])]
)
def test_the_rounded_weights_stand_if_the_solver_fails_or_does_worse(found, monkeypatch):
    monkeypatch.setattr(scipy.optimize, "linprog", lambda *_, **__: found)
    weights, ratio = mixture_lp.best_mixture(LINE, np.array([1, 2, 3]) / 8)
    assert weights == pytest.approx([5 / 8, 1 / 4, 1 / 8])
    assert ratio == pytest.approx(13 / 12)


def test_a_perfect_candidate_takes_all_the_weight_without_a_program(spy):
    programs = spy(mixture_lp, "solve_program")
    weights, ratio = mixture_lp.best_mixture(LINE, LINE[1])
    assert (weights.tolist(), ratio, programs) == ([0, 1, 0], pytest.approx(1), [])
