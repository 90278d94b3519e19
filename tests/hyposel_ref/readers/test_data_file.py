import io
import sys

import numpy as np
import pandas as pd
import pytest

from hyposel_ref.errors import InputError
from hyposel_ref.readers.data_file import read_data_file
from hyposel_ref.readers.observations import read_observations
from hyposel_ref.readers.source import Source

INF = np.inf


def source_of(content, **form):
    source = Source("file", **form)
    data = content.replace("|", "\n").encode() if isinstance(content, str) else content
    vars(source).update(data=data, is_file=False)
    return source


def read(content, counts=None, column=None, **form):
    source = source_of(content, **form)
    return *read_data_file(source, column, counts), source.notes


def written(frame, kind):
    buffer = io.BytesIO()
    if kind == "npy":
        np.save(buffer, np.array(frame.iloc[:, 0].tolist()))
    elif kind == "json":
        frame.to_json(buffer, orient="records")
    else:
        getattr(frame, f"to_{kind}")(buffer, index=False)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "counts", "edges", "expected"),
    [
        ("size,n|0-10,12|10-20,85|>20,23", "n", [0, 10, 20, INF], [12, 85, 23]),
        ("0-10,12|10-20,85|>20,23", "2", [0, 10, 20, INF], [12, 85, 23]),
        ("0 to 10,12|10 to 20,85", "2", [0, 10, 20], [12, 85]),
        ("size n|0-10 12|10-20 850", "n", [0, 10, 20], [12, 850]),
        ("size,n|[0, 10),12|[10, 20),85", "n", [0, 10, 20], [12, 85]),
        (
            '"","x","Freq"|"1","(0.5,1e+03]",4|"2","(1e+03,2e+03]",0',
            "Freq",
            [0.5, 1e3, 2e3],
            [4, 0],
        ),
        ("Sizes in 2020||size,n|0-10,5|10-20,7|Total,12", "n", [0, 10, 20], [5, 7]),
        ("size,n|0-10,5|10-20,7|Source: a survey,", "n", [0, 10, 20], [5, 7]),
        ("x;n|0,5-1,5;3|1,5-2;1.200", "n", [0.5, 1.5, 2], [3, 1200]),
        ("x;n|500-1.000 €;3|1.000-2.000 €;4", "n", [500, 1000, 2000], [3, 4]),
        ('x,n|"1,000-2,000",3|"2,000-3,000",4', "n", [1000, 2000, 3000], [3, 4]),
        ("x\tn|under $1,000\t3|$1,000 or more\t4", "n", [-INF, 1000, INF], [3, 4]),
        ("kids,n|0,9|1,8|2,7|3-5,6|6+,1", "n", [-0.5, 0.5, 1.5, 2.5, 5.5, INF], [9, 8, 7, 6, 1]),
        ("size|10-20|0-10|NA|10-20", None, [0, 10, 20], [1, 2]),
        ("10-20|0-10|10-20", None, [0, 10, 20], [1, 2]),
        ("0|1-5|1-5|6-10", None, [-0.5, 0.5, 5.5, 10.5], [1, 2, 1]),
        ("age in years|0 to 10|10 to 20|0 to 10", None, [0, 10, 20], [2, 1]),
        ("kids at home|2 or fewer|3 or more", None, [-INF, 2.5, INF], [1, 1]),
        ("under 5|over 5|over 5", None, [-INF, 5, INF], [1, 2]),
        ("[0, 10)|[10, 20)|[0, 10)", None, [0, 10, 20], [2, 1]),
        ("x|(0,100]|(100,200]|(0,100]", None, [0, 100, 200], [2, 1]),
        ("x|0,5-1,0|1,0-1,5|0,5-1,0", None, [0.5, 1, 1.5], [2, 1]),
        ("id,name,x|1,Ann,0-10|2,Bo,10-20|3,Cy,0-10", None, [0, 10, 20], [2, 1]),
        ('["0-10", "10-20", null, "0-10"]', None, [0, 10, 20], [2, 1]),
        pytest.param(
            "x|" + "0|1|" * 400 + "2+", None, [-0.5, 0.5, 1.5, INF], [400, 400, 1], id="late"
        ),
    ],
)
def test_a_column_of_labels_gives_classes(content, counts, edges, expected):
    classes, reading, _ = read(content, counts)
    assert (classes.edges.tolist(), classes.counts.tolist()) == (edges, expected)
    assert reading.values == classes.total == sum(expected)


def test_every_row_of_a_table_of_classes_is_accounted_for():
    classes, reading, notes = read("x,n|0-10,5|NA,2|10-20,|20-30,7|Total,14", "n")
    assert classes.counts.tolist() == [5, 0, 7]
    assert (reading.column, reading.counts, reading.rows) == ("x", "n", 2)
    assert +reading.skipped == {"missing value": 1, "missing count": 1, "total": 1}
    assert "file, line 4, column x: the class '10-20' has no count; took it for 0" in notes


