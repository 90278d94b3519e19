"""Tell the titles, the header and the first row of data apart."""

import re
from collections import Counter
from collections.abc import Iterable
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
from hyposel_ref.readers.expected import HEAD_COLUMNS, Expected, last_cells
from hyposel_ref.readers.grid import Block, Grid, cell_of
from hyposel_ref.readers.source import Source, doubt
from hyposel_ref.words import quoted

YEAR = re.compile(r"(19|20)[0-9][0-9]")
# Text among numbers that is no unit.
NO_UNIT = re.compile(
    r"[<>≤≥].*|\w*[.,]\d.*|unknown|missing|absent|error|failed|refused|n\.?d\.?", re.I
)
# What a row holds in the columns where the others hold values.
Kind = Literal["nothing", "values", "words", "doubtful"]


class Top:
    """A table's first rows, less blank ones and comments."""

    def __init__(self, head: Block, source: Source, expected: Expected, grid: Grid) -> None:
        self.head, self.source, self.expected, self.grid = head, source, expected, grid
        self._usual = mode(map(len, head.rows[::-1]))
        self._body = dict(enumerate(last_cells(head.rows[1:] or head.rows)))
        body, most = self._body.items(), max(map(len, self._body.values()))
        self._used = [c for c, cells in body if 2 * len(cells) >= most]
        self._numeric = [c for c, cells in body if 3 * sum(map(is_number, cells)) >= len(cells) > 0]
        # Among outcomes that are words, no number is a value, and any word may be an unknown one.
        self._knows = None if self._numeric else expected.knows
        # The columns in which a header would stand out: best, those of numbers.
        valued = [c for c, cells in body if any(map(self._knows or expected.is_value, cells))]
        self._telling = self._numeric or valued or self._used

    def find(self) -> tuple[int, bool]:
        """Return how many rows are titles, and whether the next is a header."""
        if self.source.header is not False and (named := self._named_row()) is not None:
            return named, True
        titles, said = self._titles(), self.source.header
        return titles, self._is_header(titles) if said is None else said

    def below_units(self, at: int) -> int:
        """Pass over rows under the header of a table that have words where its numbers are."""
        if not self._numeric or len(self._used) < 2 or self.expected.checks_itself:
            return at
        while self._kind(at) == "words" and len(self._cells(at)) > 1:
            at += 1
        is_unit = not any(map(NO_UNIT.fullmatch, self._cells(at).values()))
        return at + (is_unit and self._kind(at) == "words")

    def _cells(self, at: int) -> dict[int, str]:
        row = self.head.rows[at] if at < len(self.head.rows) else []
        return {c: tidy(row[c]) for c in self._telling if not is_missing(cell_of(row, c))}

    def _kind(self, at: int) -> Kind:
        cells = self._cells(at)
        values = list(map(self._knows or self.expected.is_value, cells.values()))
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
        rows = range(len(self.head.rows))
        widths = self._usual, len(self.head.rows[-1])
        shaped = (k for k in rows if len(self.head.rows[k]) in widths and self._is_full(k))
        start = next((k for k in shaped if self._kind(k) == "values"), 0)
        for at in range(start - 1, 0, -1) if self.source.header is not False else ():
            heads = self._kind(at) == "words" and self._is_full(at) and not self._recurs(at)
            is_apart = self._follows_a_gap(at) or all(map(self._is_unlike_a_row, range(at)))
            if heads and (is_apart or self._stands_out(at, set(self._used) - set(self._telling))):
                return at
        return len(list(takewhile(self._is_plain_title, rows[:-1])))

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
        return has_words and len(self.head.rows[at]) != self._usual and self._follows_a_gap(at + 1)

    def _recurs(self, at: int) -> bool:
        """Say whether a word of this row stands in a later one too, as an outcome may."""
        later = (self._cells(k).items() for k in range(at + 1, len(self.head.rows)))
        return bool(self._knows) and any(self._cells(at).items() & x for x in later)

    def _stands_out(self, at: int, columns: Iterable[int]) -> bool:
        """Tell a header from an unknown outcome: it is new where all cells recur, digits aside."""
        forms = ([re.sub(r"\d+", "0", x) for x in self.head.column(c)[at:]] for c in columns)
        new = [x[0] not in x[1:] for x in forms if min(Counter(x[1:]).values(), default=0) > 1]
        return bool(self._knows and new) and all(new) and self._kind(at) == "words"

    def _is_header(self, at: int) -> bool:
        kind, cells = self._kind(at), self._cells(at)
        if kind == "words":
            if self.grid.delimiter == " " and self._stands_out(at + 1, self._used):
                raise self._doubt(at)  # Spaces may have cut a title to the table's width.
            is_odd = self._knows or all(cell[0].isdigit() for cell in cells.values())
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
        dated = (c for c, cells in self._body.items() if cells and DATE.fullmatch(cells[-1]))
        beside = (cell_of(self.head.rows[at], c) for c in dated)
        is_setting = any(cell.strip().isalpha() and not is_missing(cell) for cell in beside)
        if first and (is_setting or (may_be_names and not fits)):
            raise self._doubt(at)
        below = [cell for c in numbers for cell in self._body[c]]
        return are_years and not all(map(YEAR.fullmatch, below)) and self._take(at, header=False)

    def _fits(self, at: int, column: int, number: str) -> bool:
        """Say whether a number is like those below: in being whole, and in its size."""
        below = list(filter(is_number, map(tidy, self.head.column(column)[at + 1 :])))
        size, sizes = _size(number), list(map(_size, below))
        is_open = len(below) * len(self._numeric) < 3 or self.expected.is_label
        if not below or (size < 10 and is_open):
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

    def _shown(self, at: int) -> tuple[str, str, str]:
        """Return the row's place, its text, and the option that passes over it."""
        place, row = self.head.places[at], ", ".join(filter(None, self.head.rows[at][:8]))
        skip = f"{self.source.option('skip')} {place} for a title"
        return f"{self.source}, {self.grid.unit} {place}", quoted(row), skip

    def _take(self, at: int, header: bool) -> bool:
        (where, row, skip), names = self._shown(at), ("an observation", "the header")
        option = self.source.option("header", negated=header)
        option += f", or {skip}" * (self._kind(at + 1) == "words")
        taken, other = f"took {row} for {names[header]}", f"it is {names[not header]}"
        self.source.took(where, taken, other, option)
        return header

    def _doubt(self, at: int) -> InputError:
        (where, row, skip), option = self._shown(at), self.source.option
        question = f"{row} could be the header or data"
        return doubt(where, question, option("header"), option("header", negated=True), skip)


def _size(number: str) -> float:
    return abs(to_number(number, ".") or to_number(number, ",") or 0)
