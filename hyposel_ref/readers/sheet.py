"""A grid with its layout worked out: the header, and the rows of data below it."""

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, takewhile
from statistics import multimode

from hyposel_ref.errors import InputError
from hyposel_ref.progress import announce
from hyposel_ref.readers.cells import TOTAL, is_missing, is_number, is_quantity, is_running, tidy
from hyposel_ref.readers.expected import HEAD_ROWS, Expected
from hyposel_ref.readers.formats.delimiter import split
from hyposel_ref.readers.grid import Block, Grid, Row, cell_of, in_blocks, is_blank, is_comment
from hyposel_ref.readers.header import Top
from hyposel_ref.readers.reading import Reading
from hyposel_ref.readers.source import Source
from hyposel_ref.words import counted, quoted

# These may also head a measurement, such as a price index or nitric oxide.
INDEX_NAMES = {"", "#", "idx", "index", "no", "no.", "nr", "nr.", "row"}
ID_NAME = re.compile(
    r"(?i:(.*[ _.-])?id|rownames|unnamed: 0|__index_level_0__|\.{3}1)|.*[a-z]I[dD]"
)


class Sheet:
    """``head`` holds the first rows of data, and ``header`` a name or "" for each column."""

    def __init__(self, grid: Grid, source: Source, expected: Expected) -> None:
        self.grid, self.source, self.expected = grid, source, expected
        self._first, self._last = source.skip + 1, self._last_place()
        self._header_place: int | None = None
        self._header_row: Row = grid.names or ()
        filled = (line for line in grid.lines() if not self._reason_to_skip(*line))
        head = next(in_blocks(islice(filled, HEAD_ROWS)), None)
        if head is None:
            left = " once the lines to skip are left out" if source.skip or source.footer else ""
            raise InputError(f"{source} is empty{left}")
        name, *rest = head.rows[0]
        is_named = not (is_quantity(name) or is_missing(name)) and all(map(is_number, rest))
        if grid.names is None and is_named and _is_list(head.rows, expected):
            head = Block(range(1, len(head.rows[0]) + 1), [[cell] for cell in head.rows[0]])
            self.grid = grid = Grid(partial(iter, [head]), "item", sheet=grid.sheet)
        start = self._pass_top(head) if grid.names is None else 0
        self.head = head.only(range(start, len(head.rows)))
        if set(map(self._reason_to_skip, self.head.places, self.head.rows)) <= {"repeated header"}:
            raise InputError(f"{source} has a header and no data")
        self._first, self.has_header = self.head.places[0], bool(self._header_row)
        is_one_row = not self.has_header and _is_list(self.head.rows, expected)
        self.is_list = source.all_cells or is_one_row
        self._set_columns(list(map(tidy, self._header_row)))

    def _last_place(self) -> float:
        """Return the place of the last row above the footer."""
        if not self.source.footer:
            return float("inf")
        places = (place for place, row in self.grid.lines() if not is_blank(row))
        last = deque(places, min(self.source.footer + 1, 2**31))
        return last[0] if len(last) > self.source.footer else 0

    def _pass_top(self, head: Block) -> int:
        """Find the header, and where the data start. One that is asked for may be a comment."""
        top = Top(head, self.source, self.expected, self.grid)
        start, has_header = top.find()
        if has_header:
            self._header_place, self._header_row = head.places[start], head.rows[start]
            return top.below_units(start + 1)
        for place, row in takewhile(lambda line: line[0] < head.places[start], self.grid.lines()):
            if is_comment(row) and place > self.source.skip and self.source.header is None:
                text = row[0].removeprefix("# ")
                for names in (text.split(), split(text, self.grid.delimiter or "\0")):
                    if len(names) == len(head.rows[start]) and self.expected.is_named_in(names):
                        self._header_place, self._header_row = place, names
        return start

    def _set_columns(self, names: list[str]) -> None:
        if self.is_list:
            self.width, self.header, self.head = 1, [""], _cell_by_cell(self.head)
            return
        usual = max(multimode(map(len, self.head.rows)))
        if names and any(cell_of(row, len(names)).strip() for row in self.head.rows):
            if usual == len(names) + 1 and self._has_row_names(names):
                names = ["", *names]
            elif usual > len(names) + 1 and self.source.row_names is None:
                usual = len(names)
        self.width = max(usual, len(names))
        self.header = names + [""] * (self.width - len(names))
        for place, row in zip(self.head.places, self.head.rows, strict=True):
            self._check_length(place, row)
        *others, last = self.head.rows
        if others and len(last) < self.width and TOTAL.fullmatch(last[0]):
            self.head = self.head.only(range(len(others)))  # Its cells tell nothing of the columns.

    def _has_row_names(self, names: list[str]) -> bool:
        """Say which column a header that is one cell short leaves unnamed: R leaves the first."""
        if self.source.row_names is not None:
            return self.source.row_names
        first, last = self.head.column(0), self.head.column(len(names))
        if not all(map(str.strip, last)):
            return False
        numbered = is_running(first) and not is_index_name(names[0])
        is_first = len(set(first)) == len(first) and (
            self.grid.starts_quoted(self._first) or (numbered and self.grid.delimiter != ",")
        )
        option = self.source.option
        if is_first or not (numbered or any(map(is_number, last))):
            taken = f"took the {'first' if is_first else 'last'} column to have no name"
            self.source.took(self.source, taken, "that is wrong", option("row-names", is_first))
            return is_first
        raise InputError(
            f"{self.where(self._first)} has {len(names) + 1} cells and the header {len(names)}; "
            f"if the first column has no name, add {option('row-names')}, and if the last, "
            f"{option('row-names', negated=True)}; a number with the delimiter in it needs quotes"
        )

    def where(self, place: int, column: int | None = None) -> str:
        """Name the file, the line and perhaps the column."""
        within = "" if column is None or self.is_list else f", column {self.label(column)}"
        return f"{self.source}, {self.grid.unit} {place}{within}"

    def footer_from(self, start: int) -> int:
        """Count the rows from this place on, or return 0 if one of the later ones holds a number."""
        rows = (row for place, row in self.grid.lines() if place >= start and not is_blank(row))
        tail = list(islice(rows, HEAD_ROWS))
        return 0 if any(is_number(cell) for row in tail[1:] for cell in row) else len(tail)

    def number_of(self, column: int) -> int:
        """Return a column's number from 1, as a spreadsheet counts it."""
        return self.grid.columns[column] if self.grid.columns and not self.is_list else column + 1

    def label(self, column: int) -> str:
        """Return a column's name, or its number if it has none."""
        return self.header[column] or str(self.number_of(column))

    def new_reading(self) -> Reading:
        """Return an account for ``blocks`` to fill in."""
        blank = Counter(blank=self.grid.blank_rows)
        return Reading(self.grid.sheet, header=self.has_header, skipped=blank)

    def blocks(self, reading: Reading | None = None) -> Iterator[Block]:
        """Yield all rows of data, and count the others in ``reading``."""
        for block in self.grid.blocks():
            announce("rows read", block.places[-1])
            if not self._is_plain(block):
                block = block.only(self._data_rows(block, reading))
            if block.rows:
                yield _cell_by_cell(block) if self.is_list else block

    def _is_plain(self, block: Block) -> bool:
        """Say whether no row needs a closer look."""
        within = self._first <= block.places[0] and block.places[-1] <= self._last
        is_even = set(map(len, block.rows)) == {self.width} and self._header_row not in block.rows
        joined = "".join(first := block.column(0))
        odd = not joined.isascii() or any(sign in joined for sign in ("#", "--", "=", "'", '"'))
        return within and is_even and all(map(str.strip, first)) and not odd

    def _data_rows(self, block: Block, reading: Reading | None) -> Iterator[int]:
        for at, (place, row) in enumerate(zip(block.places, block.rows, strict=True)):
            if place == self._header_place:
                continue
            if not (reason := self._reason_to_skip(place, row)):
                self._check_length(place, row)
                yield at
            elif reading:
                if reason == "title" and not reading.skipped[reason] and place > self.source.skip:
                    title = quoted(" ".join(row))
                    self.source.notes.append(f"{self.where(place)}: passed over the title {title}")
                reading.skipped[reason] += 1

    def _reason_to_skip(self, place: int, row: Row) -> str | None:
        if is_blank(row):
            return "blank"
        if is_comment(row):
            return "comment"
        if not self._first <= place <= self._last:
            return "title" if place < self._first else "footer"
        is_repeat = row == self._header_row and not any(map(is_missing, row[-1:]))
        return "repeated header" if is_repeat and not row[-1].strip().isdigit() else None

    def _check_length(self, place: int, row: Row) -> None:
        """Refuse a row whose cells may stand in the wrong columns."""
        # Between spaces, an empty cell leaves no trace.
        too_short = len(row) < self.width and self.grid.delimiter == " "
        if too_short and TOTAL.fullmatch(row[0]) and self.source.footer is None:
            too_short = self.footer_from(place) != 1  # As the last row, it is left out anyway.
        if too_short and not self.expected.knows:  # Harmless with no value, or with all in place.
            own, full = map(self.expected.value_columns, (row, max(self.head.rows, key=len)))
            too_short = own not in ([], full)
        if self.is_list or not (too_short or any(map(tidy, row[self.width :]))):
            return
        advice = f"check its quotes, or name the {self.source.option('delimiter')}"
        if not self.has_header and not self.source.prefix:
            advice = (
                "if every cell is an observation, add --all-cells; for a table, whose column "
                "--column chooses, give each row all its cells"
            )
        raise InputError(
            f"{self.where(place)} has {counted(len(row), 'cell')} where the table has "
            f"{self.width}; {advice}"
        )


def _is_list(rows: Sequence[Row], expected: Expected) -> bool:
    """Say whether the only row is a list of values, not a record with columns to choose from."""
    is_record = expected.checks_itself or expected.has_later_column
    return len(rows) == 1 and sum(map(expected.is_value, rows[0])) > 1 and not is_record


def _cell_by_cell(block: Block) -> Block:
    """Return each filled cell as a row of its own."""
    lines = zip(block.places, block.rows, strict=True)
    cells = [(place, [cell]) for place, row in lines for cell in row if cell.strip()]
    return Block(*zip(*cells, strict=True))


def is_index_name(name: str) -> bool:
    """Say whether a column of this name holds numbers that only tell the rows apart."""
    return name.casefold() in INDEX_NAMES or bool(ID_NAME.fullmatch(name))
