"""What a reader expects of a table, which helps to find its layout."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from hyposel_ref.readers.cells import is_number, same_name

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

    def is_value(self, cell: str) -> bool:
        accepts = self.knows or self.is_label
        return is_number(cell) or (accepts is not None and accepts(cell))

    def is_named_in(self, row: Sequence[str]) -> bool:
        """Say whether the row holds a name that was asked for, and that is no column's number."""
        names = [n for n in self.names if not (n.isdecimal() and int(n[:9]) <= max(len(row), 99))]
        if self.knows and self.heading and not self.knows(self.heading):
            names.append(self.heading)
        return any(same_name(cell, name) for name in names for cell in row)
