import math

import numpy as np
import pytest

from hyposel_ref import OptBoundError
from hyposel_ref.algorithms import known_opt
from verify.harness.fake_oracles import implicit_graph


def graph_of(n, tails_into):
    adjacent = np.zeros((n, n), bool)
    for head, tails in tails_into.items():
        adjacent[list(tails), head] = True
    return implicit_graph(n, lambda i, j: adjacent[i, j])


@pytest.mark.parametrize(("stage", "limit"), [(1, 4), (2, 2), (3, 1)])
def test_the_first_suspect_with_few_enough_in_neighbours_is_found(stage, limit, rng):
    graph = graph_of(
        17, {0: range(1, limit + 2), 5: [6, 4, 16, 0, 1][: limit + 1], 9: range(limit)}
    )
    assert known_opt.find_low_in_degree(graph, np.array([0, 5, 9, 3]), stage, 0.1, rng) == 9
    assert known_opt.find_low_in_degree(graph, np.array([0, 5]), stage, 0.1, rng) is None


def test_each_other_vertex_counts_once_toward_an_in_degree(rng):
    # At stage 2, one edge from the 8 others is the most that passes, and at stage 3 none does.
    for tail in (0, 3, 5, 8):
        graph, suspects = graph_of(9, {4: [tail]}), np.array([4])
        assert known_opt.find_low_in_degree(graph, suspects, 2, 0.1, rng) == 4
        assert known_opt.find_low_in_degree(graph, suspects, 3, 0.1, rng) is None


def test_a_later_halt_keeps_the_last_answer_if_the_bound_stands(rng):
    graph = graph_of(17, {0: range(5, 10), 1: [0]})
    assert known_opt.halving_sets(graph, 0.1, rng) == 1


@pytest.mark.parametrize("has_edge", [lambda i, j: i >= 0, lambda i, j: j == (i + 1) % 17])
def test_an_edge_into_every_vertex_is_refused_at_any_stage(has_edge, rng):
    with pytest.raises(OptBoundError):
        known_opt.halving_sets(implicit_graph(17, has_edge), 0.1, rng)


def test_the_check_of_the_bound_gives_up_after_the_stated_passes(spy):
    searches = spy(known_opt, "exact_search", lambda call: (None, call.survivors))
    known_opt.check_bound(graph_of(32, {}), 0.1)
    assert [search.scans for search in searches] == [math.ceil(12 * 5 * math.log(10240))]
