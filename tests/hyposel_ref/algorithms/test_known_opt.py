import numpy as np
import pytest

from hyposel_ref import InputError, OptBoundError, select
from hyposel_ref.algorithms.known_opt import halving_sets
from verify.harness.fake_oracles import implicit_graph, scatter


@pytest.mark.parametrize("method", ["known-opt", "ladder"])
def test_a_bound_that_the_data_refute_is_refused(method):
    with pytest.raises(OptBoundError, match="opt_bound is too small"):
        select(np.eye(9)[:8], range(9), counts=[1000] * 9, method=method, opt_bound=0.05)
    with pytest.raises(InputError, match=f"{method} needs opt_bound"):
        select(np.eye(2), [0], method=method)


def test_a_small_bound_is_refused_even_where_the_halving_would_answer(rng):
    with pytest.raises(OptBoundError):
        halving_sets(implicit_graph(300, lambda i, j: j == (i + 1) % 300), 0.05, rng)


def test_a_million_vertices_take_far_fewer_queries_than_all_pairs(rng):
    n, best = 10**6, 12_345
    graph = implicit_graph(
        n, lambda i, j: (j != best) & ((i == best) | (scatter(i, j) < 2.0 ** -(j % 9)))
    )
    assert halving_sets(graph, 0.05, rng) == best
    assert graph.oracle.queries < 100 * n
