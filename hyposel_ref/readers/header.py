"""Tell the titles, the header and the first row of data apart."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, takewhile
from statistics import mode
from typing import Literal

from hyposel_ref.errors import InputError
from hyposel_ref.readers.cells import DATE, is_missing, is_number, is_quantity, tidy
from hyposel_ref.readers.expected import HEAD_COLUMNS, Expected
from hyposel_ref.readers.grid import Block, Row, cell_of
from hyposel_ref.readers.source import Source
from hyposel_ref.words import quoted

YEAR = re.compile(r"(19|20)[0-9][0-9]")
# What a row holds in the columns where the others hold values.
Kind = Literal["nothing", "values", "words", "doubtful"]


@dataclass(frozen=True)
class Top:
    """A table's first rows, less blank ones and comments."""

    head: Block
    source: Source
    expected: Expected
    unit: str

    def find(self) -> tuple[int, bool]:
        """Return how many rows are titles, and whether the next is a header."""
        if self.source.header is not False and (named := self._named_row()) is not None:
            return named, True
        titles = self._titles()
        if self.source.header is not None:
            return titles, self.source.header
        return titles, self._is_header(titles)

    def below_units(self, at: int) -> int:
        """Pass over rows under the header that have a word for each of several numbers."""
        if len(self._numeric) < 2 or self.expected.checks_itself:
            return at
        while self._kind(at) == "words" and len(self._cells(self.head.rows[at])) > 1:
            at += 1
        return at

    @cached_property
    def _body(self) -> list[list[str]]:
        """The cells of each column that are not missing, in the last rows."""
        rows = self.head.rows[-20:]
        rows = rows[1:] or rows
        columns = range(min(max(map(len, rows)), HEAD_COLUMNS))
        return [[r[c] for r in rows if not is_missing(cell_of(r, c))] for c in columns]

    @cached_property
    def _used(self) -> list[int]:
        """The columns that are mostly filled."""
        most = max(map(len, self._body))
        return [c for c, cells in enumerate(self._body) if 2 * len(cells) >= most]

    @cached_property
    def _numeric(self) -> list[int]:
        body = enumerate(self._body)
        return [c for c, cells in body if 3 * sum(map(is_number, cells)) >= len(cells) > 0]

    @cached_property
    def _telling(self) -> list[int]:
        """The columns in which a header would stand out: best, those of numbers."""
        worded = [
            c for c, cells in enumerate(self._body) if any(map(self.expected.is_value, cells))
        ]
        return self._numeric or worded or self._used

    @property
    def _words_may_be_data(self) -> bool:
        """Whether a word where the values are could be an outcome that no candidate knows."""
        return self.expected.knows is not None and not self._numeric

    def _cells(self, row: Row) -> list[str]:
        return [tidy(row[c]) for c in self._telling if not is_missing(cell_of(row, c))]

    def _kind(self, at: int) -> Kind:
        cells = self._cells(self.head.rows[at]) if at < len(self.head.rows) else []
        values = list(map(self.expected.is_value, cells))
        if all(values):
            return "values" if cells else "nothing"
        return "doubtful" if any(values) or any(map(is_quantity, cells)) else "words"

    def _is_full(self, at: int) -> bool:
        return all(cell_of(self.head.rows[at], c).strip() for c in self._used[1:] or self._used)

    def _follows_a_gap(self, at: int) -> bool:
        """Say whether a blank line sets this row apart from the last, and not also from the next."""
        gaps = [b - a > 1 for a, b in pairwise(self.head.places[at - 1 : at + 2])]
        return gaps == [True, False]

    def _named_row(self) -> int | None:
        """Return the row that holds a name that was asked for, unless data come before it."""
        after_data = False
        for at, row in enumerate(self.head.rows):
            # Further down, the name may be a value of another column.
            if self.expected.is_named_in(row) and (at == 0 or self._kind(at) != "values"):
                return at if not after_data or self._follows_a_gap(at) else None
            after_data |= self._is_full(at) and self._kind(at) == "values"
        return None

    def _titles(self) -> int:
        """Count the rows above the table: those too narrow for it, or set apart from its header."""
        count = len(self.head.rows)
        start = next((k for k in range(count) if self._is_full(k) and self._kind(k) == "values"), 0)
        if self.source.header is not False:
            for at in range(start - 1, 0, -1):
                if self._kind(at) == "words" and self._is_full(at) and self._heads_the_rest(at):
                    return at
        titles = (self._is_lone_text(at) or self._is_misshapen(at) for at in range(count - 1))
        return len(list(takewhile(bool, titles)))

    def _is_misshapen(self, at: int) -> bool:
        """Recognise a title that the delimiter has cut into another number of cells."""
        usual = mode(map(len, self.head.rows[::-1]))
        has_words = not all(
            is_quantity(cell) or is_missing(cell) for cell in self.head.rows[at][:2]
        )
        if len(self.head.rows[at]) == usual or not has_words:
            return False
        heads = self._kind(at + 1) == "words" and not self._words_may_be_data
        return self._follows_a_gap(at + 1) or (heads and len(self.head.rows[at + 1]) == usual)

    def _heads_the_rest(self, at: int) -> bool:
        """Say whether the rows above this row of words can only be titles."""
        phrases = all(" " in tidy(" ".join(row)) for row in self.head.rows[:at])
        if self._follows_a_gap(at):
            return phrases or not self._words_may_be_data
        if len(self._used) > 1:
            return not any(map(self._is_full, range(at)))
        return phrases and self.source.header is None and not self._words_may_be_data

    def _is_lone_text(self, at: int) -> bool:
        """Recognise one cell of text at the left of a wider table, or beside a single column."""
        row = self.head.rows[at]
        filled = [c for c, cell in enumerate(row[:HEAD_COLUMNS]) if cell.strip()]
        if (
            len(filled) > 1
            or not filled
            or self._kind(at) == "values"
            or is_missing(row[filled[0]])
        ):
            return False
        if filled[0] < self._used[0]:
            return True
        is_first = filled[0] == self._used[0] and len(self._used) > 1
        return is_first and (self._kind(at) != "doubtful" or self._kind(at + 1) == "words")

    def _is_header(self, at: int) -> bool:
        row, kind = self.head.rows[at], self._kind(at)
        cells = self._cells(row)
        if kind == "words":
            return not self._words_may_be_data or self._is_worded_header(at, cells[0])
        if self.expected.checks_itself:
            return False
        if self._heads_an_index(at):
            return True
        if kind == "nothing":
            return False
        numbers = [cell for cell in cells if is_quantity(cell)]
        if kind == "doubtful" and len(numbers) < len(cells) and all(map(YEAR.fullmatch, numbers)):
            return True
        if kind == "doubtful" or self._stands_out(at):
            raise self._doubt(at)
        return False

    def _is_worded_header(self, at: int, cell: str) -> bool:
        if any(cell in self._cells(row) for row in self.head.rows[at + 1 :]):
            return False
        if " " in cell and len(self._used) == 1 and self._kind(at + 1) == "words":
            raise self._doubt(at)
        self.source.notes.append(
            f"{self._where(at)}: took {quoted(cell)} for the header; if it is an observation, "
            f"add {self.source.option('header', negated=True)}"
        )
        return True

    def _heads_an_index(self, at: int) -> bool:
        """Recognise the empty cell that pandas writes above its index, as in ",0,1"."""
        first, *below = self.head.column(0)[at:]
        names = [tidy(cell) for cell in self.head.rows[at][1:]]
        if first.strip() or not (below and names and all(map(str.strip, below))):
            return False
        return names == list(map(str, range(len(names)))) or (below[0] == "0" and all(names))

    def _stands_out(self, at: int) -> bool:
        """Say whether a row of numbers is unlike those below: years, 0, 1, …, or a setting."""
        row, rows = self.head.rows[at], self.head.rows[at + 1 : at + 21]
        first, below = self._cells(row), [cell for row in rows for cell in self._cells(row)]
        if not below:
            return False
        dated = (c for c, cells in enumerate(self._body) if cells and DATE.fullmatch(cells[-1]))
        if any(cell_of(row, c).strip().isalpha() and not is_missing(row[c]) for c in dated):
            return True
        if all(map(YEAR.fullmatch, first)):
            return 2 * sum(map(bool, map(YEAR.fullmatch, below))) < len(below)
        if self.expected.is_label:  # The class 0 may stand above 1-5 and 6-10.
            return False
        starts = (0, 1) if len(first) > 1 else (0,)
        if len(below) < 3 or first not in (
            list(map(str, range(k, k + len(first)))) for k in starts
        ):
            return False
        whole = [int(cell) for cell in below if cell.isdecimal() and len(cell) < 20]
        is_far = len(whole) == len(below) and min(whole) > max(10, max(whole) - min(whole))
        return is_far or not any(cell.lstrip("-").isdigit() for cell in below)

    def _where(self, at: int) -> str:
        return f"{self.source}, {self.unit} {self.head.places[at]}"

    def _doubt(self, at: int) -> InputError:
        option, shown = self.source.option, ", ".join(filter(None, self.head.rows[at][:8]))
        return InputError(
            f"{self._where(at)}: {quoted(shown)} could be the header or data; say "
            f"{option('header')} or {option('header', negated=True)}, or pass over a title with "
            f"{option('skip')} {self.head.places[at]}"
        )
