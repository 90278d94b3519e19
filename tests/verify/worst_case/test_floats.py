"""A rule that mixes floats with semi-distances has the factor of its twin in Fractions."""

from fractions import Fraction

import numpy as np
import pytest

from verify.worst_case import worst_case


def by_entries(w):
    totals = np.zeros(len(w))
    for i, j in np.ndindex(w.shape):
        totals[j] += w[i, j]
    return totals.argmin()


def by_rows(w):
    totals = np.ones(len(w)) / 3
    for row in w:
        totals += row
    return totals.argmin()


def through_an_alias(w):
    totals = np.empty(len(w))
    np.asarray(totals, dtype=float)[:] = w.sum(axis=0)
    return totals.argmin()


def with_a_table_of_none(w):
    known = np.empty(len(w), dtype=object)
    return (0.5 * w).sum(axis=0).argmin() if known[0] is None else 0


def with_stored_truths(w):
    marks = np.zeros(2)
    marks[0] = marks[1] = np.True_
    return (0.5 * w).sum(axis=0).argmin() if marks.sum() == 2 else 0


LEAST_TOTAL = {
    "start": lambda w: np.argmin([sum(column, 0.0) for column in w.T]),
    "factor": lambda w: (0.1 * w).sum(axis=0).argmin(),
    "below the least float": lambda w: (w * 1e-200 * 1e-200).sum(axis=0).argmin(),
    "converted": lambda w: np.array(w, dtype=float).sum(axis=0).argmin(),
    "entries": by_entries,
    "rows": by_rows,
    "alias": through_an_alias,
    "none": with_a_table_of_none,
    "truths": with_stored_truths,
}


@pytest.mark.parametrize("kind", LEAST_TOTAL)
def test_floats_change_nothing_in_the_least_total(kind):
    found, twin = (worst_case(f, 3) for f in (LEAST_TOTAL[kind], lambda w: w.sum(axis=0).argmin()))
    assert (found.unrounded, twin.unrounded) == (True, False)
    assert twin.upper - Fraction(1, 10**6) <= found.lower <= found.upper == twin.upper == 4


def test_a_float_on_a_rare_branch_is_followed():
    def rule(w):
        if 1000 * w[1][0] < w[0][1] < 1001 * w[1][0]:
            return 0.5 * w[0][1] > 0
        return w.max(axis=0).argmin()

    assert worst_case(rule, 2).upper == 1003


def test_weights_from_floats_may_miss_a_sum_of_one():
    def rule(w):
        weights = np.zeros(2)
        weights[:] = w.max(axis=0)
        order = weights.argsort()
        weights[order] = 1.0, 1e-20
        return weights

    assert worst_case(rule, 2).weights in (
        (pytest.approx(1), pytest.approx(0))[::k] for k in (1, -1)
    )


def test_a_rule_that_never_rounds_a_semi_distance_keeps_its_floats():
    def rule(w):
        wins = np.zeros(2)
        wins[w.max(axis=0).argmin()] = 1
        return np.exp(wins).argmax()

    found = worst_case(rule, 2)
    assert (found.upper, found.unrounded) == (3, False)


def test_infinity_may_be_added_and_taken_away():
    mask = np.diag([np.inf] * 2)
    assert worst_case(lambda w: (w + mask).min(axis=0).argmin(), 2).upper == 3
    assert worst_case(lambda w: (w - mask).max(axis=0).argmin(), 2).upper == 3
