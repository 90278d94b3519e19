from types import SimpleNamespace

import numpy as np
import pytest

from hyposel_ref import InputError
from hyposel_ref.algorithms import ladder
from verify.harness.fake_oracles import implicit_graph, scatter


def test_a_vertex_with_an_edge_to_all_wins_nearly_always(rng, limited):
    graph = implicit_graph(8, lambda i, j: (j != 5) & ((i == 5) | (scatter(i, j) < 0.5)))
    limited(graph.oracle)
    assert [ladder.ladder(graph, 0.05, rng) for _ in range(20)].count(5) >= 16


def test_more_than_ten_billion_steps_are_refused():
    at_once = SimpleNamespace(integers=lambda steps: 0)
    assert ladder.ladder(implicit_graph(10, np.less), 1e-9, at_once) == 0
    with pytest.raises(InputError, match=r"^ladder would take 11,000,000,000 steps; raise delta"):
        ladder.ladder(implicit_graph(11, np.less), 1e-9, at_once)
