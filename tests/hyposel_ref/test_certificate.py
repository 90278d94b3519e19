import numpy as np
import pytest

from hyposel_ref.certificate import Certificate, find_flaw
from verify.harness.fake_oracles import matrix_oracle

# The largest entries of the columns are 3/4, 1/4, 1/4 and 1/2.
MATRIX = np.array([[0, 1, 2, 0], [6, 0, 1, 1], [1, 2, 0, 4], [0, 0, 0, 0]]) / 8
WITNESSES = [1, 2, 0, 2]


def flaw(winner=1, witnesses=WITNESSES, value=0.25, **options):
    return find_flaw(matrix_oracle(MATRIX), Certificate(winner, witnesses, value), **options)


def test_a_true_certificate_passes_in_two_queries_for_each_other_candidate():
    oracle = matrix_oracle(MATRIX)
    assert find_flaw(oracle, Certificate(1, np.array([1, 1, 0, 2]), 0.25)) is None
    assert oracle.queries == 6


def test_any_of_the_tied_candidates_may_be_the_winner():
    assert flaw(winner=1) is None
    assert flaw(winner=2) is None


def test_unsigned_witnesses_are_indices_too():
    assert flaw(np.uint8(1), np.array(WITNESSES, np.uint8)) is None


def test_each_candidate_needs_one_witness():
    assert flaw(witnesses=[1, 2, 0]) == "it has 3 witnesses for 4 candidates"


@pytest.mark.parametrize("wrong", [-1, 4, 1.0])
def test_the_winner_and_the_witnesses_must_be_indices(wrong):
    message = "its winner and witnesses must be indices from 0 to 3"
    assert flaw(winner=wrong) == message
    assert flaw(witnesses=[1, wrong, 0, 2]) == message


@pytest.mark.parametrize("stated", [0.125, 0.375, float("nan")])
def test_the_stated_value_must_be_the_winners_max_semi_distance(stated):
    assert flaw(value=stated) == f"the winner's max semi-distance is 0.25, not {stated}"


def test_the_first_weak_witness_is_named():
    assert flaw(witnesses=[1, 2, 1, 0]) == (
        "witness 1 shows only 0.125 against candidate 2, less than the winner's 0.25"
    )


def test_the_tolerance_covers_the_value_and_the_witnesses():
    assert flaw(value=0.375, tolerance=0.125) is None
    assert flaw(witnesses=[2, 2, 0, 2], tolerance=0.125) is None
    assert flaw(value=0.375, tolerance=0.12) is not None
    assert flaw(witnesses=[2, 2, 0, 2], tolerance=0.12) is not None
