"""What a reader expects of a table, which helps to find its layout."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from hyposel_ref.readers.cells import is_missing, is_number, same_name
from hyposel_ref.readers.grid import Row, cell_of

# So many rows, and so many of their first cells, decide the layout.
HEAD_ROWS, HEAD_COLUMNS = 200, 64


@dataclass(frozen=True)
class Expected:
    """The defaults describe a table of numbers of which nothing else is known.

    Attributes:
        names: The columns that the user asked for, by name or number.
        knows: Where outcomes are words, says whether a cell is one of them.
        heading: What the candidates' table calls its column of outcomes.
        checks_itself: Whether the caller can tell a header from data, as by sums of masses.
        is_label: Says whether a cell stands for numbers, as "0-10" and "True" do.
    """

    names: Sequence[str] = ()
    knows: Callable[[str], bool] | None = None
    heading: str = ""
    checks_itself: bool = False
    is_label: Callable[[str], bool] | None = None

    @property
    def has_later_column(self) -> bool:
        """Whether a column after the first was asked for by its number."""
        return any(name.isdecimal() and name != "1" for name in self.names)

    def is_value(self, cell: str) -> bool:
        accepts = self.knows or self.is_label
        return is_number(cell) or (accepts is not None and accepts(cell))

    def value_columns(self, row: Row) -> list[int]:
        return [column for column, cell in enumerate(row) if self.is_value(cell)]

    def is_named_in(self, row: Sequence[str]) -> bool:
        """Say whether the row holds a name that was asked for, and that is no column's number."""
        names = [n for n in self.names if not (n.isdecimal() and int(n[:9]) <= max(len(row), 99))]
        if self.knows and self.heading and not self.knows(self.heading):
            names.append(self.heading)
        return any(same_name(cell, name) for name in names for cell in row)


def last_cells(rows: Sequence[Row]) -> list[list[str]]:
    """Return each column's cells that are not missing, from the last rows: titles are far away."""
    columns = range(min(max(map(len, rows[-20:]), default=0), HEAD_COLUMNS))
    return [[row[c] for row in rows[-20:] if not is_missing(cell_of(row, c))] for c in columns]
