"""Workbooks, JSON, Parquet and arrays give the values that they store. Others are named."""

import bz2
import datetime
import gzip
import io
import pickle
import tracemalloc
import zipfile

import numpy as np
import odfdo
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
import xlwt
from pyarrow import parquet

from hyposel_ref import InputError
from hyposel_ref.readers.formats import records
from hyposel_ref.readers.source import Source

VALUES = [-2.25, 0.5, 1.234, 3.0]
ROWS = [["Results of May"], [], ["id", "x"], [1, 1.234], [2, -2.25], [3, "3"], [4, 0.5], [5]]


def saved(save):
    save(buffer := io.BytesIO())
    return buffer.getvalue()


def xlsx(*sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{number}")
        for row in rows:
            sheet.append(row)
    change(book)
    return saved(book.save)


def xls(*sheets):
    book = xlwt.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.add_sheet(f"s{number}")
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                is_date = isinstance(value, datetime.date)
                sheet.write(r, c, value, xlwt.easyxf(num_format_str="yyyy-mm-dd" * is_date or None))
    return saved(book.save)


def ods(*sheets, change=lambda table: None):
    document = odfdo.Document("spreadsheet")
    document.body.clear()
    for number, rows in enumerate(sheets):
        table = odfdo.Table(f"s{number}")
        table.set_values(rows)
        change(table)
        document.body.append(table)
    return saved(document.save)


def rewritten(content, *replacements):
    def save(file):
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
            for name in old.namelist():
                part = old.read(name)
                for before, after in replacements:
                    part = part.replace(before, after)
                new.writestr(name, part)

    changed = saved(save)
    assert changed != content
    return changed


def archive(name):
    def save(file):
        with zipfile.ZipFile(file, "w") as made:
            made.writestr(name, "x\n1\n")

    return saved(save)


def array(values):
    return saved(lambda file: np.save(file, values))


WRITERS = pytest.mark.parametrize("workbook", [xlsx, xls, ods])


@WRITERS
@pytest.mark.parametrize("options", ["", "--column X", "--column 2", "--decimal ,"])
def test_a_workbook_gives_its_stored_numbers(files, workbook, options):
    assert files.values(workbook(ROWS), options) == VALUES
    assert files.skipped == {"title": 1, "blank": 1, "missing value": 1}


@WRITERS
def test_each_file_has_its_own_option_for_the_sheet(files, workbook):
    content = workbook(ROWS, [["x", "a"], [0, 0.25], [1, 0.75]])
    with pytest.raises(InputError, match=r"sheets s0, s1; choose one with --sheet"):
        files.values(content)
    with pytest.raises(InputError, match="choose one with --candidates-sheet"):
        files.candidates(content)
    assert files.values(content, "--sheet S0") == VALUES
    assert files.candidates(content, "--candidates-sheet s1").masses.tolist() == [[0.25, 0.75]]


@WRITERS
def test_dates_and_computed_numbers_match_their_outcomes(files, workbook):
    days = workbook([["day"], [datetime.datetime(2020, 1, 1)], [datetime.date(2020, 1, 2)]])
    assert files.outcomes(days, "day,a\n2020-01-01,0.5\n2020-01-02,0.5") == [1, 1, 0]
    table = workbook([["x", "a"], [0.1 + 0.2, 0.5], [0.4, 0.5]])
    assert files.outcomes("x\n0.3\n0.3\n0.31\n", table) == [2, 0, 1]


def test_a_hidden_sheet_is_read_only_by_name(files):
    content = xlsx([[7]], ROWS, change=lambda book: setattr(book["s0"], "sheet_state", "hidden"))
    assert (files.values(content), files.values(content, "--sheet s0")) == (VALUES, [7])


def test_strict_open_xml_is_read(files):
    old, new = b"schemas.openxmlformats.org/", b"purl.oclc.org/ooxml/"
    content = rewritten(
        xlsx(ROWS),
        (old + b"spreadsheetml/2006/main", new + b"spreadsheetml/main"),
        (old + b"officeDocument/2006/relationships", new + b"officeDocument/relationships"),
    )
    assert files.values(content) == VALUES


FORMULAS = xlsx([["a", "x"], [5, "=A2*2"], [7, "=A3*2"]])
ZEROS = rewritten(FORMULAS, (b"<v></v>", b"<v>0</v>"), (b"<v />", b"<v>0</v>"))


@pytest.mark.parametrize(
    "content",
    [
        FORMULAS,
        xlsx([["x"], [5], ["=A2*2"], [7]]),
        ZEROS,
        rewritten(ZEROS, (b'fullCalcOnLoad="1"', b"fullCalcOnLoad='true'")),
        ods([["x"], [5]], change=lambda t: t.set_cell("A3", odfdo.Cell(formula="of:=[.A2]"))),
    ],
    ids=["column", "cell", "zero for a result", "another spelling", "ods"],
)
def test_a_formula_without_a_value_is_refused(files, content):
    with pytest.raises(InputError, match=r"row [23], column x: .*formula but no value"):
        files.values(content, "--column x")


def test_what_is_not_read_may_be_uncomputed_or_a_time(files):
    assert files.values(FORMULAS) == [5, 7]
    assert "read the column a; if x is meant" in files.notes[0]
    assert files.values(xlsx([["t", "x"], [datetime.time(8, 10), 5], [datetime.time(9), 7]])) == [
        5,
        7,
    ]
    assert files.values(xlsx([["a", "x"], ["u", 5], ["v", 7], ["Total", "=SUM(B2:B3)"]])) == [5, 7]
    assert files.skipped == {"total": 1}
    table = xlsx([["x", "n"], [5, 1], [7, 2], ["Total", "=SUM(B2:B3)"]])
    assert files.values(table, "--counts n") == [5, 7, 7]


def test_an_error_that_is_stored_as_zero_is_no_zero(files):
    def shown_as(text):
        cell = odfdo.Cell(0, text=text, formula="of:=1/0")
        return ods([["x"], [5]], change=lambda table: table.set_cell("A3", cell))

    with pytest.raises(InputError, match="row 3, column x: '#DIV/0!' is not a number"):
        files.values(shown_as("#DIV/0!"))
    assert (files.values(shown_as("#N/A")), files.values(shown_as("0.00"))) == ([5], [0, 5])


def test_a_date_out_of_range_matters_only_in_the_column_that_is_read(files):
    until = pa.array([0, 2**63 - 1], pa.timestamp("us"))
    table = saved(lambda file: parquet.write_table(pa.table({"x": [5, 7], "until": until}), file))
    book = xlwt.Workbook()
    sheet = book.add_sheet("s")
    for row, (x, day) in enumerate([("x", "until"), (5, 43831), (7, 20200131)]):
        sheet.write(row, 0, x)
        sheet.write(row, 1, day, xlwt.easyxf(num_format_str="yyyy-mm-dd"))
    for content in (table, saved(book.save)):
        assert files.values(content) == [5, 7]
        assert files.outcomes(content, "o,a\n1970-01-01,.5\n2020-01-01,.5", "--column 2")[2] == 1


def test_a_formula_with_a_value_is_that_value(files):
    content = rewritten(FORMULAS, (b"<v></v>", b"<v>9</v>"), (b"<v />", b"<v>9</v>"))
    assert files.values(content, "--column x") == [9, 9]


def test_a_duration_is_not_passed_over_for_the_ids(files):
    with pytest.raises(InputError, match="row 2, column t: '0:03:00' is not a number"):
        files.values(xlsx([["id", "t"], [1, datetime.timedelta(minutes=3)]]))


def far_off(value):
    def change(book):
        cell = book["s0"].cell(1_048_576, 16_384, value)
        cell.number_format = "0.00"

    return xlsx([["x"], [5], [7]], change=change)


@pytest.mark.parametrize(
    "make",
    [
        lambda: far_off(None),
        lambda: far_off("note"),
        lambda: ods([["x"], [5], [7]], change=lambda t: t.set_value((16_383, 1_048_575), "note")),
    ],
    ids=["formatted", "filled", "ods"],
)
def test_a_far_off_cell_costs_nothing(files, make):
    content = make()
    files.values(content)
    tracemalloc.start()
    values = files.values(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    # A list with a place for each row would take 8 MB.
    assert (values, peak < 4 * 10**6) == ([5, 7], True)


def test_cells_past_a_limit_are_refused(files):
    def repeat(table):
        row = odfdo.Row(repeated=10**6)
        row.append_cell(odfdo.Cell(1, repeated=10**4))
        table.append_row(row)

    with pytest.raises(InputError, match="cells repeat another"):
        files.values(ods([["x"]], change=repeat))
    with pytest.raises(InputError, match="scatters 4,000 cells"):
        files.values("\n".join(f'{{"k{k}": 1}}' for k in range(4000)))


FRAME = pd.DataFrame({"name": list("abcde"), "x": [1.234, -2.25, 3, 0.5, None]}, [9, 7, 5, 3, 4])


@pytest.mark.parametrize(
    "content",
    [
        FRAME.to_json(orient="records", lines=True),
        FRAME.to_json(orient="records", indent=2),
        '{"x": [1.234, -2.25, 3, 0.5, null]}',
        "[1.234, -2.25, 3, 0.5, NaN]",
        '{"x": 1.234}\n{"x": -2.25, "t": "a"}\n{"t": "b", "x": "3"}\n{"x": 0.5}\n{}',
        FRAME.to_parquet(),
        FRAME.astype({"x": "float32"}).to_parquet(),
    ],
    ids=["lines", "records", "columns", "values", "uneven", "parquet", "single precision"],
)
def test_records_give_their_values(files, content):
    assert files.values(content, "--decimal ,") == VALUES
    assert files.skipped == {"missing value": 1}


def test_candidates_may_be_records(files):
    frame = pd.DataFrame({"o": ["r", "g"], "a": [0.25, 0.75]})
    for content in (frame.to_parquet(), frame.to_json(orient="records", lines=True)):
        table = files.candidates(content)
        assert (table.masses.tolist(), table.outcomes.labels) == ([[0.25, 0.75]], ["r", "g"])


def test_an_index_that_pandas_saves_as_a_range_is_a_column(files):
    content = pd.DataFrame({"games": [2, 1]}, pd.RangeIndex(3, 7, 2, name="goals")).to_parquet()
    assert files.values(content, "--column goals --counts games") == [3, 3, 5]
    assert files.values(content, "--counts games") == [3, 3, 5]
    assert files.values(content, "--column 1") == [1, 2]


def test_a_frequency_table_on_a_range_is_asked_about_as_in_csv(files):
    frame = pd.DataFrame({"matches": [2, 3, 1]}, pd.RangeIndex(3, name="goals"))
    for content in (frame.to_csv(), frame.to_parquet()):
        with pytest.raises(InputError, match=r"several possible columns .* --counts"):
            files.values(content)
        assert files.values(content, "--counts matches") == [0, 0, 1, 1, 1, 2]


@pytest.mark.parametrize(("name", "values"), [("trial", [1.5, 2]), ("year", [1, 2])])
def test_a_range_that_only_labels_the_rows_is_passed_over_and_named(files, name, values):
    content = pd.DataFrame({"x": values}, pd.RangeIndex(2001, 2003, name=name)).to_parquet()
    assert files.values(content) == values
    assert f"if {name} is meant" in files.notes[0]


@pytest.mark.parametrize("index", [pd.RangeIndex(2, name="k"), pd.RangeIndex(1, 3), ["r", "g"]])
def test_the_outcomes_of_candidates_may_be_a_frame_s_index(files, index):
    table = files.candidates(pd.DataFrame({"a": [0.25, 0.75], "b": [1, 0]}, index).to_parquet())
    assert (table.names, list(table.outcomes.labels)) == (["a", "b"], list(index))
    assert table.masses.tolist() == [[0.25, 0.75], [1, 0]]


@pytest.mark.parametrize("is_file", [True, False])
def test_arrays_that_follow_one_another_are_refused(tmp_path, is_file):
    (path := tmp_path / "two.npy").write_bytes(array([1.5]) + array([2.5, 3.5]))
    source = Source(str(path))
    vars(source).update(is_file=is_file)
    with pytest.raises(InputError, match="holds several arrays"):
        source.array()


def test_parquet_without_its_library_says_what_to_install(files, monkeypatch):
    monkeypatch.setattr(records, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="Parquet, which needs the parquet extra"):
        files.values(FRAME.to_parquet())


@pytest.mark.parametrize(
    ("values", "options", "expected"),
    [
        (VALUES, "", VALUES),
        ([VALUES], "", VALUES),
        ([VALUES], "--column 2", [0.5]),
        ([[7, 2], [8, 1]], "--counts 2", [7, 7, 8]),
        ([[7, 2], [8, 1]], "--all-cells", [1, 2, 7, 8]),
        (np.array([(1, 2.5)], [("a", int), ("b", float)]), "--column b", [2.5]),
    ],
)
def test_an_array_gives_the_column_that_is_asked_for(files, values, options, expected):
    assert files.values(array(values), options) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"x\n1\n"), "gzip"),
        (bz2.compress(b"x\n1\n"), "bzip2"),
        (archive("data.csv"), "ZIP archive"),
        (archive("xl/workbook.bin"), "xlsb"),
        (saved(lambda file: np.savez(file, [1])), "npz"),
        (saved(FRAME.to_stata), "Stata"),
        (saved(FRAME.to_feather), "Feather"),
        (pickle.dumps([1.5]), "pickle"),
        (FRAME.to_html(), "HTML"),
        (FRAME.to_json(), "JSON but no table"),
        ('{"x": 1}\n{"x": 2\n{"x": 3}', "line 2: this is no valid JSON"),
        ('{"x": 1}\n{"x": 2, "x": 3}', "line 2: .*same name twice"),
        (b"PK\x03\x04junk", "no readable .xlsx"),
        (xls(ROWS)[:600], "no readable .xls"),
        (FRAME.to_parquet()[:-9], "no readable Parquet"),
        (pd.DataFrame({"t": pd.to_timedelta([1], "s")}).to_parquet(), "is not a number"),
        (array(np.array([{}])), "no readable array"),
        (array([[1, 2], [3, 4]]), "choose one with --column"),
    ],
    ids=lambda given: given[:20] if isinstance(given, str) else "",
)
def test_what_is_not_read_is_named(files, content, message):
    with pytest.raises(InputError, match=message):
        files.values(content)