def test_the_decimal_option_settles_doubtful_labels():
    content = "x;n|1.000-2.000;3|2.000-3.000;4"
    with pytest.raises(InputError, match=r"line 2, column x: .* say which is the decimal mark"):
        read(content, "n")
    assert read(content, "n", decimal=",")[0].edges.tolist() == [1000, 2000, 3000]
    assert read(content, "n", decimal=".")[0].edges.tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("content", "counts", "message"),
    [
        ("x,n|0-10,1|5-20,2", "n", "line 3, column x: the class '5-20' overlaps '0-10'"),
        ("x,n|0-10,1|20-10,2", "n", "line 3, column x: the class '20-10' is reversed"),
        ("x,n|0-10,1|10-20,2|other,4", "n", "line 4, column x: 'other' is not a class"),
        ("x,n|0-5,1|05-Oct,2|15-20,4", "n", "line 3, column x: .* a spreadsheet may have turned"),
        ("x,n|0-10,1|10-20,2.5", "n", "line 3, column n: the count 2.5 is not a whole number"),
        ("x,n|0-10,1|10-20,2|All,9", "n", "line 4: the row 'All' may be a summary or data"),
        ("x|0-10|0-10", None, "line 2, column x: '0-10' is the only class"),
        ("phone|555-1234|555-9876|212-4455", None, "overlaps"),
        ("code|10-15|23-47|88-91", None, "look like codes"),
        ("ok|True|False|maybe", None, "line 4, column ok: 'maybe' is neither true nor false"),
    ],
)
def test_faulty_labels_are_refused_with_their_place(content, counts, message):
    with pytest.raises(InputError, match=message):
        read(content, counts)


@pytest.mark.parametrize(
    "content",
    [
        "x|1.5|2.5|NA|4",
        "x,ok|1.5,True|2.5,False|4,True",
        "x,ok|1.5,True|oops,False|4,True",
        "x,band|1.5,0-2|2.5,2-4|3,2-4",
        "x|0.31|<0.05|0.72|0.18|<0.05",
        "x|<5|7|12|30",
        "x|12|45|50-60|71|33",
        pytest.param("x|<5|" + "|".join(map(str, range(5, 60))), id="whole-measurements"),
        "month|2020-01|2020-02|2020-03",
        "month|01-2020|02-2020|03-2020",
        "day|10-12-2020|11-12-2020",
        "code|1-001|2-002|3-003",
        "phone|030-1234567|040-7654321",
        "x|12 kg|13 kg|14 kg",
        "x|1|1|True",
        "answer|yes|no|maybe",
        "size,n|0-9,12|10-19,85",
        "0-9,12|10-19,85",
        "0-9 120|10-19 850",
        "id,size,n|1,0-9,12|2,10-19,85",
        "ok,n|True,30|False,70",
        "[0, 10]|[10, 20]",
        "",
    ],
)
def test_other_files_have_the_results_and_messages_of_observations(content):
    def outcome(reader):
        source = source_of(content)
        try:
            sample, reading = reader(source, None, None)
        except InputError as error:
            return str(error)
        return sample.values.tolist(), sample.counts.tolist(), reading, source.notes

    assert outcome(read_data_file) == outcome(read_observations)


@pytest.mark.parametrize(
    ("content", "counts"),
    [
        ("ok|False|True|NA|False", None),
        ("index,ok|3,no|8,yes|9,no", None),
        (",ok|1,no|2,yes|3,no", None),
        ("FALSE|TRUE|FALSE", None),
        ("name,ok|Ann,no|Bo,Yes|Cy,no", None),
        ("[false, true, null, false]", None),
        ("ok,n|true,1|false,2|Total,3", "n"),
    ],
)
def test_true_and_false_are_one_and_zero(content, counts):
    sample, _, notes = read(content, counts)
    assert (sample.values.tolist(), sample.counts.tolist()) == ([0, 1], [2, 1])
    assert "as 1 and" in notes[-1]


@pytest.mark.parametrize("kind", ["excel", "parquet", "json", "npy"])
def test_stored_formats_hold_labels_and_truths(kind):
    sample = read(written(pd.DataFrame({"ok": [False, True, False]}), kind))[0]
    assert (sample.values.tolist(), sample.counts.tolist()) == ([0, 1], [2, 1])
    classes = read(written(pd.DataFrame({"x": ["0-10", ">10", "0-10"]}), kind))[0]
    assert (classes.edges.tolist(), classes.counts.tolist()) == ([0, 10, INF], [2, 1])


def test_standard_input_is_read_once_and_its_encoding_noted_once(monkeypatch):
    data = "Größe;n\n0 – 10;3\n10 – 20;4\n".encode("cp1252")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    source = Source("-")
    assert read_data_file(source, None, "n")[0].counts.tolist() == [3, 4]
    assert ["not UTF-8" in note for note in source.notes] == [True]
