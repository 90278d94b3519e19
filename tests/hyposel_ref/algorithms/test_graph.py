from fractions import Fraction as F

import numpy as np

from hyposel_ref.algorithms.graph import Graph, exact_search, refuse_small_bound
from verify.harness.fake_oracles import implicit_graph, matrix_oracle


def test_an_edge_needs_a_semi_distance_strictly_above_the_threshold():
    graph = Graph(matrix_oracle([[0, 0.5, 0.75], [0.75, 0, 0.75], [0.25, 0.75, 0]]), 0.5)
    assert graph.edges(0, [0, 1, 2]).tolist() == [False, False, True]
    assert [graph.in_neighbours(v).tolist() for v in range(graph.n)] == [[1], [2], [0, 1]]
    assert graph.spared_by(2, np.array([1, 2])).tolist() == [2]


def test_the_exact_search_finds_a_survivor_without_an_incoming_edge_if_there_is_one(rng):
    for _ in range(60):
        matrix = rng.integers(5, size=(7, 7)) * (1 - np.eye(7)) / 4
        survivors = np.flatnonzero(rng.random(7) < 0.7)
        free = {v for v in survivors if matrix[:, v].max() <= 0.75}
        found, left = exact_search(Graph(matrix_oracle(matrix), 0.75), survivors, len(survivors))
        assert found in (free or {None})
        assert free <= set(left) <= set(survivors if free else [])


def test_a_scan_rules_out_the_heads_of_the_vertex_and_of_its_strongest_in_neighbour():
    matrix = np.zeros((7, 7))
    matrix[[1, 2, 0, 2, 1], [0, 0, 3, 4, 5]] = 0.6, 0.9, 0.7, 0.7, 0.7
    found, left = exact_search(Graph(matrix_oracle(matrix), 0.5), np.arange(7), 1)
    assert (found, left.tolist()) == (None, [1, 2, 5, 6])


def test_the_next_scan_takes_the_survivor_with_the_lowest_bound():
    matrix = np.zeros((4, 4))
    matrix[[1, 0, 0, 1, 0], [0, 1, 2, 2, 3]] = 0.9, 0.3, 0.1, 0.4, 0.2
    assert exact_search(Graph(matrix_oracle(matrix), 0.5), np.arange(4), 2)[0] == 3


def test_the_exact_search_sees_an_edge_that_floats_would_round_away():
    third = F(1, 3)
    oracle = matrix_oracle([[F(0), third + F(1, 10**30)], [F(1), F(0)]])
    assert exact_search(Graph(oracle, third), np.arange(2), 1)[1].size == 0


def test_the_exact_search_gives_up_after_its_scans():
    graph = implicit_graph(30, lambda i, j: j == (i + 1) % 30)
    found, left = exact_search(graph, np.arange(30), 3)
    assert (found, left.tolist()) == (None, list(range(6, 30)))
    assert graph.oracle.queries <= 3 * 2 * 30


def test_the_refusal_says_what_to_do():
    assert str(refuse_small_bound()) == (
        "opt_bound is too small: the data show that every candidate is further away than that; "
        "raise it, or use best-first, which needs no bound"
    )
