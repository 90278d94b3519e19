"""Tables whose outcomes have labels. Each is compared with the same table, aligned by hand."""

import datetime
import warnings
from collections import Counter
from contextlib import nullcontext
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest

from hyposel_ref import InputError, check_certificate, prepare, select, semi_distances
from hyposel_ref.methods.table import METHODS

pytestmark = pytest.mark.filterwarnings("error")

DICTS = {"a": {"x": 0.25, "y": 0.75}, "b": {"z": 0.5, "y": 0.125, "x": 0.375}}
PLAIN = [[0.25, 0.75, 0], [0.375, 0.125, 0.5]]
WORDS = ["z"] * 50 + ["x"] * 40 + ["y"] * 10
NUMBERS = [2] * 50 + [0] * 40 + [1] * 10
TABLES = {
    "dicts": DICTS,
    "series": {name: pd.Series(row) for name, row in DICTS.items()},
    "nullable": {name: pd.Series(row, dtype="Float64") for name, row in DICTS.items()},
    "both": {"a": DICTS["a"], "b": pd.Series(DICTS["b"])},
    "columns": pd.DataFrame(DICTS),
    "nullable columns": pd.DataFrame(DICTS).convert_dtypes(),
    "rows with gaps": pd.DataFrame(DICTS).T,
    "rows": pd.DataFrame(DICTS).T.fillna(0),
    "a column of outcomes": pd.DataFrame(DICTS).reset_index(),
    "a column of names": pd.DataFrame(DICTS).T.reset_index(),
    "polars columns": pl.DataFrame({"word": list("xyz"), "a": [0.25, 0.75, None], "b": PLAIN[1]}),
    "polars rows": pl.DataFrame(
        {"name": ["a", "b"], "x": [0.25, 0.375], "y": [0.75, 0.125], "z": [0, 0.5]}, strict=False
    ),
    "polars counts": {
        name: pl.Series(list(word)).value_counts(normalize=True)
        for name, word in (("a", "xyyy"), ("b", "zzzzyxxx"))
    },
}


def masses_of(found):
    return dict(zip(found.outcomes, found.distribution, strict=True))


@pytest.mark.parametrize("name", TABLES)
def test_masses_are_aligned_by_outcome(name):
    found, expected = select(prepare(TABLES[name]), WORDS), select(PLAIN, NUMBERS)
    assert (found.name, masses_of(found), expected.outcomes) == ("b", DICTS["b"], None)
    assert found.epsilon == pytest.approx(expected.epsilon)
    assert found.certificate.max_semi_distance == expected.certificate.max_semi_distance
    assert check_certificate(TABLES[name], WORDS, found.certificate) is None
    assert check_certificate(TABLES[name], ["y"], found.certificate) is not None
    target = pd.Series({"z": 0.5, "x": 0.4, "y": 0.1})
    assert semi_distances(TABLES[name], target) == pytest.approx(
        semi_distances(PLAIN, [0.4, 0.1, 0.5])
    )


@pytest.mark.parametrize(
    "form",
    [
        iter,
        np.array,
        pd.Series,
        pd.Categorical,
        pd.DataFrame,
        pl.Series,
        pl.DataFrame,
        lambda words: pl.Series(words, dtype=pl.Categorical),
        lambda words: np.array(words)[:, None],
    ],
)
def test_words_come_in_any_container(form):
    found = select(DICTS, form(WORDS))
    assert (found.name, found.samples) == ("b", 100)
    assert found.certificate.max_semi_distance == pytest.approx(0.9 - 0.875)  # On {x, z}.


DAYS = [datetime.date(2020, 1, day) for day in (1, 2, 3)]


@pytest.mark.parametrize(
    "labels",
    [
        np.array([2, 0, 1]),
        np.array([-5, 2**62 + 1, 2**62]),
        np.array([0.1, 0.2, 0.7], np.float32),
        np.array([True, False, False]),
        np.array(DAYS, "datetime64[ns]"),
        np.array(DAYS, "datetime64[D]"),
        np.array([1, "1", frozenset()], object),
        np.fromiter([(0, "a"), (1, "a"), (0, "b", 2)], object),
    ],
)
@pytest.mark.parametrize("form", [np.asarray, list, pd.Series, lambda x: pd.Series(x).tolist()])
def test_value_counts_are_matched_with_their_own_data(labels, form):
    own, other = np.repeat(labels, [100, 300, 600]), np.repeat(labels, [700, 200, 100])
    tables = [pd.Series(data).value_counts(normalize=True) for data in (other, own)]
    found = select(tables, form(own))
    assert found.index == 1
    assert found.certificate.max_semi_distance == pytest.approx(0, abs=1e-9)


