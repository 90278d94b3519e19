import numpy as np
import pytest

from hyposel_ref.algorithms.threshold import degrees, solver
from hyposel_ref.algorithms.threshold.level_sets import find_large_degree
from hyposel_ref.algorithms.threshold.prompting import Prompting, Spared, find_prompting
from hyposel_ref.algorithms.threshold.search import select_by_threshold
from verify.harness.fake_oracles import implicit_graph, matrix_oracle, scatter

MILLION = 10**6
EVERYONE = np.arange(MILLION)
# With these, t = 6 and the level τ is 1/48, so an estimate needs far fewer than a million queries.
BETA, RISK, LEVEL = 0.5, 0.15, 1 / 48


def test_counting_replaces_sampling_where_it_is_cheaper(rng):
    graph, survivors = implicit_graph(10, lambda i, j: i < j), np.array([2, 5, 9])
    assert degrees.estimate_average_degree(graph, survivors, 0.1, 0.01, rng) == 16 / 30
    assert degrees.estimate_out_degree(graph, 4, survivors, 0.1, 0.01, rng) == 2 / 3
    assert degrees.estimate_in_degree(graph, 7, 0.1, 0.01, rng) == 7 / 10


def test_the_level_search_fails_on_an_empty_graph(rng):
    assert (
        find_large_degree(implicit_graph(50, lambda i, j: i < 0), np.arange(50), 0.1, 0.1, rng)
        is None
    )


class Scripted:
    """A generator whose draws of survivors are given."""

    def __init__(self, *phases):
        self.phases = list(phases)
        self.integers = np.random.default_rng(0).integers

    def choice(self, survivors, size):
        return np.array(self.phases.pop(0))


@pytest.mark.parametrize(
    ("degree", "phases", "expected"),
    [
        (1.05 * LEVEL, [[1]], Prompting(0)),
        (0.2 * LEVEL, [[1], [2]], Spared(2)),
        (4.05 * LEVEL, [[MILLION - 1], [1, MILLION - 2]], Spared(MILLION - 2)),
        (0.95 * LEVEL, [[MILLION - 1], [1]], Spared(1)),
        (4.05 * LEVEL, [[MILLION - 1], [1]], None),
    ],
)
def test_each_branch_of_find_prompting_on_a_million_vertices(degree, phases, expected):
    graph = implicit_graph(MILLION, lambda i, j: (i == 0) & (j < degree * MILLION))
    assert find_prompting(graph, EVERYONE, BETA, BETA, RISK, Scripted(*phases)) == expected
    scans = sum(map(len, phases))
    assert graph.oracle.queries < (scans + 0.2) * MILLION  # so the degrees were sampled


def test_find_prompting_passes_over_large_neighbourhoods(rng):
    graph = implicit_graph(100, lambda i, j: i >= 0)
    assert find_prompting(graph, np.arange(100), BETA, 0.04, RISK, rng) is None
    assert graph.oracle.queries == 2 * 6 * 99


def test_a_dense_graph_of_a_million_vertices_is_emptied_in_linear_queries(rng):
    graph = implicit_graph(MILLION, lambda i, j: scatter(i, j) < 0.9)
    assert solver.solve_threshold(graph, 0.4, rng) is None
    assert graph.oracle.queries < 5 * MILLION


def test_a_sparse_graph_of_a_million_vertices_gives_a_spared_vertex(rng):
    graph = implicit_graph(MILLION, lambda i, j: (i == 3) & (j % 10 > 0))
    assert solver.solve_threshold(graph, 0.9, rng) % 10 == 0


@pytest.mark.parametrize(
    ("has_edge", "expected"), [(lambda i, j: j != 17, 17), (lambda i, j: j == (i + 1) % 40, None)]
)
def test_a_fail_is_finished_exactly(has_edge, expected, rng, monkeypatch):
    monkeypatch.setattr(solver, "find_prompting", lambda *_: None)
    monkeypatch.setattr(solver, "find_large_degree", lambda *_: None)
    assert solver.solve_threshold(implicit_graph(40, has_edge), 0.1, rng) == expected


def test_the_search_separates_values_further_apart_than_its_resolution(rng):
    matrix = np.tile([0.34, 0.33, 0.3, 0.9], (4, 1))
    assert select_by_threshold(matrix_oracle(matrix), 0.02, 0.01, rng) == 2
