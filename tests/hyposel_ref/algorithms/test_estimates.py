import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

from hyposel_ref.algorithms.preprocessed import estimates

ROWS = np.array([[4, 0, 0], [2, 1, 1], [0, 1, 3], [1, 3, 0]]) / 4
DISTANCES = squareform(pdist(ROWS, "cityblock") / 2)


def test_draws_in_proportion_give_the_distances_exactly():
    draws = [np.repeat(np.arange(3), (8 * row).astype(int)) for row in ROWS]
    terms = [estimates.distance_terms(5 * ROWS.T[points]) for points in draws]
    assert sum(terms) == pytest.approx(DISTANCES)


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [2, 2, 0, 3, 0, 2, 1, 1]])
def test_the_points_have_the_distances_also_with_twins(order):
    distances = DISTANCES[np.ix_(order, order)]
    points = estimates.exact_points(distances)
    assert squareform(pdist(points, "sqeuclidean")) == pytest.approx(distances)
