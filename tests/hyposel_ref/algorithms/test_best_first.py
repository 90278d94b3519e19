from collections import Counter
from itertools import product

import numpy as np
import pytest

from hyposel_ref.algorithms import best_first as module
from hyposel_ref.algorithms.best_first import Search, allowance, best_first
from verify.harness.fake_oracles import RuleOracle, matrix_oracle
from verify.harness.synthetic import one_witness
from verify.methods.best_first.adversaries import ADVERSARIES


def random_matrix(rng, n, levels=10**6):
    return rng.integers(levels, size=(n, n)) * (1 - np.eye(n)) / levels


def pairs_of(exchanges):
    return [(exchange.pivots.tolist(), exchange.others.tolist()) for exchange in exchanges]


@pytest.mark.parametrize("levels", [1, 3, 20, 10**6])
def test_the_first_smallest_max_wins_with_a_witness_for_all(levels, rng, limited):
    for n in (1, 2, 3, 5, 8, 13, 21, 34, 89, 233):
        matrix = random_matrix(rng, n, levels)
        found, largest = best_first(limited(matrix_oracle(matrix))), matrix.max(axis=0)
        assert (found.winner, found.max_semi_distance) == (largest.argmin(), largest.min())
        assert (matrix[found.witnesses, np.arange(n)] >= largest.min()).all()


def test_exact_semi_distances_stay_exact(instances, exact_oracle, limited):
    for instance in instances:
        found = best_first(limited(exact_oracle(instance)))
        assert found.max_semi_distance == min(instance.max_semi_distances)


def test_only_the_listed_candidates_may_win_but_all_may_witness(rng, limited):
    for size in (1, 2, 5, 10):
        matrix, among = random_matrix(rng, 20), np.sort(rng.choice(20, size, replace=False))
        found = best_first(limited(matrix_oracle(matrix)), among)
        assert found.winner == among[matrix.max(axis=0)[among].argmin()]


def test_a_first_candidate_that_exposes_all_others_takes_one_scan(limited):
    oracle = limited(matrix_oracle(np.tile(np.arange(1, 11) / 10, (10, 1))))
    assert (best_first(oracle).winner, oracle.queries) == (0, 9)


def test_a_witness_is_the_candidate_itself_until_a_query_raises_its_bound(limited):
    found = best_first(limited(matrix_oracle([[0, 0, 0.5], [0, 0, 0], [0, 0, 0]])))
    assert found.witnesses.tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    ("n", "queries"), [(1, 0), (3, 0), (4, 1), (5, 2), (100, 990), (321, 10_272), (1000, 32_000)]
)
def test_the_allowance_is_a_fifth_of_all_pairs_or_32n(n, queries):
    assert allowance(n) == queries


@pytest.mark.parametrize("name", ADVERSARIES)
@pytest.mark.parametrize("n", [2, 3, 4, 7, 12, 30, 90])
def test_only_the_allowance_pays_for_repeated_pairs(name, n, spy):
    search = Search(RuleOracle(n, ADVERSARIES[name](n)))
    exchanges = spy(search.oracle, "exchange")
    search.run()
    pairs = [pair for sides in pairs_of(exchanges) for pair in product(*sides)]
    asked = Counter(frozenset(pair) for pair in pairs if pair[0] != pair[1])
    assert asked.total() - len(asked) <= allowance(n) - search.allowance <= allowance(n)
    assert name != "withholding" or len(asked) == n * (n - 1) // 2


