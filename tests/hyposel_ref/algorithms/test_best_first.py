from types import SimpleNamespace

import numpy as np
import pytest

from hyposel_ref.algorithms import best_first as module
from hyposel_ref.algorithms.best_first import Search, best_first
from verify.made_up import matrix_oracle


@pytest.fixture
def constants(monkeypatch):
    """Shrink the blocks, so that a small instance reaches every branch."""

    def set_constants(**values):
        for name, value in values.items():
            monkeypatch.setattr(module, name, value)

    set_constants(CONTENDERS=2, POOL_SIZE=3, FIRST_BLOCK=2)
    return set_constants


def random_matrix(rng, n, levels=10**6):
    return rng.integers(levels, size=(n, n)) * (1 - np.eye(n)) / levels


def pairs_of(exchanges):
    return [(exchange.pivots.tolist(), exchange.others.tolist()) for exchange in exchanges]


@pytest.mark.parametrize("levels", [1, 3, 20, 10**6])
def test_the_first_smallest_max_wins_with_a_witness_for_all(levels, rng, constants, limited):
    for n in (1, 2, 3, 5, 8, 13, 21, 34):
        matrix = random_matrix(rng, n, levels)
        found, largest = best_first(limited(matrix_oracle(matrix))), matrix.max(axis=0)
        assert (found.winner, found.max_semi_distance) == (largest.argmin(), largest.min())
        assert (matrix[found.witnesses, np.arange(n)] >= largest.min()).all()


def test_exact_semi_distances_stay_exact(instances, exact_oracle, limited):
    for instance in instances:
        found = best_first(limited(exact_oracle(instance)))
        assert found.max_semi_distance == min(instance.max_semi_distances)


def test_only_the_listed_candidates_may_win_but_all_may_witness(rng, constants, limited):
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


@pytest.fixture
def steps(rng, constants, spy, limited):
    """The steps of one search, each with the state before it."""
    log = []

    def watch(name):
        method = getattr(Search, name)

        def step(call):
            search, *arguments = vars(call).values()
            before = {
                "lowest": min(search.live, key=search.lower.__getitem__, default=None),
                "scanned": dict(search.scanned),
                "behind": search.met < len(search.pool),
            }
            log.append(SimpleNamespace(name=name, **before, **vars(call)))
            method(search, *arguments)

        spy(Search, name, step)

    for name in ("scan", "try_the_pool", "sweep"):
        watch(name)
    best_first(limited(matrix_oracle(random_matrix(rng, 100))))
    return log


def test_each_step_is_for_the_live_candidate_with_the_lowest_bound(steps):
    assert all(step.champion == step.lowest for step in steps if step.name != "sweep")


def test_after_two_scans_a_champion_meets_the_pool_before_its_next_block(steps):
    assert [step.name for step in steps[:4]] == ["scan", "scan", "sweep", "try_the_pool"]
    for step in steps[3:]:
        if step.name != "sweep":
            assert (step.name == "try_the_pool") == step.behind[step.champion]


def test_after_every_four_blocks_a_scan_runs_to_its_end_and_a_sweep_follows(steps):
    kinds = "".join(
        "s" if step.name == "sweep" else "F" if step.size == 100 else "b"
        for step in steps
        if step.name != "try_the_pool"
    )
    assert kinds.startswith("FFs" + "bbbbFs" * 3)


def test_a_block_is_three_times_all_before_it(steps):
    blocks = [step for step in steps if step.name == "scan" and step.size != 100]
    sizes = {(step.scanned.get(step.champion, 0), step.size) for step in blocks}
    assert {(0, 2), (2, 6), (8, 24)} <= sizes <= {(0, 2), (2, 6), (8, 24), (32, 96)}


