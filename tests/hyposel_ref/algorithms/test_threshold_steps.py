"""Each listing of the threshold method, with the listings that it calls dictated."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from hyposel_ref.algorithms.threshold import degrees, level_sets, prompting, search, solver
from hyposel_ref.algorithms.threshold.prompting import Prompting, Spared
from verify.harness.fake_oracles import implicit_graph


def in_turn(*answers):
    left = list(answers)
    return lambda *_: left.pop(0)


@pytest.mark.parametrize("trials", [9.5, 10, 50])
def test_a_count_visits_each_pair_once_in_batches(trials, rng, monkeypatch):
    monkeypatch.setattr(degrees, "BATCH", 4)
    batches = []
    share = degrees.edge_share(lambda b: batches.append(b.tolist()) or b % 3 == 0, 10, trials, rng)
    assert (share, batches) == (0.4, [[0, 1, 2, 3], [4, 5, 6, 7], [8, 9]])


def test_a_sample_draws_from_all_pairs(rng, monkeypatch):
    monkeypatch.setattr(degrees, "BATCH", 400)
    sizes = []
    share = degrees.edge_share(lambda b: sizes.append(len(b)) or b >= 7000, 10**4, 999.5, rng)
    assert (share, sizes) == (pytest.approx(0.3, abs=0.05), [400, 400, 200])


def test_each_estimator_samples_the_same_number_of_its_own_pairs(rng):
    graph = implicit_graph(10**5, lambda i, j: (i < 25_000) & (j % 4 == 0))
    evens, trials = np.arange(0, 10**5, 2), math.ceil(160 * math.log(200))
    found = [
        degrees.estimate_average_degree(graph, evens, 0.1, 0.01, rng),
        degrees.estimate_out_degree(graph, 1, evens, 0.1, 0.01, rng),
        degrees.estimate_in_degree(graph, 4, 0.1, 0.01, rng),
    ]
    assert found == pytest.approx([1 / 8, 1 / 2, 1 / 4], abs=0.05)
    assert graph.oracle.queries == 3 * trials


# With gamma = 1/4 and risk 1/10, the three levels draw 72, 36 and 18 vertices.
@pytest.mark.parametrize(("n", "tried"), [(1000, [72, 36, 18]), (36, [36, 36, 18])])
def test_each_level_estimates_the_stated_number_of_vertices(n, tried, rng, spy):
    calls = spy(level_sets, "estimate_out_degree", lambda call: 0.99 * call.gamma)
    graph, survivors = implicit_graph(n, np.less), np.arange(5)
    assert level_sets.find_large_degree(graph, survivors, 0.25, 0.1, rng) is None
    assert [(call.gamma, call.risk) for call in calls] == [
        (gamma, pytest.approx(0.1 / (6 * count)))
        for gamma, count in zip([1 / 4, 1 / 8, 1 / 16], tried, strict=True)
        for _ in range(count)
    ]
    assert all(c.graph is graph and c.survivors is survivors and c.rng is rng for c in calls)
    if n == 36:
        assert sorted(call.vertex for call in calls[36:72]) == list(range(36))


def run_prompting(spy, first, second, out_degrees):
    """Vertex j has the in-neighbours 0 to j − 1, and is small up to j = 5. Here t = 6, τ = 1/48."""
    calls = spy(prompting, "estimate_out_degree", lambda call: out_degrees.get(call.vertex, 0))
    graph, survivors, phases = implicit_graph(16, np.less), np.arange(16), [first, second]

    def choice(population, size):
        assert (population is survivors, size) == (True, 6)
        return phases.pop(0)

    rng = SimpleNamespace(choice=choice)
    found = prompting.find_prompting(graph, survivors, 0.5, 1 / 64, 0.15, rng)
    for call in calls:
        assert (call.graph, call.survivors is survivors, call.rng) == (graph, True, rng)
        assert call.risk == pytest.approx(0.15 / (6 * 6 * 16))
    return found, [(call.vertex, call.gamma) for call in calls]


def test_a_fresh_survivor_is_spared_if_its_in_neighbours_are_below_twice_the_level(spy):
    found, estimates = run_prompting(spy, [6], [7, 3, 2, 1], {1: 1 / 25, 2: 1 / 24})
    assert found == Spared(2)
    assert estimates == [(vertex, 1 / 24) for vertex in (0, 1, 2, 0, 1)]


def test_the_average_degree_decides_who_looks_for_the_next_vertex(rng, spy):
    averages = spy(solver, "estimate_average_degree", in_turn(0.25, 0.24, 0))
    dense = spy(solver, "find_large_degree", in_turn(7))
    sparse = spy(solver, "find_prompting", in_turn(Prompting(4), Spared(3)))
    graph = implicit_graph(10, np.less)
    assert solver.solve_threshold(graph, 0.25, rng) == 3

    def described(calls):
        return [{**vars(call), "survivors": len(call.survivors)} for call in calls]

    shared = {"graph": graph, "risk": 0.0125, "rng": rng}
    assert described(averages) == [{**shared, "survivors": k, "gamma": 0.25} for k in (10, 8, 5)]
    assert described(dense) == [{**shared, "survivors": 10, "gamma": 0.125}]
    assert described(sparse) == [
        {**shared, "survivors": k, "beta": 0.25, "degree_bound": 0.25} for k in (8, 5)
    ]


def test_a_graph_with_an_edge_into_every_vertex_is_emptied(rng, limited):
    graph = implicit_graph(10, np.not_equal)
    limited(graph.oracle)
    assert solver.solve_threshold(graph, 0.25, rng) is None


@pytest.mark.parametrize(("width", "steps"), [(4, 0), (1, 0), (0.25, 2), (0.2, 3), (0, 52)])
def test_the_halvings_reach_the_resolution_and_are_from_0_to_52(width, steps):
    assert search.halvings(width) == steps
