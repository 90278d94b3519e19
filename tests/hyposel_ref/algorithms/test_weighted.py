from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest

from hyposel_ref.algorithms import improper, multiplicative, weighted_medians


def test_a_weight_never_reaches_zero():
    assert multiplicative.updated(np.array([0, 1.0]), 0.5, np.zeros(2)).tolist() == [1e-200, 1]


def test_the_median_halves_the_values_at_each_step(rng, spy):
    partition = np.partition
    sizes = []
    spy(weighted_medians.np, "partition", lambda c: sizes.append(len(c.a)) or partition(c.a, c.kth))
    for heavy in (0, 1023):
        values = rng.permutation(1024)
        assert weighted_medians.weighted_median(values, 1.0 * (values == heavy)) == heavy
    assert sum(sizes) <= 2 * 2 * 1024


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        ([1], [2]),
        ([0.4, 0.6], [2, 2]),
        ([0.1, 0.6, 0.3], [3, 3, 2]),
        ([0.25] * 4, [5, 1, 1, 1]),
        ([0.1, 0.1, 0.1, 0.3, 0.4], [7, 1, 1, 3, 4]),
    ],
)
def test_the_proposal_rounds_up_and_gives_the_rest_to_the_first(weights, expected):
    counts = weighted_medians.proposal_counts(np.array(weights))
    assert (counts.tolist(), counts.dtype) == (expected, np.int64)


def test_two_rounds_of_weighted_medians_give_the_scores_worked_by_hand(spy):
    updates, drawn = spy(multiplicative, "updated"), []
    draws = iter([np.array([1.0, 2, 4]), np.array([4.0, 2, 1])])
    rng = SimpleNamespace(random=iter([0.5, 0.8]).__next__)
    samples = [np.array([3.0, 1, 2])] * 2
    found = weighted_medians.average_distances(
        3, samples, lambda i: drawn.append(i) or next(draws), 2, rng
    )
    # Round 1: shares (4, 2, 2)/8, u = m = 2, gains (1, −1/2, −1/2), scores (1/2, 0, 0).
    assert updates[0].gains == pytest.approx([1, -0.5, -0.5])
    # Round 2: η = 1/5, the same shares, u = 2, m = 11/4, scores (3, 3, 11)/22.
    assert updates[1].weights == pytest.approx([0.4, 0.3, 0.3])
    assert updates[1].gains == pytest.approx([3 / 22, -25 / 66, 13 / 66])
    assert drawn == [1, 2]
    assert found == pytest.approx([14 / 44, 3 / 44, 11 / 44])


def quantile_of(table, weights):
    order = np.argsort(table, axis=0)
    return improper.normalised_quantile(np.sort(table, axis=0), weights[order])


def test_the_quantile_interpolates_within_the_jump_that_crosses_one(fractions):
    table = np.array([fractions("1/2 1/2 0"), fractions("1/4 0 3/4"), fractions("0 1/8 7/8")])
    # At level 1/2 the quantiles jump from (1/4, 1/8, 0) to (1/2, 1/2, 3/4); 5/11 of that gives 1.
    level, found = quantile_of(table, fractions("1/2 1/3 1/6"))
    assert (level, found.tolist()) == (F(1, 2), fractions("4/11 13/44 15/44").tolist())


def test_the_quantile_sums_to_one_and_its_tests_average_the_level(instances, rng):
    for instance in (instance for instance in instances if instance.n > 1):
        table, counts = np.array(instance.table), rng.integers(1, 4, instance.n).tolist()
        weights = np.array([F(count, sum(counts)) for count in counts])
        level, found = quantile_of(table, weights)
        tests = improper.split_tests(table, weights, level, found)
        assert found.sum() == 1
        assert (weights @ tests == level).all()
        assert ((tests >= 0) & (tests <= 1)).all()
        assert (tests[table < found] == 1).all()
        assert (tests[table > found] == 0).all()


@pytest.mark.parametrize("total", [1 - 1e-9, 1, 1 + 1e-9])
def test_equal_candidates_are_their_own_quantile_despite_rounding(total):
    row = np.array([0.25, 0.75]) * total
    assert quantile_of(np.array([row] * 3), np.full(3, 1 / 3))[1].tolist() == row.tolist()


@pytest.mark.parametrize(("scale", "row"), [(0.9, 1), (1.1, 0)])
def test_the_quantile_stays_between_the_masses_if_the_rows_miss_one(scale, row):
    table = scale * np.array([[0.49, 0.5], [0.5, 0.51]])
    assert quantile_of(table, np.array([0.5, 0.5]))[1].tolist() == table[row].tolist()


def test_equal_sets_of_weights_give_one_level_in_any_order():
    weights = np.array([[0.1, 0.3], [0.2, 0.2], [0.3, 0.1], [0.4, 0.4]])
    ascending = np.array([[0.25, 0.25]] * 3 + [[0.75, 0.75]])
    level, found = improper.normalised_quantile(ascending, weights)
    assert (level, found.tolist()) == (pytest.approx(0.6), [0.5, 0.5])


@pytest.mark.parametrize(("level", "tie"), [(0.2, 0), (0.375, 0.25), (0.8, 1)])
def test_a_tie_gets_the_share_that_the_level_lacks_within_zero_and_one(level, tie):
    table, weights = np.array([[1], [2], [3]]), np.array([0.25, 0.5, 0.25])
    assert improper.split_tests(table, weights, level, np.array([2])).tolist() == [[1], [tie], [0]]


def test_a_quantile_between_the_masses_divides_by_no_zero():
    with np.errstate(all="raise"):
        tests = improper.split_tests(np.array([[1], [3]]), np.full(2, 0.5), 0.5, np.array([2]))
    assert tests.tolist() == [[1], [0]]


def test_the_improper_rounds_give_the_average_worked_by_hand(spy):
    updates = spy(multiplicative, "updated")
    found = improper.average_quantile(np.array([[0.75, 0.25], [0.25, 0.75]]), [0, 2])
    # Round 1: u = (1/2, 1/2), gains (1/2, −1/2) and η = 1/2. Round 2: u is the heavier candidate.
    assert updates[0].weights.tolist() == [0.5, 0.5]
    assert updates[1].weights.tolist() == [0.625, 0.375]
    assert updates[1].weights @ updates[1].gains == pytest.approx(0)
    assert found == pytest.approx([0.625, 0.375])


def test_the_last_jump_is_taken_if_no_earlier_one_reaches_one():
    level, found = quantile_of(np.array([[0.375, 0.5], [0.5, 0.375]]), np.array([0.25, 0.75]))
    assert (level, found.tolist()) == (0.75, [0.5, 0.5])
