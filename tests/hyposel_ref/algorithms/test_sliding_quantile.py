import re
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse, stats

from hyposel_ref import select
from hyposel_ref.algorithms import sliding_quantile
from hyposel_ref.algorithms.sliding_quantile import Slots, pivot_rank, recorded_levels, slot_count
from hyposel_ref.candidates.tables.table import TableProblem
from hyposel_ref.errors import InputError
from hyposel_ref.methods import sliding
from hyposel_ref.oracles.base import Oracle
from verify.harness.fake_oracles import RuleOracle, matrix_oracle, scatter

METHOD = {"method": "sliding-quantile", "rng": 0}
TABLES = {
    "unrelated": lambda rng, n: rng.random((n, n)),
    "tied": lambda rng, n: rng.integers(3, size=(n, n)) / 4,
    "alike": lambda rng, n: rng.random(n) + rng.random((n, n)) / 100,
    "zero": lambda rng, n: np.zeros((n, n)),
    "fractions": lambda rng, n: rng.integers(99, size=(n, n)).astype(object) * Fraction(1, 99),
}


def semi_distances(kind, rng, n):
    matrix = TABLES[kind](rng, n)
    np.fill_diagonal(matrix, 0)
    return matrix


@pytest.mark.parametrize(("n", "rank"), [(2, 3), (3, 5), (4, 5), (1024, 21), (1025, 22)])
def test_the_rank_is_the_least_that_pays_for_all_tests(n, rank):
    assert pivot_rank(n) == rank


def test_the_number_of_slots_is_rounded_up_exactly():
    assert slot_count(200_000, 0.025) == 1440
    assert slot_count(2, 0.25) == 8
    assert slot_count(2, np.nextafter(0.25, 0)) == 9
    assert slot_count(2, 5e-301) > 10**300


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize("block", [1, 100, 2**18])
def test_the_pivot_is_the_first_candidate_of_the_highest_level(kind, block, rng, monkeypatch):
    monkeypatch.setattr(sliding_quantile, "BLOCK", block)
    n, rank, size = 60, 3, 14
    matrix = semi_distances(kind, rng, n)
    slots = Slots(matrix_oracle(matrix), rank, rng.integers(n, size=size))
    for _ in range(25):
        levels = [sorted(row[slots.held])[-rank] for row in matrix]
        assert slots.pivot() == (levels.index(max(levels)), max(levels))
        slots.refill(rng.permutation(size)[:4], rng.integers(n, size=4))


@pytest.mark.parametrize("kind", TABLES)
def test_some_level_is_at_most_the_least_max_semi_distance(kind, rng, limited):
    n, rank, size = 50, 3, 10
    matrix = semi_distances(kind, rng, n)
    levels = list(recorded_levels(limited(matrix_oracle(matrix)), rank, size, rng))
    assert min(value for value, _ in levels) <= matrix.max(axis=0).min()
    for value, members in levels:
        assert (matrix[:, members] > value).mean(axis=1).max() <= (rank - 1) / size


def test_only_the_slots_that_were_removed_are_queried_again(rng, spy):
    n, rank, size = 200, 4, 20
    matrix = semi_distances("unrelated", rng, n)
    refills = spy(Slots, "refill")
    levels = list(recorded_levels(matrix_oracle(matrix), rank, size, rng))
    assert len(refills) > 5
    for call, before, after in zip(refills, levels, levels[1:], strict=False):
        assert rank <= len(call.slots) < size
        assert set(np.flatnonzero(before.members != after.members)) == set(call.slots)


