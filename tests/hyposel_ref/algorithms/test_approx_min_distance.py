from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest

from hyposel_ref.algorithms import approx_min_distance as approx
from verify.harness.fake_oracles import RuleOracle, matrix_oracle


def lifting(n, members_of):
    """Each key has the semi-distance 1 into its members; all others are 0."""
    matrix = np.zeros((n, n))
    for i, members in members_of.items():
        matrix[i, list(members)] = 1
    return matrix_oracle(matrix)


@pytest.mark.parametrize("kind", [F, float])
def test_a_bucket_holds_its_lower_edge_and_not_its_upper(kind):
    bounds = np.array([kind(k / 16) for k in (8, 5, 7, 6, 9)])
    assert approx.lowest_bucket(bounds, 0.25).tolist() == [1, 2, 3]
    assert approx.lowest_bucket(bounds[[0, 4]], 0.25).tolist() == [0, 1]


def test_at_width_zero_only_equal_bounds_share_a_bucket():
    assert approx.lowest_bucket(np.array([0.5, 0.25 + 1e-16, 0.25, 0.25]), 0).tolist() == [2, 3]


def test_a_member_that_is_drawn_twice_counts_twice():
    def found(tried):
        return approx.find_prompter(lifting(9, {8: [0]}), np.array([8]), tried, 0.0, 0.1, 0.9)

    assert (found(np.arange(8)), found(np.arange(8) % 7)) == (None, 0)


def test_batches_stop_growing_at_their_limit(monkeypatch, spy):
    monkeypatch.setattr(approx, "BATCH", 10)
    oracle = lifting(20, {})
    calls = spy(oracle, "pairs")
    assert approx.find_prompter(oracle, np.arange(4, 15), np.arange(4), 0.0, 0.1, 0.9) is None
    assert [call.i.size for call in calls] == [1, 2, 3, 3, 2]


def test_a_rise_within_the_bucket_makes_no_prompter(rng):
    oracle = matrix_oracle(np.full((4, 4), 0.2))
    assert (len(approx.settled_bucket(oracle, 0.25, 0.1, rng)), oracle.queries) == (4, 12)


@pytest.mark.parametrize("width", [F(0), F(1, 10**9), F(1, 7)])
@pytest.mark.parametrize("risk", [0.1, 1e-300])
def test_small_instances_end_on_the_lowest_bucket(width, risk, instances, exact_oracle, rng):
    for instance in instances:
        buckets = [w // width if width else w for w in instance.max_semi_distances]
        found = approx.settled_bucket(exact_oracle(instance), width, risk, rng)
        assert found.tolist() == [j for j, b in enumerate(buckets) if b == min(buckets)]


def test_fractions_are_not_rounded(rng):
    third, matrix = F(1, 3), np.full((3, 3), F(0))
    matrix[0, 1:], matrix[1, 0] = [third + F(1, 10**30), third], F(1)
    assert approx.approx_min_distance(matrix_oracle(matrix), 0, 0.1, rng) == 2


def test_the_rounds_end_even_if_every_draw_is_the_same(limited):
    oracle = limited(RuleOracle(300, lambda i, j: 1.0 * (j == i - 1)), 3000)
    first = SimpleNamespace(choice=lambda members, size: np.full(size, members[0]))
    assert approx.settled_bucket(oracle, 0.1, 0.6, first)[-1] == 299


@pytest.mark.parametrize(("spent", "rounds"), [(42, 2), (43, 1)])
def test_after_twice_n_squared_queries_all_pairs_decide(spent, rounds, rng, spy):
    oracle = matrix_oracle(np.tile([0.9, 0.35, 0.5, 0.3, 0.6], (5, 1)))
    oracle.queries = 1000

    def costly(call):
        oracle.count(spent + 3)
        return 0

    calls = spy(approx, "find_prompter", costly)
    assert approx.settled_bucket(oracle, 0.25, 0.1, rng).tolist() == [1, 3]
    # A round adds the 4 queries of step 3, and the limit is 50.
    assert (len(calls), oracle.queries) == (rounds, 1000 + rounds * (spent + 7) + 10)


def test_the_answer_is_a_random_member_of_the_bucket(rng):
    matrix = np.tile([0.9, 0.35, 0.5, 0.3], (4, 1))
    found = [approx.approx_min_distance(matrix_oracle(matrix), 0.25, 0.1, rng) for _ in range(40)]
    assert set(found) == {1, 3}
