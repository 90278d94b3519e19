import numpy as np
import pytest

from hyposel_ref.algorithms import search_state as module
from hyposel_ref.algorithms.search_state import SearchState
from verify.harness.fake_oracles import matrix_oracle


@pytest.fixture
def matrix(rng):
    return rng.random((8, 8)) * (1 - np.eye(8))


def test_the_first_scan_crowns_and_drops_whom_it_exposes(matrix):
    state = SearchState(matrix_oracle(matrix))
    state.begin(3)
    largest = matrix[:, 3].max()
    assert (state.winner, state.best) == (3, largest)
    assert state.witnesses.tolist() == [3, 3, 3, matrix[:, 3].argmax(), 3, 3, 3, 3]
    assert state.live.tolist() == [i for i in range(8) if i != 3 and matrix[3, i] < largest]


def test_on_a_tie_only_those_before_the_winner_stay_live():
    state = SearchState(matrix_oracle(np.zeros((5, 5))))
    state.begin(2)
    assert state.live.tolist() == [0, 1]
    assert state.witnesses.tolist() == [0, 1, 2, 3, 4]


def test_scans_and_sweeps_leave_out_the_closed(matrix, spy):
    state = SearchState(matrix_oracle(matrix), np.array([1, 4, 6]))
    exchanges = spy(state.oracle, "exchange")
    state.sweep(np.array([0, 7]))
    state.scan(4, np.array([2]))
    asked = [(call.pivots.tolist(), call.others.tolist()) for call in exchanges]
    assert asked == [([0, 7], [1, 4, 6]), ([4], [1, 3, 5, 6])]
    assert state.open_among(np.array([6, 0, 4, 1, 6, 7])).tolist() == [1, 6]


def test_the_shorter_list_gives_the_pivots_a_few_at_a_time(matrix, spy, monkeypatch):
    monkeypatch.setattr(module, "MAX_PIVOTS", 2)
    state = SearchState(matrix_oracle(matrix))
    exchanges = spy(state.oracle, "exchange")
    state.meet(np.arange(5), np.arange(5, 8))
    assert [call.pivots.tolist() for call in exchanges] == [[5, 6], [7]]
    assert state.lower.tolist() == [*matrix[5:, :5].max(axis=0), *matrix[:5, 5:].max(axis=0)]