@pytest.mark.parametrize("rule", [scatter, lambda i, j: scatter(i, j) // 0.05 / 20])
def test_most_rounds_do_not_read_all_entries(rule, rng, spy):
    n, rank, size = 3000, 10, 200
    rounds, passes, read = spy(Slots, "pivot"), spy(Slots, "set_the_bar"), spy(Slots, "levels")
    list(recorded_levels(RuleOracle(n, rule), rank, size, rng))
    assert len(passes) < len(rounds) / 5
    assert sum(len(call.candidates) for call in read) < len(rounds) * n / 4


def test_with_few_candidates_it_answers_as_best_first_does(rng):
    table, samples = rng.dirichlet(np.ones(6), 300), rng.integers(6, size=500)
    found, expected = select(table, samples, **METHOD), select(table, samples)
    assert (found.index, found.queries) == (expected.index, expected.queries)
    assert found.epsilon > expected.epsilon


@pytest.mark.parametrize("store", [np.array, sparse.csr_array, np.vectorize(Fraction, [object])])
def test_it_samples_on_each_kind_of_table(store, spy):
    shares = np.arange(64) / 64
    table, rounds = store(np.column_stack([shares, 1 - shares])), spy(Slots, "pivot")
    found = select(table, [0, 1], counts=[25_000, 75_000], delta=0.9, **METHOD)
    assert rounds
    assert found.index == 16


def test_it_samples_on_the_real_line(rng, spy):
    bells, rounds = [stats.norm(mean) for mean in range(40)], spy(Slots, "pivot")
    assert select(bells, bells[9].rvs(2000, rng), delta=0.9, **METHOD).index == 9
    assert rounds


def test_it_samples_on_densities(rng, spy):
    bells = [stats.multivariate_normal([3 * mean, 0]) for mean in range(36)]
    rounds = spy(Slots, "pivot")
    assert select(bells, bells[9].rvs(500, rng), delta=0.99, **METHOD).index == 9
    assert rounds


def run(n, delta=0.05, one=1.0):
    return select(np.array([[one, 0 * one]] * n), [0], delta=delta, **METHOD)


def test_slots_that_do_not_fit_are_refused_before_any_work(monkeypatch, spy):
    monkeypatch.setattr(sliding, "memory", lambda: 10**7)
    work = spy(Oracle, "count"), spy(TableProblem, "approximation")
    # K = 23, so m = 880.
    with pytest.raises(InputError, match=r"1,760,000 numbers in 0\.0141 GB.* room for 0\.0075 GB"):
        run(2000)
    assert work == ([], [])


@pytest.mark.parametrize("memory", [10**6, 10**7])
def test_what_a_refusal_suggests_does_fit(memory, monkeypatch):
    monkeypatch.setattr(sliding, "memory", lambda: memory)
    with pytest.raises(InputError) as caught:
        run(1500)
    most, delta = re.search(
        r"most ([\d,]+) candidates, a delta of (\S+)", str(caught.value)
    ).groups()
    most = int(most.replace(",", ""))
    assert run(most).factor == run(1500, float(delta)).factor == 3
    for n, smaller in (most + 1, 0.05), (1500, 0.85 * float(delta)):
        with pytest.raises(InputError, match="room for"):
            run(n, smaller)


def test_no_delta_is_suggested_if_none_would_do(monkeypatch):
    monkeypatch.setattr(sliding, "memory", lambda: 10**5)
    with pytest.raises(InputError, match="at most 800 candidates, or first-proof"):
        run(1500)


def test_fractions_need_more_room_than_floats(monkeypatch):
    monkeypatch.setattr(sliding, "memory", lambda: 10**5)
    assert run(100, 0.9).factor == 3
    with pytest.raises(InputError, match="room for"):
        run(100, 0.9, Fraction(1))


def test_the_limit_of_a_container_counts(monkeypatch, tmp_path):
    files = [tmp_path / name for name in ("unlimited", "limited", "missing")]
    files[0].write_text("max\n", "ascii")
    files[1].write_text("123456\n", "ascii")
    monkeypatch.setattr(sliding, "CONTAINER_LIMITS", files)
    assert sliding.memory() in (123456, sliding.ASSUMED_MEMORY)


def test_the_largest_run_fits_in_four_gigabytes():
    needed = sliding.FLOAT_BYTES * sliding.entries_kept(200_000, 0.025)
    assert needed <= sliding.MEMORY_SHARE * 4e9
