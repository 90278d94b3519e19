"""Rows of cells: what every format becomes, before anything is known of their meaning."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from operator import itemgetter

from hyposel_ref.errors import InputError
from hyposel_ref.readers.cells import tidy

Row = Sequence[str]
# The filled cells of a row, by their column from 0.
SparseRow = dict[int, str]

BLOCK_ROWS = 512
RULE = re.compile(r"(?=.*(---|===|:--|--:))[-=+|: ]+")
# A table of more cells than this must have something in one of every so many.
MAX_SPARSE_CELLS, SPARSEST = 10**7, 20


@dataclass(frozen=True)
class Block:
    """Some rows. ``places`` are the numbers, from 1, of the lines on which they start."""

    places: Sequence[int]
    rows: Sequence[Row]

    def column(self, column: int) -> list[str]:
        """Return a cell of each row, an empty one where a row ends early."""
        try:
            return list(map(itemgetter(column), self.rows))
        except IndexError:
            return [cell_of(row, column) for row in self.rows]

    def only(self, kept: Iterable[int]) -> "Block":
        """Return the rows at these positions."""
        kept = list(kept)
        return Block([self.places[k] for k in kept], [self.rows[k] for k in kept])


@dataclass(frozen=True)
class Grid:
    """A file's rows, which ``blocks`` yields afresh at each call.

    Attributes:
        unit: What a message calls a row.
        delimiter: What separates the cells of a text file.
        names: The names of the columns, in a format that stores them apart.
        columns: Each column's number from 1, where empty ones are left out.
        blank_rows: How many empty rows ``blocks`` leaves out.
        index, implied_index: The last column, if pandas saved it as a frame's index; and again, if
            it saved only the start and the step.
        starts_quoted: Says whether the line with this number starts with a quote.
    """

    blocks: Callable[[], Iterator[Block]]
    unit: str = "row"
    delimiter: str | None = None
    names: Row | None = None
    columns: Sequence[int] | None = None
    blank_rows: int = 0
    sheet: str | None = None
    index: int | None = None
    implied_index: int | None = None
    starts_quoted: Callable[[int], bool] = lambda place: False

    def lines(self) -> Iterator[tuple[int, Row]]:
        """Yield each row with its place."""
        for block in self.blocks():
            yield from zip(block.places, block.rows, strict=True)


def cell_of(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def is_blank(row: Row) -> bool:
    return not any(map(tidy, row))


def is_comment(row: Row) -> bool:
    """Say whether the row is one cell that starts with "# ", or a rule such as ``---|---``."""
    if row and row[0].lstrip().startswith(("# ", "## ", "sep=")) and is_blank(row[1:]):
        return True
    return any("--" in cell or "==" in cell for cell in row[:2]) and bool(
        RULE.fullmatch("|".join(row))
    )


def in_blocks(lines: Iterator[tuple[int, Row]]) -> Iterator[Block]:
    while batch := list(islice(lines, BLOCK_ROWS)):
        yield Block(*zip(*batch, strict=True))


def from_sparse(rows: dict[int, SparseRow], file: str) -> Grid:
    """Return a grid of the rows and columns that hold something."""
    columns = sorted({column for row in rows.values() for column in row})
    filled = sum(map(len, rows.values()))
    if len(rows) * len(columns) > max(MAX_SPARSE_CELLS, SPARSEST * filled):
        raise InputError(
            f"{file} scatters {filled:,} cells over {len(rows):,} rows and {len(columns):,} "
            "columns; keep only the table in it"
        )

    def lines() -> Iterator[tuple[int, Row]]:
        return ((place, [row.get(c, "") for c in columns]) for place, row in rows.items())

    numbers, blank_rows = [c + 1 for c in columns], max(rows, default=0) - len(rows)
    return Grid(lambda: in_blocks(lines()), columns=numbers, blank_rows=blank_rows)