def test_the_rows_of_a_frame_are_tuples():
    own = pd.DataFrame({"n": [1, 1, 2, 2], "word": list("abbb")})
    tables = {"other": {(1, "a"): 1}, "own": own.value_counts(normalize=True)}
    assert masses_of(select(tables, own)) == {(1, "a"): 0.25, (1, "b"): 0.25, (2, "b"): 0.5}


@pytest.mark.parametrize("method", METHODS)
def test_every_method_keeps_and_counts_unknown_samples(method, rng):
    with pytest.warns(UserWarning, match="kept 700 samples .* such as 'w'") as caught:
        found = select(
            DICTS,
            list("xyzwv"),
            counts=[3750, 1250, 5000, 300, 400],
            method=method,
            opt_bound=0.1,
            rng=rng,
        )
    assert caught[0].filename == __file__
    assert (found.samples, found.outcomes) == (10_700, list("xyz"))
    # With so few samples, the margin of cutting-with-margin lets it return the candidates' centre.
    assert found.distribution[2] > 0.35 or method == "cutting-with-margin"


def test_unknown_outcomes_are_a_column_of_zeros():
    exact = {name: {x: Fraction(m) for x, m in row.items()} for name, row in DICTS.items()}
    target = {"w": Fraction(1, 3), "z": Fraction(2, 3)}
    # The set on which a < b is {x, z}. There a has 1/4 and b has 7/8.
    assert semi_distances(exact, target).tolist() == [[0, Fraction(5, 24)], [Fraction(5, 12), 0]]
    with pytest.warns(UserWarning, match="kept 1 "):
        assert select(exact, list("wzz")).certificate.max_semi_distance == Fraction(5, 24)


def test_missing_samples_are_skipped_unless_they_are_an_outcome():
    samples = ["x", None, np.nan, pd.NA, pd.NaT]
    with pytest.warns(UserWarning, match="skipped 4 missing"):
        assert select(DICTS, samples).samples == 1
    own = pd.Series(samples[:2]).value_counts(normalize=True, dropna=False)
    assert select([DICTS["a"], own], samples).samples == 5


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame(PLAIN),
        pd.DataFrame(PLAIN, columns=list("xyz")),
        pd.DataFrame(PLAIN, columns=list("xxz")),
        pd.DataFrame(PLAIN, columns=[10, 20, 30]),
        pl.DataFrame(PLAIN, orient="row"),
        [pd.Series(row, index=list("xyz")) for row in PLAIN],
        [PLAIN[0], pd.Series(PLAIN[1], index=list("xyz"))],
    ],
)
def test_whole_numbers_are_still_positions(table):
    found = select(table, NUMBERS)
    assert (found.index, found.distribution.tolist(), found.outcomes) == (1, PLAIN[1], None)
    assert np.array_equal(semi_distances(table, PLAIN[0]), semi_distances(PLAIN, PLAIN[0]))


def test_positions_come_first_where_samples_may_be_either():
    frame = pd.DataFrame([[0.9, 0.1], [0.2, 0.8]], index=["a", "b"], columns=[1, 0])
    with pytest.warns(UserWarning, match="to_dict"):
        assert select(frame, [0] * 9).name == "a"
    assert select(frame.to_dict("index"), [0] * 9).name == "b"
    assert select(frame.set_axis([1, 2], axis=1), [2] * 9).name == "b"


def test_the_samples_settle_a_frame_that_sums_to_one_both_ways():
    frame = pd.DataFrame({"a": {"heads": 0.9, "tails": 0.1}, "b": {"heads": 0.1, "tails": 0.9}})
    assert [select(frame, [x]).name for x in ("tails", "b", 1)] == ["b", "tails", "tails"]


def test_a_first_column_of_whole_numbers_holds_the_outcomes():
    frame = pl.DataFrame({"k": [1, 0], "a": [0.5, 0.5], "b": [0.9, 0.1]})
    assert masses_of(select(frame, [1] * 9)) == {0: 0.1, 1: 0.9}


def test_the_target_of_a_plain_table_is_aligned_too():
    target = pd.Series(NUMBERS).value_counts(normalize=True)
    assert semi_distances(PLAIN, target) == pytest.approx(semi_distances(PLAIN, [0.4, 0.1, 0.5]))


@pytest.mark.parametrize(
    ("table", "samples", "message"),
    [
        ({"a": Counter("xxy")}, ["x"], "'a'.* sums to 3"),
        ({"a": {"x": -1, "y": 2}}, ["x"], "'a'.* mass of 'x' is -1"),
        ({"a": {"x": "1"}}, ["x"], "'a'.* mass of 'x' is '1'"),
        ({"a": {"x": 0.5}, "b": {"x": 1}}, ["x"], "'a'.* sums to 0.5"),
        ({"a": {"x": 0.5, ("x",): 0.5}, "b": {"x": 1}}, ["x"], "'x'.* twice"),
        ({"a": {}}, ["x"], "no candidates"),
        ({"a": pd.Series([0.5, 0.5], index=["x", "x"])}, ["x"], "'x' twice"),
        ({"a": {"x": 1}, "b": 3}, ["x"], "'b'.* must be a Series"),
        (pd.DataFrame(DICTS) * 2, ["x"], "in each row .* nor in each column"),
        (pd.DataFrame(PLAIN, columns=list("xyz")), [3], "from 0 to 2"),
        (DICTS, "xyz", "must be a sequence"),
        (DICTS, ["x", {}], "sample 1 .* not hashable"),
        (DICTS, [], "no samples"),
    ],
)
def test_bad_input_is_named(table, samples, message):
    with pytest.raises(InputError, match=message):
        select(table, samples)


