"""Read one sheet of a workbook. Only the cells that hold something are ever made."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from hyposel_ref.errors import InputError
from hyposel_ref.progress import announce
from hyposel_ref.readers.cells import ERROR, FAR_DATE, UNCOMPUTED, as_cell, same_name
from hyposel_ref.readers.grid import Grid, SparseRow, from_sparse
from hyposel_ref.readers.source import Source

Rows = Iterator[tuple[int, SparseRow]]

# A few bytes of an .ods file can repeat a cell without end.
MAX_REPEATED_CELLS = 5 * 10**6
STRICT_NAMES = {
    b"purl.oclc.org/ooxml/spreadsheetml/main": b"schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"purl.oclc.org/ooxml/officeDocument/": b"schemas.openxmlformats.org/officeDocument/2006/",
}


class Tab(NamedTuple):
    """A sheet. ``rows`` yields those that hold something, with their numbers from 1."""

    name: str
    visible: bool
    rows: Callable[[], Rows]


@contextmanager
def _reading(source: Source, kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # On a damaged file, the libraries raise errors of many kinds.
        raise InputError(f"{source} is no readable {kind}: {error}") from error


def _chosen(tabs: list[Tab], source: Source) -> Grid:
    """Read the sheet that was named, or else the one visible sheet that holds anything."""
    if source.sheet:
        found = [tab for tab in tabs if tab.name == source.sheet]
        found = found or [tab for tab in tabs if same_name(tab.name, source.sheet)]
    else:
        tabs = [tab for tab in tabs if next(tab.rows(), None)]
        found = [tab for tab in tabs if tab.visible] or tabs
    if not tabs:
        raise InputError(f"{source} is empty")
    if len(found) != 1:
        names = ", ".join(tab.name for tab in tabs)
        raise InputError(
            f"{source} has the sheets {names}; choose one with {source.option('sheet')}"
        )
    rows = {}
    for place, row in found[0].rows():
        rows[place] = row
        announce("rows read", len(rows))
    return replace(from_sparse(rows, str(source)), sheet=found[0].name)


def read_xlsx(source: Source, archive: zipfile.ZipFile) -> Grid:
    import openpyxl

    with _reading(source, ".xlsx workbook"):
        outline = b"".join(archive.read(n) for n in archive.namelist() if n.startswith("xl/workb"))
        content = _as_transitional(archive) if b"purl.oclc.org" in outline else source.data
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        stale = bool(re.search(rb"""fullCalcOnLoad\s*=\s*["']\s*(1|true)""", outline))
        tabs = [
            Tab(sheet.title, sheet.sheet_state == "visible", partial(_xlsx_rows, sheet, stale))
            for sheet in book.worksheets
        ]
        return _chosen(tabs, source)


def _as_transitional(archive: zipfile.ZipFile) -> bytes:
    """Rename the namespaces of Strict Open XML to the only ones that openpyxl knows."""
    with zipfile.ZipFile(content := io.BytesIO(), "w") as renamed:
        for name in archive.namelist():
            part = archive.read(name)
            for strict, transitional in STRICT_NAMES.items():
                part = part.replace(strict, transitional)
            renamed.writestr(name, part)
    return content.getvalue()


def _xlsx_rows(sheet: Any, stale: bool) -> Rows:
    # The public iterator fills every gap with cells, and shows a formula or its result, not both.
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):  # type: ignore[misc]
        def parse_cell(self, element: Any) -> tuple[int, str]:
            cell = super().parse_cell(element)
            # Libraries that write formulas store no result, or 0 and a request to recalculate.
            absent = cell["value"] is None and element.get("t") != "str"
            if (absent or (stale and cell["value"] == 0)) and element.find(FORMULA_TAG) is not None:
                return cell["column"] - 1, UNCOMPUTED
            return cell["column"] - 1, as_cell(cell["value"])

    book = sheet.parent
    formats = book._date_formats, book._timedelta_formats
    with sheet._get_source() as part:
        for place, cells in Parser(part, sheet._shared_strings, True, book.epoch, *formats).parse():
            if row := {column: cell for column, cell in cells if cell}:
                yield place, row


def read_xls(source: Source) -> Grid:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            try:
                moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            except (OverflowError, ValueError):
                return FAR_DATE
            return moment.time() if cell.value < 1 else moment
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def rows(sheet: Any) -> Rows:
        for place, cells in enumerate(sheet.get_rows(), 1):
            if row := {c: text for c, x in enumerate(cells) if (text := as_cell(value(x)))}:
                yield place, row

    with _reading(source, ".xls workbook, or is encrypted"):
        book = xlrd.open_workbook(
            file_contents=source.data, ragged_rows=True, logfile=io.StringIO()
        )
        tabs = [Tab(s.name, not s.visibility, partial(rows, s)) for s in book.sheets()]
        return _chosen(tabs, source)


def read_ods(source: Source) -> Grid:
    import odfdo

    with _reading(source, ".ods workbook"):
        document = odfdo.Document(io.BytesIO(source.data))
        if "spreadsheet" not in document.get_type():
            raise InputError(f"{source} is an OpenDocument file but no spreadsheet; save it as CSV")
        tabs = [
            Tab(str(t.name), document.get_table_displayed(t), partial(_ods_rows, t, source))
            for t in document.body.tables
        ]
        return _chosen(tabs, source)


def _ods_rows(table: Any, source: Source) -> Rows:
    place, repeated = 1, 0
    for element in table.get_elements("descendant::table:table-row"):
        row, column, height = {}, 0, element.repeated or 1
        for cell in element.get_elements("table:table-cell|table:covered-table-cell"):
            width = cell.repeated or 1
            if text := _ods_cell(cell):
                repeated += width * height - 1
                if repeated > MAX_REPEATED_CELLS:
                    raise InputError(
                        f"{source}, row {place}: over {MAX_REPEATED_CELLS:,} cells repeat another; "
                        "save the data as CSV, or as a frequency table"
                    )
                row.update(dict.fromkeys(range(column, column + width), text))
            column += width
        yield from ((place + k, row) for k in range(height if row else 0))
        place += height


def _ods_cell(cell: Any) -> str:
    value = cell.value
    if value and not cell.formula:
        return as_cell(value)
    # Text without a declared type stands only in the paragraphs. So does an error, whose value is 0.
    paragraphs = cell.get_elements("text:p")
    shown = "\n".join(paragraph.inner_text for paragraph in paragraphs)
    if value is None or value == "":
        return UNCOMPUTED if cell.formula and not paragraphs else as_cell(shown)
    is_error = shown == "#N/A" or (ERROR.fullmatch(shown) and not shown.startswith(("##", "=")))
    return shown if is_error else as_cell(value)
