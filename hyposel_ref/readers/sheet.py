"""A grid with its layout worked out: the header, and the rows of data below it."""

import re
from collections import Counter, deque
from collections.abc import Iterator
from functools import partial
from itertools import islice
from statistics import multimode

from hyposel_ref.errors import InputError
from hyposel_ref.progress import announce
from hyposel_ref.readers.cells import is_missing, is_number, is_quantity, is_running, tidy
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
        self._last = self._last_place()
        head = next(in_blocks(islice(self._filled(), HEAD_ROWS)), None)
        if head is None:
            left = " once the lines to skip are left out" if source.skip or source.footer else ""
            raise InputError(f"{source} is empty{left}")
        if grid.names is None and len(head.rows) == 1 and _is_named_list(head.rows[0], expected):
            head = Block(range(1, len(head.rows[0]) + 1), [[cell] for cell in head.rows[0]])
            self.grid = grid = Grid(partial(iter, [head]), "item", sheet=grid.sheet)
        self._header_place, names, start = None, grid.names, 0
        if names is None:
            top = Top(head, source, expected, grid.unit)
            titles, has_header = top.find()
            self._header_place, names = self._header(head, titles, has_header, expected)
            start = top.below_units(titles + 1) if has_header else titles
        self.head = head.only(range(start, len(head.rows)))
        if not self.head.rows:
            raise InputError(f"{source} has a header and no data")
        self._first, self._header_row, self.has_header = self.head.places[0], names, bool(names)
        is_one_row = len(self.head.rows) == 1 and not (names or expected.checks_itself)
        self.is_list = source.all_cells or (is_one_row and self._is_list(expected))
        self._set_columns([tidy(name) for name in names or []])

    def _filled(self) -> Iterator[tuple[int, Row]]:
        for place, row in self.grid.lines():
            if self.source.skip < place <= self._last and not (is_blank(row) or is_comment(row)):
                yield place, row

    def _last_place(self) -> float:
        """Return the place of the last row above the footer."""
        if not self.source.footer:
            return float("inf")
        places = (place for place, row in self.grid.lines() if not is_blank(row))
        last = deque(places, min(self.source.footer + 1, 2**31))
        return last[0] if len(last) > self.source.footer else 0

    def _header(
        self, head: Block, titles: int, has_header: bool, expected: Expected
    ) -> tuple[int | None, Row | None]:
        """Return the header's place and cells. It may stand in a comment, if it is asked for."""
        if has_header:
            return head.places[titles], head.rows[titles]
        for place, row in self.grid.lines():
            if place >= head.places[titles] or self.source.header is False:
                break
            if is_comment(row) and place > self.source.skip:
                names = split(row[0].removeprefix("# "), self.grid.delimiter or "\0")
                names = names if len(names) == len(head.rows[titles]) else row[0][2:].split()
                if expected.is_named_in(names) and len(names) == len(head.rows[titles]):
                    return place, names
        return None, None

    def _is_list(self, expected: Expected) -> bool:
        """Say whether the only row is a list of values, not a record with columns to choose from."""
        numbered = [name for name in expected.names if name.isdecimal() and name != "1"]
        return sum(map(expected.is_value, self.head.rows[0])) > 1 and not numbered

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
        if is_first or not (numbered or any(map(is_number, last))):
            self.source.notes.append(
                f"{self.source}: the header is one cell short, so the "
                f"{'first' if is_first else 'last'} column was taken to have no name; if that is "
                f"wrong, add {self.source.option('row-names', negated=is_first)}"
            )
            return is_first
        option = self.source.option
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
        if (
            not within
            or set(map(len, block.rows)) != {self.width}
            or self._header_row in block.rows
        ):
            return False
        first = block.column(0)
        joined = "".join(first)
        odd = not joined.isascii() or any(sign in joined for sign in ("#", "--", "=", "'", '"'))
        return all(map(str.strip, first)) and not odd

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
        if too_short and not self.expected.knows:  # Its numbers show that only remarks are absent.
            numbers = [is_number(cell) for cell in max(self.head.rows, key=len)]
            too_short = any(numbers[len(row) :]) or list(map(is_number, row)) != numbers[: len(row)]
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


def _is_named_list(row: Row, expected: Expected) -> bool:
    """Recognise a name and its numbers, all on one line."""
    return (
        len(row) > 2
        and not is_quantity(row[0])
        and all(map(is_number, row[1:]))
        and not (
            expected.checks_itself or is_missing(row[0]) or any(map(str.isdecimal, expected.names))
        )
    )


def _cell_by_cell(block: Block) -> Block:
    """Return each filled cell as a row of its own."""
    lines = zip(block.places, block.rows, strict=True)
    cells = [(place, [cell]) for place, row in lines for cell in row if cell.strip()]
    return Block(*zip(*cells, strict=True))


def is_index_name(name: str) -> bool:
    """Say whether a column of this name holds numbers that only tell the rows apart."""
    return name.casefold() in INDEX_NAMES or bool(ID_NAME.fullmatch(name))
