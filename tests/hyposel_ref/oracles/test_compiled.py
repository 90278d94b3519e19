import tracemalloc

import numpy as np
import pytest

from hyposel_ref import InputError, check_certificate, prepare, select
from hyposel_ref.algorithms.all_pairs import max_semi_distances
from hyposel_ref.kernels import threads
from hyposel_ref.kernels.threads import MAX_BLOCK_COST, block_edges
from hyposel_ref.oracles.compiled import CompiledOracle
from hyposel_ref.oracles.plain import PlainOracle
from verify.harness.workloads import WORKLOADS, half_uniform, zipf


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("workload", WORKLOADS)
def test_kernel_equals_numpy_bit_for_bit_on_any_number_of_threads(
    workload, dtype, rng, monkeypatch
):
    table, target = WORKLOADS[workload](3000, 203, rng)
    table = table.astype(dtype)
    sides = np.array([2999, 7, 1500]), np.arange(3000)
    expected = PlainOracle(table, target).exchange(*sides)
    for count in (1, 2, 5):
        monkeypatch.setattr(threads, "thread_count", lambda count=count: count)
        assert np.array_equal(
            np.hstack(CompiledOracle(table, target).exchange(*sides)), np.hstack(expected)
        )
    i, j = rng.integers(3000, size=(2, 4000))
    assert np.array_equal(
        CompiledOracle(table, target).pairs(i, j), PlainOracle(table, target).pairs(i, j)
    )


@pytest.mark.parametrize("workload", WORKLOADS)
def test_select_gives_the_answer_of_all_pairs_in_few_queries(workload, rng):
    table, target = WORKLOADS[workload](5000, 60, rng)
    samples = rng.choice(60, 500, p=target)
    largest = max_semi_distances(CompiledOracle(table, np.bincount(samples, minlength=60) / 500))
    found = select(table, samples)
    assert (found.index, found.certificate.max_semi_distance) == (largest.argmin(), largest.min())
    assert found.queries < 100 * 5000
    assert check_certificate(table, samples, found.certificate) is None


def test_a_mapped_float32_table_is_not_copied(tmp_path, rng):
    np.save(tmp_path / "table.npy", rng.dirichlet(np.ones(1000), 8000).astype(np.float32))
    table = np.load(tmp_path / "table.npy", mmap_mode="r")
    select(table, [0, 1])
    tracemalloc.start()
    select(table, rng.integers(1000, size=500))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < table.nbytes / 8


@pytest.mark.parametrize(("mass", "message"), [(-0.5, "-0.5"), (np.nan, "nan"), (1, "sums to")])
def test_the_kernel_finds_a_bad_row(mass, message):
    table = np.full((5000, 256), 2.0**-8)
    table[4321, :2] = mass, 2.0**-7 - min(mass, 0)
    with pytest.raises(InputError, match=f"row 4321 .*{message}"):
        prepare(table)


@pytest.mark.parametrize("workload", [half_uniform, zipf])
def test_the_guess_finds_a_candidate_that_made_the_samples(workload, rng):
    table = workload(2000, 200, rng)[0]
    assert CompiledOracle(table, rng.multinomial(500, table[1234]) / 500).guess() == 1234


@pytest.mark.parametrize("row", [0, 299, 300, 1999])
def test_the_guess_looks_in_every_part(row, rng, monkeypatch):
    monkeypatch.setattr("hyposel_ref.kernels.guess.PART", 300)
    table = half_uniform(2000, 200, rng)[0]
    assert CompiledOracle(table, rng.multinomial(500, table[row]) / 500).guess() == row


@pytest.mark.parametrize("threads", [1, 2, 16])
@pytest.mark.parametrize(
    ("size", "item_cost"), [(0, 5), (3, 0), (7, 2**23), (999, 600), (10**5, 500)]
)
def test_blocks_cover_the_range_and_stay_short(size, item_cost, threads):
    edges = block_edges(size, item_cost, threads)
    assert (edges[0], edges[-1]) == (0, size)
    assert all(0 < length <= MAX_BLOCK_COST / max(item_cost, 1) + 1 for length in np.diff(edges))


def test_the_guess_survives_ties_and_samples_outside_the_table():
    table = np.full((100, 4), 0.25)
    assert [CompiledOracle(table, target).guess() for target in (table[0], np.zeros(4))] == [0, 0]