def test_a_scan_goes_on_where_it_stopped_and_crowns_only_at_the_end(rng, spy):
    matrix = random_matrix(rng, 7)
    search = Search(matrix_oracle(matrix), None)
    exchanges = spy(search.oracle, "exchange")
    search.scan(4, 2)
    search.scan(4, 4)
    assert search.best == np.inf
    search.scan(4, 1)
    assert pairs_of(exchanges) == [([4], [0, 1]), ([4], [2, 3, 4, 5]), ([4], [6])]
    assert (search.winner, search.best) == (4, matrix[:, 4].max())


def test_a_witness_joins_the_pool_unless_it_is_among_the_latest(constants):
    witnesses = [6, 7, 6, 8, 9, 7, 6]
    matrix = np.zeros((10, 10))
    matrix[witnesses, [0, 1, 2, 3, 4, 5, 7]] = 0.5
    search = Search(matrix_oracle(matrix), None)
    for champion in (0, 1, 2, 3, 4, 5, 7):
        search.scan(champion, 10)
    assert search.pool == [6, 7, 8, 9, 6]


@pytest.mark.parametrize(
    ("met", "expected"),
    [
        ([0, 0, 0, 0, 0], ([7, 8, 9], [2, 4])),
        ([0, 0, 4, 0, 3], ([8, 9], [2, 4])),
        ([0, 0, 5, 0, 4], ([9], [4])),
    ],
)
def test_the_lowest_rivals_meet_the_latest_witnesses_new_to_them(met, expected, constants, spy):
    search = Search(matrix_oracle(np.zeros((10, 10))), np.arange(1, 5))
    search.lower[:5], search.met[:5], search.pool = [0, 0.4, 0.2, 0.3, 0.1], met, [5, 6, 7, 8, 9]
    exchanges = spy(search.oracle, "exchange")
    search.try_the_pool(4)
    assert pairs_of(exchanges) == [expected]
    assert search.met[:5].tolist() == [0, 0, 5, 0, 5]


@pytest.mark.parametrize(
    ("live", "left_after", "expected"),
    [
        # The batches grow until the scouts run out.
        (8, {99: 4, 97: 2, 91: 1}, [(2, 8), (6, 4), (12, 2)]),
        # The budget of 200 queries cuts a batch short, and then ends the sweep.
        (50, {99: 30, 97: 10, 94: 5}, [(2, 50), (3, 30), (1, 10)]),
        (50, {99: 30, 97: 11}, [(2, 50), (3, 30)]),
        # A batch has to drop a tenth.
        (20, {99: 19}, [(2, 20)]),
        (20, {99: 18}, [(2, 20), (6, 18)]),
        (2, {99: 1, 97: 0}, [(2, 2), (6, 1)]),
        (0, {}, []),
    ],
)
def test_a_sweep_sends_the_lowest_scouts_while_they_pay(live, left_after, expected, constants, spy):
    constants(FIRST_BLOCK=20)
    matrix = np.zeros((100, 100))
    for scout, left in left_after.items():
        matrix[scout, left:live] = 1
    search = Search(matrix_oracle(matrix), np.arange(live))
    search.lower[:], search.best = np.arange(100, 0, -1) / 1000, 0.5
    exchanges = spy(search.oracle, "exchange")
    search.sweep()
    assert [(len(scouts), len(others)) for scouts, others in pairs_of(exchanges)] == expected
    sent = [scout for scouts, _ in pairs_of(exchanges) for scout in scouts]
    assert sent == list(range(99, 99 - len(sent), -1))


@pytest.mark.parametrize(("n", "live", "size"), [(96, 5, 3), (96, 6, 96), (40, 1, 2), (320, 1, 4)])
def test_a_guess_that_leaves_few_live_is_followed_by_a_small_block(n, live, size, constants, spy):
    constants(FIRST_BLOCK=4)
    matrix = np.zeros((n, n))
    matrix[n - 1, live:-1], matrix[0, n - 1] = 0.9, 0.5
    oracle = matrix_oracle(matrix)
    oracle.guess = lambda: n - 1
    exchanges = spy(oracle, "exchange")
    best_first(oracle)
    assert pairs_of(exchanges)[:2] == [([n - 1], list(range(n))), ([0], list(range(size)))]
