"""Tell the titles, the header and the first row of data apart."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, takewhile
from statistics import mode
from typing import Literal

from hyposel_ref.errors import InputError
from hyposel_ref.readers.cells import (
    DATE,
    SPOILT,
    is_missing,
    is_number,
    is_running,
    tidy,
    to_number,
)
from hyposel_ref.readers.expected import HEAD_COLUMNS, Expected
from hyposel_ref.readers.grid import Block, cell_of
from hyposel_ref.readers.source import Source
from hyposel_ref.words import quoted

YEAR = re.compile(r"(19|20)[0-9][0-9]")
# Text among numbers that is no unit.
NO_UNIT = re.compile(
    r"[<>≤≥].*|\w*[.,]\d.*|unknown|missing|absent|error|failed|refused|n\.?d\.?", re.I
)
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
        """Pass over rows under the header of a table that have words where its numbers are."""
        if not self._numeric or len(self._used) < 2 or self.expected.checks_itself:
            return at
        while self._kind(at) == "words" and len(self._cells(at)) > 1:
            at += 1
        is_unit = not any(map(NO_UNIT.fullmatch, self._cells(at).values()))
        return at + (is_unit and self._kind(at) == "words")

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
    def _usual(self) -> int:
        return mode(map(len, self.head.rows[::-1]))

    @cached_property
    def _numeric(self) -> list[int]:
        body = enumerate(self._body)
        return [c for c, cells in body if 3 * sum(map(is_number, cells)) >= len(cells) > 0]

    @cached_property
    def _telling(self) -> list[int]:
        """The columns in which a header would stand out: best, those of numbers."""
        body, is_value = enumerate(self._body), self.expected.is_value
        return self._numeric or [c for c, cells in body if any(map(is_value, cells))] or self._used

    def _cells(self, at: int) -> dict[int, str]:
        row = self.head.rows[at] if at < len(self.head.rows) else []
        return {c: tidy(row[c]) for c in self._telling if not is_missing(cell_of(row, c))}

    def _kind(self, at: int) -> Kind:
        cells = self._cells(at)
        values = list(map(self.expected.is_value, cells.values()))
        if all(values):
            return "values" if cells else "nothing"
        is_spoilt = self._numeric and all(map(SPOILT.fullmatch, cells.values()))
        return "doubtful" if any(values) or is_spoilt else "words"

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
        """Count the rows above the table: set apart from its header, or of another shape."""
        count = len(self.head.rows)
        start = next((k for k in range(count) if self._is_full(k) and self._kind(k) == "values"), 0)
        for at in range(start - 1, 0, -1) if self.source.header is not False else ():
            heads = self._kind(at) == "words" and self._is_full(at) and not self._recurs(at)
            if heads and (self._follows_a_gap(at) or all(map(self._is_unlike_a_row, range(at)))):
                return at
        return len(list(takewhile(self._is_plain_title, range(count - 1))))

    def _is_unlike_a_row(self, at: int) -> bool:
        """Say whether the row has another number of cells, or is a phrase above a single column."""
        row = self.head.rows[at]
        is_phrase = len(self._used) == 1 and " " in tidy(" ".join(row)) and not self.source.header
        is_misshapen = len(row) != self._usual or not self._is_full(at)
        return (is_phrase or is_misshapen) and not self._recurs(at)

    def _is_plain_title(self, at: int) -> bool:
        """Recognise a title by its shape alone: a lone cell at the left, or words set apart."""
        row = self.head.rows[at][:HEAD_COLUMNS]
        filled = [c for c, cell in enumerate(row) if not is_missing(cell)]
        if len(filled) == 1 and filled[0] < self._used[0] + (len(self._used) > 1):
            return self._kind(at) in ("nothing", "words")
        has_words = not all(is_number(cell) or is_missing(cell) for cell in row[:2])
        heads = self._kind(at + 1) == "words" and not self._has_worded_values
        is_apart = self._follows_a_gap(at + 1) or (heads and not self._is_unlike_a_row(at + 1))
        return has_words and len(self.head.rows[at]) != self._usual and is_apart

    def _recurs(self, at: int) -> bool:
        """Say whether a word of this row stands in a later one too, as an outcome may."""
        later = (self._cells(k).items() for k in range(at + 1, len(self.head.rows)))
        return self._has_worded_values and any(self._cells(at).items() & x for x in later)

    @property
    def _has_worded_values(self) -> bool:
        return self.expected.knows is not None and not self._numeric

    def _is_header(self, at: int) -> bool:
        kind, cells = self._kind(at), self._cells(at)
        if kind == "words":
            is_odd = self._has_worded_values or all(cell[0].isdigit() for cell in cells.values())
            return not is_odd or (not self._recurs(at) and self._take(at, header=True))
        if self.expected.checks_itself or self._heads_an_index(at):
            return not self.expected.checks_itself
        numbers = {c: cell for c, cell in cells.items() if is_number(cell)}
        first = list(numbers.values())
        are_years = bool(first) and all(map(YEAR.fullmatch, first))
        may_be_names = are_years or (first not in ([], ["1"]) and is_running(first))
        fits = all(self._fits(at, c, cell) for c, cell in numbers.items())
        if kind == "doubtful":  # Beside a name, numbers are names too, unless like those below.
            is_spoilt = any(map(SPOILT.fullmatch, set(cells.values()) - set(first)))
            if (fits and not may_be_names) or is_spoilt or self._follows_a_gap(at + 1):
                raise self._doubt(at)
            return self._take(at, header=True)
        row = self.head.rows[at]
        dated = (cell_of(row, c) for c, x in enumerate(self._body) if x and DATE.fullmatch(x[-1]))
        is_setting = any(cell.strip().isalpha() and not is_missing(cell) for cell in dated)
        if first and (is_setting or (may_be_names and not fits)):
            raise self._doubt(at)
        below = [cell for c in numbers for cell in self._body[c]]
        return are_years and not all(map(YEAR.fullmatch, below)) and self._take(at, header=False)

    def _fits(self, at: int, column: int, number: str) -> bool:
        """Say whether a number is like those below: in being whole, and in its size."""
        below = list(filter(is_number, map(tidy, self.head.column(column)[at + 1 :])))
        size, sizes = _size(number), list(map(_size, below))
        if not below or (
            size < 10 and (len(below) * len(self._numeric) < 3 or self.expected.is_label)
        ):
            return True
        is_whole = [cell.lstrip("-").isdecimal() for cell in below]
        if number.isdecimal() and not any(is_whole):
            return False
        if size < 10:
            return not all(is_whole) or min(sizes) <= max(10, max(sizes) / 2)
        return size in sizes or 10 * sum(size / 2 <= x <= 2 * size for x in sizes) >= len(sizes)

    def _heads_an_index(self, at: int) -> bool:
        """Recognise the empty cell that pandas writes above its index, as in ",0,1"."""
        first, *below = self.head.column(0)[at:]
        names = [tidy(cell) for cell in self.head.rows[at][1:]]
        if first.strip() or not (below and names and all(map(str.strip, below))):
            return False
        is_named = all(names) and (below[0] == "0" or not any(map(self.expected.is_value, names)))
        return names == list(map(str, range(len(names)))) or (below[0] in ("0", "1") and is_named)

    def _shown(self, at: int) -> tuple[str, str]:
        row = ", ".join(filter(None, self.head.rows[at][:8]))
        return f"{self.source}, {self.unit} {self.head.places[at]}", quoted(row)

    def _take(self, at: int, header: bool) -> bool:
        """Note the reading that is taken, with the other one and its option."""
        (where, row), names = self._shown(at), ("an observation", "the header")
        self.source.notes.append(
            f"{where}: took {row} for {names[header]}; if it is {names[not header]}, "
            f"add {self.source.option('header', negated=header)}"
        )
        return header

    def _doubt(self, at: int) -> InputError:
        (where, row), option = self._shown(at), self.source.option
        return InputError(
            f"{where}: {row} could be the header or data; say {option('header')} or "
            f"{option('header', negated=True)}, or pass over a title with "
            f"{option('skip')} {self.head.places[at]}"
        )


def _size(number: str) -> float:
    return abs(to_number(number, ".") or to_number(number, ",") or 0)