def test_one_witness_against_all_takes_at_most_8n_queries():
    for n in range(2, 100):
        oracle = RuleOracle(n, one_witness(n // 2, n))
        assert best_first(oracle).winner == n // 2
        assert oracle.queries <= 8 * n


@pytest.mark.parametrize("name", ["mirrored", "improving", "uneven"])
@pytest.mark.parametrize("budget", [1, 500])
def test_a_search_stops_near_its_budget_with_true_bounds_and_resumes(name, budget, limited):
    n, everyone = 120, np.arange(120)
    matrix = ADVERSARIES[name](n)(*np.indices((n, n))) * (1 - np.eye(n))
    search, whole, over = Search(limited(matrix_oracle(matrix))), matrix_oracle(matrix), False
    while not over:
        before = search.oracle.queries
        over = search.run(budget)
        assert (0 if over else budget) <= search.oracle.queries - before < budget + 5 * n
        assert (search.lower == matrix[search.witnesses, everyone]).all()
        assert (search.lower >= matrix[search.winner]).all()
        assert search.best == matrix[:, search.winner].max()
    assert (search.winner, search.oracle.queries) == (best_first(whole).winner, whole.queries)


def test_without_a_budget_to_spend_only_the_guess_is_scanned(rng):
    search = Search(matrix_oracle(random_matrix(rng, 50)))
    search.oracle.guess = lambda: 7
    assert not search.run(0)
    assert (search.winner, search.oracle.queries) == (7, 49)


@pytest.fixture
def midway(spy):
    """Of 40 candidates the last four are live, in this order of bounds, and no query shows more."""
    search = Search(matrix_oracle(np.zeros((40, 40))), np.arange(36, 40))
    search.lower[:] = np.linspace(0.9, 0.6, 40)
    search.lower[36:], search.winner, search.best = [0.3, 0.2, 0.4, 0.1], 0, 0.5
    search.open[0], search.probe_order = False, np.arange(20, 0, -1)
    return search, spy(search.oracle, "exchange")


@pytest.mark.parametrize(
    ("lead", "left", "expected", "charged"),
    [
        (0, 4, [], 0),
        (5, 4, [([5], [36, 37, 38, 39])], 0),
        (37, 4, [([37], [36, 37, 38, 39])], 4),
        (37, 3, [([37], [*range(1, 37), 38, 39])], 0),
        (39, 4, [([39], [36, 37, 38, 39])], 4),
    ],
)
def test_a_lead_meets_all_that_are_live(lead, left, expected, charged, midway):
    search, exchanges = midway
    search.allowance = left
    search.follow(lead)
    assert (pairs_of(exchanges), left - search.allowance) == (expected, charged)
    assert search.open[lead] == bool(charged)


@pytest.mark.parametrize(
    ("lead", "live", "scanned"), [(39, 21, True), (39, 20, False), (37, 21, False)]
)
def test_a_lead_that_is_the_champion_is_scanned_if_most_are_live(lead, live, scanned, midway):
    search, _ = midway
    search.live = np.arange(40 - live, 40)
    search.follow(lead)
    assert (search.winner == lead) == scanned


@pytest.mark.parametrize(
    ("met", "spent", "room", "block", "rivals"),
    [
        ([0, 0, 0, 0], 0, 100, [19, 20], [39]),
        ([0, 0, 0, 0], 20 * 6, 100, [19, 20], [36, 37, 39]),
        ([0, 0, 0, 0], 20 * 6, 5, [19, 20], [37, 39]),
        ([2, 0, 2, 2], 20 * 12, 100, [13, 14, 15, 16, 17, 18], [36, 39]),
        ([2, 2, 2, 2], 20 * 12, 6, [13, 14, 15, 16, 17, 18], [39]),
    ],
)
@pytest.mark.parametrize("limit", ["allowance", "patience"])
def test_a_probe_takes_the_lowest_rivals_at_the_same_place_in_the_order(
    met, spent, room, block, rivals, limit, midway
):
    search, exchanges = midway
    search.met[36:], search.oracle.queries = met, spent
    setattr(search, limit, room)
    assert search.probe(39)
    assert [sorted(sides) for sides in pairs_of(exchanges)] == [[block, rivals]]
    assert getattr(search, limit) == room - len(block) * len(rivals)
    assert (search.met[36:] - met).tolist() == [len(block) * (i in rivals) for i in range(36, 40)]


@pytest.mark.parametrize(("met", "room"), [(0, 1), (2, 5), (8, 100)])
def test_there_is_no_probe_without_room_or_a_next_block(met, room, midway):
    search, exchanges = midway
    search.met[39], search.allowance = met, room
    assert not search.probe(39)
    assert not exchanges


def test_the_champion_is_scanned_once_patience_ends_and_skips_those_it_met(midway):
    search, exchanges = midway
    search.met[39], search.patience = 2, 5
    search.run(1)
    assert pairs_of(exchanges) == [([39], [*range(1, 19), *range(21, 39)])]
    assert (search.winner, search.patience) == (39, 4 * 40)


@pytest.mark.parametrize(("left", "swept"), [(39, 35), (40, 0)])
def test_sweeps_take_over_when_the_allowance_is_below_n(left, swept, midway):
    search, _ = midway
    search.allowance, search.lead = left, 0
    search.run(1)
    assert np.count_nonzero(~search.open[1:]) == swept


def test_a_sweep_takes_as_many_candidates_as_its_cost_allows(midway, monkeypatch):
    monkeypatch.setattr(module, "SWEEP_COST", 1)
    swept = midway[0].next_sweep().tolist()
    assert 5 < len(swept) <= 10
    assert swept[0] > 0
    assert swept[-5:] == [31, 32, 33, 34, 35]


def test_likely_witnesses_are_in_turn_the_lowest_and_spread_evenly(midway):
    chosen = midway[0].likely_witnesses(np.arange(10, 40), 9)
    assert chosen[::2].tolist() == [39, 37, 36, 38, 35]
    # 30 times the fractional parts of 1, 3, 5 and 7 times 1.618.
    assert (chosen[1::2] - 10).tolist() == [18, 25, 2, 9]
