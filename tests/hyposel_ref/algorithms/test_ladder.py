import numpy as np
import pytest

from hyposel_ref import InputError
from hyposel_ref.algorithms import ladder
from verify.harness.fake_oracles import implicit_graph, scatter


class Challengers:
    """A generator that stops at a given step, and draws given challengers in turn."""

    def __init__(self, stop, batches):
        self.stop, self.batches, self.requests = stop, iter(batches), []

    def integers(self, bound, size=None):
        self.requests.append((bound, size))
        return self.stop if size is None else np.resize(next(self.batches), size)


def test_the_stop_is_drawn_from_n_over_risk_steps_and_the_first_champion_is_zero():
    rng = Challengers(0, [])
    assert ladder.ladder(implicit_graph(10, lambda i, j: i > j), 0.3, rng) == 0
    assert rng.requests == [(34, None)]


def test_the_first_challenger_with_an_edge_takes_over_and_the_rest_are_not_steps():
    rng = Challengers(11, [[0], [0, 0], [0, 0, 3, 7], [2], [4, 9], [1], [1, 2]])
    assert ladder.ladder(implicit_graph(10, lambda i, j: i > j), 0.1, rng) == 4
    # The batches use 1, 2, 3, 1, 1, 1 and 2 of the 11 steps.
    assert rng.requests[1:] == [(10, size) for size in (1, 2, 4, 1, 2, 1, 2)]


def test_batches_double_up_to_their_limit_and_end_with_the_steps(monkeypatch):
    monkeypatch.setattr(ladder, "MAX_BATCH", 8)
    rng = Challengers(26, [[1]] * 6)
    assert ladder.ladder(implicit_graph(10, lambda i, j: i < 0), 0.1, rng) == 0
    assert [size for _, size in rng.requests[1:]] == [1, 2, 4, 8, 8, 3]


def test_a_vertex_with_an_edge_to_all_wins_nearly_always(rng, limited):
    graph = implicit_graph(8, lambda i, j: (j != 5) & ((i == 5) | (scatter(i, j) < 0.5)))
    limited(graph.oracle)
    assert [ladder.ladder(graph, 0.05, rng) for _ in range(20)].count(5) >= 16


def test_more_than_ten_billion_steps_are_refused():
    assert ladder.ladder(implicit_graph(10, np.less), 1e-9, Challengers(0, [])) == 0
    with pytest.raises(InputError, match=r"^ladder would take 11,000,000,000 steps; raise delta"):
        ladder.ladder(implicit_graph(11, np.less), 1e-9, Challengers(0, []))