@pytest.mark.parametrize(
    ("table", "outcomes"),
    [({"a": {"r": 0.8, "g": 0.2}, "b": {"r": 0.1, "g": 0.9}}, ["r", "g"]), (np.eye(2), [0, 1])],
)
def test_the_index_of_a_tally_is_not_ignored(table, outcomes):
    tally = pd.Series(outcomes).repeat([10, 90]).value_counts()
    with pytest.raises(InputError, match="in another order; pass its index"):
        select(table, outcomes, counts=tally)
    assert select(table, tally.index, counts=tally).index == 1


def test_a_tally_passed_as_samples_is_pointed_out():
    with pytest.warns(UserWarning, match="Series named 'count'; if it tallies"):
        select(np.eye(3), pd.Series([7, 9, 9, 4]).value_counts())


def test_samples_that_are_all_unknown_are_refused():
    with pytest.raises(InputError, match=r"no sample, such as 1, is an outcome .* such as '1'"):
        select({"a": {"1": 1}, "b": {"2": 1}}, [1, 2])


@pytest.mark.parametrize(
    "index", [range(2, -1, -1), pd.RangeIndex(3, name="k"), pd.Index([2, 1, 0], dtype=object)]
)
def test_counts_whose_labels_are_a_range_are_labelled_too(index):
    with pytest.raises(InputError, match="in another order"):
        select(np.eye(3), list(index)[::-1], counts=pd.Series([700, 200, 100], index))


def test_a_column_of_a_sorted_frame_is_paired_by_position():
    frame = pd.DataFrame({"k": [2, 1, 0], "n": [100, 200, 700]}).sort_values("k")
    assert select(np.eye(3), frame.k, counts=frame.n).index == 0
    with pytest.warns(UserWarning, match="paired samples and counts by position"):
        assert select(np.eye(3), frame.k.to_numpy(), counts=frame.n).index == 0


ROWS = np.array([[5, 1, 2], [1, 6, 1], [2, 1, 5]]) / 8
INDEXES = {
    "from 0": [range(3)] * 3,
    "from 1": [range(1, 4)] * 3,
    "far": [range(10, 13)] * 3,
    "shuffled": [[2, 0, 1]] * 3,
    "groups": [range(3), range(3, 6), range(6, 9)],
    "later groups": [range(3, 6), range(6, 9), range(9, 12)],
    "words of their own": [list("abc"), list("def"), list("ghi")],
    "shifted": [range(3), range(1, 4), range(2, 5)],
    "repeats": [[0] * 3, [1] * 3, [2] * 3],
    "reordered": [[0, 1, 2], [0, 2, 1], [2, 1, 0]],
}


def series_on(name):
    return [pd.Series(row, index) for row, index in zip(ROWS, INDEXES[name], strict=True)]


def noting(reading):
    return pytest.warns(UserWarning, match=f"masses by {reading}") if reading else nullcontext()


@pytest.mark.parametrize(
    ("name", "samples", "winner", "note"),
    [
        ("from 0", [2], 2, None),
        ("from 1", [0, 2, 2, 2], 2, "position"),
        ("from 1", [2], 1, "label"),
        ("from 1", [2, 2, 2, 3], 1, None),
        ("far", [2], 2, None),
        ("shuffled", [2], 0, "label"),
        ("groups", [2], 2, "position"),
        ("groups", [4], 1, None),
        ("later groups", [2], 2, None),
        ("words of their own", [2], 2, None),
        ("shifted", [1, 2, 2, 2], 1, "label"),
        ("repeats", [2], 2, None),
        ("reordered", [2], 1, None),
    ],
)
def test_series_take_the_reading_that_the_samples_support(name, samples, winner, note):
    prepared = prepare(series_on(name))
    with noting(note):
        assert select(prepared, samples).index == winner


def test_the_index_of_value_counts_holds_outcomes():
    tallies = [pd.Series(x).value_counts(normalize=True) for x in ([1, 1, 0], [1, 1, 1, 1, 1, 0])]
    assert select(tallies, [1] * 9).index == 1


