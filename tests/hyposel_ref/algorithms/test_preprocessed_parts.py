from itertools import combinations
from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import pytest

from hyposel_ref.algorithms.preprocessed import diameter, embedding, furthest
from hyposel_ref.algorithms.preprocessed.furthest import FurthestNeighbours

PHI = NormalDist().cdf


def squared_distances(points):
    return ((points[:, None] - points) ** 2).sum(axis=2)


def test_squared_distances_of_the_embedding_estimate_those_in_l1(rng):
    table = np.array([[0.5, 0.5, 0], [0.1, 0.5, 0.4], [0.2, 0, 0.8], [0.5, 0.5, 0]])
    points = embedding.embed(table, 4000, rng)
    assert points.shape == (4, 4000)
    expected = np.abs(table[:, None] - table).sum(axis=2)
    assert squared_distances(points) == pytest.approx(expected, rel=0.08)


def test_neighbours_stay_accurate_as_points_go(rng):
    points = rng.standard_normal((25, 4))
    structure, left = FurthestNeighbours(points, 0.9, 0.01, rng), list(range(25))
    lengths = squared_distances(points)
    while left:
        for query in left[:3]:
            length, point = structure.furthest(query)
            assert point in left
            assert length == pytest.approx(lengths[query, point])
            assert length >= 0.9 * lengths[query, left].max()
        structure.remove(left.pop(rng.integers(len(left))))


@pytest.fixture
def on_axes(spy):
    """Build lists along the two axes that close at a lead of half the best distance."""
    spy(furthest, "best_reach", lambda _: 0.25)
    spy(furthest, "directions_needed", lambda _: 2)
    axes = SimpleNamespace(standard_normal=lambda _: np.eye(2))
    return lambda points: FurthestNeighbours(np.array(points, float), 0.25, 0.1, axes)


@pytest.mark.parametrize(
    ("offsets", "answer", "measured", "read"),
    [
        # The largest lead is 8, so a lead of 4 closes its list, and the far point behind is unseen.
        ([(0, 0), (0, 8), (4, 0), (3, -20)], (64, 1), 1, 3),
        ([(0, 0), (0, 8), (5, 0), (4.5, -20)], (420.25, 3), 3, 5),
        # A point at the head of both lists is measured once.
        ([(0, 0), (6, 8), (1, 2)], (100, 1), 1, 4),
        ([(0, 0), (0, 0.5), (0.125, 0)], (0.25, 1), 1, 3),
    ],
)
def test_a_query_measures_only_entries_with_a_long_lead(offsets, answer, measured, read, on_axes):
    structure = on_axes(np.array([10, -30]) + offsets)
    for queries in (1, 2):
        assert structure.furthest(0) == answer
        assert structure.distance_evaluations == queries * measured
        assert structure.entries_read == queries * read


def test_among_equal_points_the_query_is_its_own_answer(on_axes):
    structure = on_axes([(1, 2)] * 3)
    assert [structure.furthest(query) for query in range(3)] == [(0, 0), (0, 1), (0, 2)]


def test_a_list_closes_at_its_end(on_axes):
    structure = on_axes([(0, 0), (3, 4)])
    structure.remove(0)
    assert (structure.furthest(0), structure.entries_read) == ((25, 1), 4)


def test_a_fresh_copy_has_its_own_deletions_and_counts(on_axes):
    structure = on_axes([(0, 0), (1, 1), (2, 2)])
    structure.furthest(0)
    other = structure.fresh_copy()
    assert (other.distance_evaluations, other.entries_read) == (0, 0)
    other.remove(2)
    assert (other.furthest(0), structure.furthest(0)) == ((2, 1), (8, 2))


@pytest.mark.parametrize(
    ("lengths", "asked"), [([1, 4, 1], [1]), ([1, 3.9, 3], [1, 2]), ([0.5, 2, 2.5], [1, 2, 2])]
)
def test_the_largest_key_is_queried_until_its_answer_is_long_enough(lengths, asked):
    queries = []

    def answer(point):
        queries.append(point)
        assert len(queries) < 9
        return lengths[point], 0

    heap = diameter.DynamicDiameter(SimpleNamespace(furthest=answer), [1, 8, 6], 0.5)
    assert (heap.longest_pair(), queries) == ((asked[-1], 0), asked)


def test_the_first_keys_are_nearly_the_largest_squared_distances(rng):
    structure = diameter.preprocess(rng.dirichlet(np.ones(4), 8), 0.488, 0.01, rng)
    shares = structure.keys / squared_distances(structure.neighbours.points).max(axis=1)
    assert 0.8 <= shares.min() <= shares.max() <= 1 + 1e-12


def test_every_run_gets_nearly_longest_pairs_down_to_equal_candidates(instances, rng, spy):
    spy(diameter, "is_long_enough")
    table = np.array(instances[-1].table)
    structure = diameter.preprocess(table, 0.5, 0.01, rng)
    lengths = np.abs(table[:, None] - table).sum(axis=2)
    for order in ([0, 3, 1, 4, 2], [5, 0, 2, 3, 4], [4, 5, 1, 2, 0]):
        run, left = structure.diameter(), list(range(6))
        for candidate in order:
            pair = run.longest_pair()
            assert tuple(sorted(pair)) in combinations(left, 2)
            assert lengths[pair] >= lengths[np.ix_(left, left)].max() / 2
            run.remove(candidate)
            left.remove(candidate)
