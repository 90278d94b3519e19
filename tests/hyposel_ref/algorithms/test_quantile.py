import math
from itertools import islice

import numpy as np
import pytest

from hyposel_ref.algorithms import quantile
from verify.harness.fake_oracles import matrix_oracle


def kth_largest(values, level):
    return sorted(values, reverse=True)[math.ceil(2 * level * len(values)) - 1]


@pytest.mark.parametrize(("level", "rank"), [(0.0001, 1), (0.125, 250), (0.1251, 251), (0.5, 1000)])
def test_the_upper_quantile_of_each_row_has_rank_twice_the_level(level, rank, rng):
    rows = np.array([rng.permutation(1000), 2 * rng.permutation(1000)])
    assert quantile.upper_quantile(rows, level).tolist() == [1000 - rank, 2 * (1000 - rank)]


class EvenDraws:
    """A generator whose draws are the first survivors."""

    def choice(self, survivors, size):
        return survivors[:size]


@pytest.mark.parametrize("draws", [1, 6, 12, 20])
@pytest.mark.parametrize("levels", [1, 4, 1000])
def test_a_round_removes_all_at_or_above_the_largest_quantile(draws, levels, rng, spy, limited):
    asked = spy(quantile, "quantile_draws", lambda _: draws - 0.5)
    matrix = rng.integers(levels, size=(12, 12)) * (1 - np.eye(12)) / levels
    expected, left = [], list(range(12))
    while left:
        quantiles = [kth_largest(row[left[:draws]], 0.125) for row in matrix]
        expected.append((max(quantiles), left))
        left = [j for j in left if matrix[np.argmax(quantiles), j] < max(quantiles)]
    found = islice(quantile.rounds(limited(matrix_oracle(matrix)), 0.125, EvenDraws()), 13)
    assert [(threshold, survivors.tolist()) for threshold, survivors in found] == expected
    assert [(call.n, call.level) for call in asked] == [(12, 0.125)]


def test_one_table_serves_all_rounds_once_the_draws_cover_the_survivors(rng, spy):
    spy(quantile, "quantile_draws", lambda _: 12)
    oracle = matrix_oracle(rng.random((12, 12)))
    assert len(list(islice(quantile.rounds(oracle, 0.125, EvenDraws()), 13))) > 2
    assert oracle.queries == 12 * 11