def test_many_groups_are_not_spread_over_all_their_row_numbers():
    rows = np.eye(600)
    groups = [pd.Series(row, range(600 * k, 600 * k + 600)) for k, row in enumerate(rows, 1)]
    assert select(groups, [7]).index == 7


TARGET = [0.125, 0.25, 0.625]


@pytest.mark.parametrize(
    ("name", "index", "by_position", "note"),
    [
        ("from 0", [2, 0, 1], [0.25, 0.625, 0.125], "label"),
        ("from 0", [7, 8, 9], TARGET, None),
        ("from 0", [0, 0, 0], TARGET, None),
        ("from 1", None, TARGET, None),
        ("from 1", [0, 1, 2], TARGET, "position"),
        ("from 1", [1, 2, 3], TARGET, None),
        ("shuffled", [2, 0, 1], TARGET, None),
        ("shuffled", [0, 1, 2], [0.625, 0.125, 0.25], "label"),
        ("groups", None, TARGET, None),
        ("groups", [3, 4, 5], TARGET, "position"),
        ("repeats", [0, 1, 2], TARGET, None),
    ],
)
def test_so_does_a_target(name, index, by_position, note):
    with noting(note):
        found = semi_distances(series_on(name), pd.Series(TARGET, index) if index else TARGET)
    assert np.array_equal(found, semi_distances(ROWS, by_position))


def test_a_plain_target_beside_a_shuffled_index_is_pointed_out():
    with pytest.warns(UserWarning, match="ascending order of the outcomes"):
        found = semi_distances(series_on("shuffled"), TARGET)
    assert np.array_equal(found, semi_distances(ROWS[:, [1, 2, 0]], TARGET))


# Rows and columns both sum to 1 here, and each reading of the samples has its own winner.
SQUARE = np.array([[1, 6, 1], [2, 1, 5], [5, 1, 2]]) / 8
SMALL, CAPITALS = list("abc"), list("ABC")
SERIES = [pd.Series(row, SMALL) for row in SQUARE]


@pytest.mark.parametrize(
    ("table", "samples", "winner"),
    [
        (pd.DataFrame(SQUARE, CAPITALS, SMALL), ["a"], 2),
        (pd.DataFrame(SQUARE, CAPITALS, SMALL), ["A"], 1),
        (pd.DataFrame(SQUARE, SMALL, SMALL), ["a"], 2),
        (pd.DataFrame(SQUARE, CAPITALS), ["A"], 1),
        (pd.DataFrame(SQUARE, columns=SMALL), [0], 2),
        (pd.DataFrame(SQUARE, columns=[1, 2, 0]), [0], 2),
        (pd.DataFrame(SQUARE, columns=[1, 2, 3]), [3], 1),
        (pd.DataFrame(SQUARE, CAPITALS, SMALL).reset_index(), ["a"], 2),
        (pd.DataFrame(SQUARE, CAPITALS, SMALL).reset_index(), ["A"], 1),
        (SERIES, [0], 2),
        ([pd.Series(row, [1, 2, 3]) for row in SQUARE], [1], 2),
        ([pd.Series(row, [1, 2, 3]) for row in SQUARE], [0], 2),
        ([pd.Series(row, range(3 * k, 3 * k + 3)) for k, row in enumerate(SQUARE)], [0], 2),
        ([pd.Series(row, range(k, k + 3)) for k, row in enumerate(SQUARE)], [1], 0),
        ([SERIES[0], SQUARE[1], SQUARE[2]], ["c"], 1),
        ([{"a": None, "b": 1}, {"a": 1}], ["b"], 0),
        (pd.DataFrame({"outcome": SMALL, "u": SQUARE[0]}), ["a"], 0),
        (pd.DataFrame({"u": [0, 1]}), [1], 0),
        ([pd.Series(row, [1, 2, 0]) for row in SQUARE], [0], 1),
        ([SERIES[0], SQUARE[1], SERIES[2]], ["c"], 1),
        ([pd.Series(SQUARE[0], [1, 2, 0]), SQUARE[1], SQUARE[2]], [2], 0),
    ],
)
def test_an_ambiguous_table_is_read_as_documented(table, samples, winner):
    with warnings.catch_warnings(action="ignore"):
        assert select(table, samples).index == winner


@pytest.mark.parametrize("table", [SERIES, SQUARE, pd.DataFrame(SQUARE, columns=[1, 2, 0])])
def test_a_target_that_is_a_series_of_positions_is_read_by_position(table):
    with warnings.catch_warnings(action="ignore"):
        found = semi_distances(table, pd.Series(SQUARE[0]))
    assert found == pytest.approx(semi_distances(SQUARE, SQUARE[0]))


@pytest.mark.parametrize("table", [[SERIES[0], SERIES[1][::-1]], [row.to_dict() for row in SERIES]])
def test_positions_are_refused_where_the_candidates_have_no_common_order(table):
    with pytest.raises(InputError):
        select(table, [0])
