import numpy as np
import pandas as pd
import polars as pl
import pytest

from hyposel_ref.classes import read_data
from hyposel_ref.errors import InputError
from hyposel_ref.samples import Sample

INF = np.inf


def parts(classes):
    return classes.edges.tolist(), classes.counts.tolist()


@pytest.mark.parametrize(
    ("labels", "edges"),
    [
        ("0-10|10 – 20|20 to 50|>50", [0, 10, 20, 50, INF]),
        ("under 10|10 to under 20|20-<30|30 or more", [-INF, 10, 20, 30, INF]),
        ("less than 5|5 but less than 8|≥ 8", [-INF, 5, 8, INF]),
        ("up to 5|over 5 up to 8|>8-9|over 9", [-INF, 5, 8, 9, INF]),
        ("[0, 10)|[10,20)|[20;30[|[30, Inf)", [0, 10, 20, 30, INF]),
        ("(-inf, 0.5]|(0.5,1e+03]", [-INF, 0.5, 1000]),
        ("0 < x ≤ 10|10 < x ≤ 20", [0, 10, 20]),
        ("-20--10|-10 to -5|−5–0|0-5", [-20, -10, -5, 0, 5]),
        ("0,5-1,5|1,5-2", [0.5, 1.5, 2]),
        ("$0-$1,000|$1,000-2,500|$2,500+", [0, 1000, 2500, INF]),
        ("0-1 000 €|1 000-2 000 €", [0, 1000, 2000]),
        ("0 kg-5 kg|5-10kg|10+ kg", [0, 5, 10, INF]),
        ("0-10%|10%-30%", [0, 0.1, 0.3]),
        ("0-9|10-19|20+", [-0.5, 9.5, 19.5, INF]),
        ("00-04|05-09|>=10", [-0.5, 4.5, 9.5, INF]),
        ("<5|5-9|10-20|>20", [-INF, 4.5, 9.5, 20.5, INF]),
        ("1-10|11-20|20+", [0.5, 10.5, 20.5, INF]),
        ("Under 1 year|1 to 4 years|5 years and over", [-INF, 0.5, 4.5, INF]),
        ("1.0-1.9|2.0-2.9", [0.95, 1.95, 2.95]),
        ("0|1|2|3-5|6+", [-0.5, 0.5, 1.5, 2.5, 5.5, INF]),
        ("0|1|2|>2", [-0.5, 0.5, 1.5, 2.5, INF]),
        ("0|1-5|5-10|10-20", [-0.5, 0.5, 5, 10, 20]),
        ("0-10|10-20|20-30|31-40", [0, 10, 20, 30.5, 40]),
    ],
)
def test_labels_in_any_order_give_their_edges(labels, edges):
    labels = labels.split("|")
    counts = list(range(1, len(labels) + 1))
    assert parts(read_data(labels[::-1], counts[::-1])) == (edges, counts)


@pytest.mark.parametrize(
    ("labels", "edges"),
    [
        ("0-10|10-20|30-40", [0, 10, 20, 30, 40]),
        ("0-1|1-2|3-4", [0, 1, 2, 3, 4]),
        ("0-9|10-19|30-39", [-0.5, 9.5, 19.5, 29.5, 39.5]),
        ("0-9|10-19|>20", [-0.5, 9.5, 19.5, 20.5, INF]),
    ],
)
def test_a_gap_is_an_empty_class_with_a_note(labels, edges):
    classes = read_data(labels.split("|"), [1, 2, 3])
    assert parts(classes) == (edges, [1, 2, 0, 3])
    assert "no observation fell in the gap" in classes.notes[-1]


def test_only_moved_edges_are_noted():
    assert read_data(["0-10", "10-20"]).notes == []
    assert "'0-9' reaches from -0.5 to 9.5" in read_data(["0-9", "10-19"]).notes[0]


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        ("0-10|5-15", "sample 1: the class '5-15' overlaps '0-10'"),
        ("0-9|10-20|20-29", "sample 2: the class '20-29' overlaps '10-20'"),
        ("0|0-10|10-20", "overlaps '0'"),
        ("<5|<10", "overlaps"),
        ("0-10|20-10", "sample 1: the class '20-10' is reversed"),
        ("0-10|10-20|many", "sample 2: 'many' is not a class"),
        ("0-10|0 to 10", "the only class"),
        ("0-10 g|10-20 kg", "sample 1: '10-20 kg' is not in the unit of '0-10 g'"),
        ("0-1O|10-20", "not in the unit of '0-1O'"),
        ("500-900|1-2k", "not in the unit"),
        ("6 days-8 weeks|8-9 weeks", "has two units"),
    ],
)
def test_faulty_labels_are_refused(labels, message):
    with pytest.raises(InputError, match=message):
        read_data(labels.split("|"))


def test_repeats_add_up_and_missing_labels_and_a_total_are_skipped_aloud():
    with pytest.warns(UserWarning, match="skipped 2 missing"):
        assert parts(read_data(iter(["0-10", None, "0 to 10", np.nan, ">10"])))[1] == [2, 1]
    with pytest.warns(UserWarning, match="passed over 'Total'"):
        assert parts(read_data(["0-10", ">10", "Total"], [3, 4, 7]))[1] == [3, 4]


@pytest.mark.filterwarnings("ignore:`cut` is deprecated")
def test_what_pandas_and_polars_cut_is_read():
    values, edges = [1.0, 2.0, 2.5, 7.0], [0, 2, 5, 6, 10, 20]
    cut = pd.cut(values, edges)
    tallies = pd.Series(cut).value_counts()
    expected = edges, [2, 1, 0, 1, 0]
    assert parts(read_data(cut)) == parts(read_data(pd.Series(cut))) == expected
    assert parts(read_data(tallies.index, tallies)) == expected
    assert parts(read_data(pd.IntervalIndex.from_breaks(edges), expected[1])) == expected
    labels = pl.Enum(["(-inf, 2]", "(2, 5]", "(5, inf]"])  # As Polars names its bins.
    binned = pl.Series(["(-inf, 2]", "(5, inf]", "(-inf, 2]"], dtype=labels)
    assert parts(read_data(binned)) == ([-INF, 2, 5, INF], [2, 0, 1])


@pytest.mark.parametrize(
    "samples", [[1.5, 2], [True, False], ["a", "b"], ["2020-01", "2020-02"], ["<0.05", "0.3"]]
)
def test_anything_else_stays_a_sample(samples):
    sample = read_data(samples)
    assert isinstance(sample, Sample)
    assert sorted(sample.values.tolist()) == sorted(samples)


def test_ranges_may_fill_the_gaps_between_single_values():
    found = read_data(["<3", "3", "4", "5-6", "7-7", "8-13", "14", "15+"], [4, 1, 0, 1, 2, 1, 0, 3])
    assert found.edges[1:-1].tolist() == [2.5, 3.5, 4.5, 6.5, 7.5, 13.5, 14.5]


@pytest.mark.parametrize(
    ("labels", "values"),
    [
        (["0", "(0, 10]", "(10, 20]", ">20"], [0, 0.001, 20, 21]),
        (["0", "0 < x < 1", "1"], [0, 0.999, 1]),
        (["[0, 5)", "5", "(5, 9]"], [4.999, 5, 5.001]),
    ],
)
def test_a_single_value_may_be_the_open_end_of_its_neighbour(labels, values):
    edges = read_data(labels).edges
    assert np.searchsorted(edges, values).tolist() == list(range(1, len(labels) + 1))
