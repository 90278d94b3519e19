import math

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

from hyposel_ref.algorithms.preprocessed import estimates
from hyposel_ref.algorithms.preprocessed.diameter import accuracies

ROWS = np.array([[4, 0, 0], [2, 1, 1], [0, 1, 3], [1, 3, 0]]) / 4
DISTANCES = squareform(pdist(ROWS, "cityblock") / 2)


def test_draws_in_proportion_give_the_distances_exactly():
    draws = [np.repeat(np.arange(3), (8 * row).astype(int)) for row in ROWS]
    terms = [estimates.distance_terms(5 * ROWS.T[points]) for points in draws]
    assert sum(terms) == pytest.approx(DISTANCES)


def test_the_error_is_the_one_worked_by_hand():
    # r = ln(12/risk)/900 = 0.01.
    assert estimates.distance_error(4, 900, 12 * math.exp(-9)) == pytest.approx(0.1 + 0.01 / 3)
    assert estimates.diameter_slack(0.25, 0.1) == pytest.approx(0.175)


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [2, 2, 0, 3, 0, 2, 1, 1]])
def test_the_points_have_the_distances_also_with_twins(order):
    distances = DISTANCES[np.ix_(order, order)]
    points = estimates.exact_points(distances)
    assert squareform(pdist(points, "sqeuclidean")) == pytest.approx(distances)


def test_the_structure_allows_for_the_draws_and_the_doubtful_ones(rng):
    risk, (first, second, third) = 24 * math.exp(-9), accuracies(0.25)
    built = estimates.preprocess_estimates(DISTANCES, 900, 18, 0.25, risk, rng)
    assert built.slack == pytest.approx(1.75 * (0.1 + 0.01 / 3 + 0.01))
    assert (built.risk, built.heap_accuracy) == (risk, third)
    assert built.neighbours.stretch**-2 == pytest.approx(first * second)
    assert pdist(built.neighbours.points, "sqeuclidean") == pytest.approx(squareform(DISTANCES))
