"""Read a column of numbers. It has one decimal mark, and one sign such as % or €, throughout."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array
from hyposel_ref.readers.cells import (
    ERROR,
    UNCOMPUTED,
    Stored,
    is_missing,
    is_number,
    is_quantity,
    symbol_of,
    tidy,
    to_number,
)
from hyposel_ref.readers.expected import HEAD_COLUMNS
from hyposel_ref.readers.grid import Block
from hyposel_ref.readers.sheet import Sheet
from hyposel_ref.readers.source import Source, doubt
from hyposel_ref.words import quoted

# A number such as 1,234 or 1.234, whose mark could be either kind.
TWO_WAYS = re.compile(r"[^0-9.,]*[1-9][0-9]{0,2}([.,][0-9]{3})[^0-9.,]*")


def plain_numbers(cells: list[str], joined: str, mark: str) -> Array | None:
    """Return the numbers, if all cells are plain digits with this mark, or else None."""
    if "_" in joined or not joined.isascii() or (mark == "," and "." in joined):
        return None
    try:
        plain = cells if mark == "." else [cell.replace(",", ".") for cell in cells]
        values = np.fromiter(map(float, plain), float, len(cells))
    except ValueError:
        return None
    return None if np.isinf(values).any() else values


def proven_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark that most of the cells need in order to be numbers."""
    marked = [cell for cell in cells if ("," in cell or "." in cell) and type(cell) is not Stored]
    telling = [cell for cell in marked if not TWO_WAYS.fullmatch(cell)]
    votes = {mark: sum(to_number(cell, mark) is not None for cell in telling) for mark in ".,"}
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def refusal(sheet: Sheet, cell: str, place: int, column: int) -> InputError:
    """Say why a cell cannot be read."""
    option, shown = sheet.source.option, quoted(cell)
    fault = f"{shown} is not a number; write a plain number, or NA for a missing one"
    if cell == UNCOMPUTED:
        fault = "the workbook stores a formula but no value for it; "
        fault += "open it in a spreadsheet, recalculate and save it"
    elif any(to_number(cell, mark) in (np.inf, -np.inf) for mark in ".,"):
        fault = f"{shown} is infinite"
    elif is_number(cell):
        fault = f"{shown} has another decimal mark than the other values, or than {option('decimal')} says"
    elif ERROR.fullmatch(tidy(cell)):
        fault = f"{shown} is not a number; mend the formula in the spreadsheet"
    elif sheet.source.prefix:
        fault = f"{shown} is not a number; the outcomes stand in the first column, and masses in all others"
    is_words, is_first = not is_quantity(cell), place <= sheet.head.places[0]
    if is_words and is_first and not sheet.source.prefix and sheet.grid.names is None:
        fault += f"; if this is a header or units, add {option('skip')} {place}"
    if is_words and not is_first and (rows := sheet.footer_from(place)):
        fault += f"; if the table has ended, add {option('footer')} {rows}"
    if sheet.width == 1 and sheet.grid.delimiter and re.search(r"\d[ ,;|]+\S|[ ,;|]\d", cell):
        fault += f"; if it is several cells, name the {option('delimiter')}"
    return InputError(f"{sheet.where(place, column)}: {fault}")


@dataclass
class NumberColumn:
    """``whole`` says that the column holds counts, which helps to tell its decimal mark."""

    sheet: Sheet
    column: int
    whole: bool = False
    # The first number read that is not 0, which sets the sign for all.
    _model: str | None = None

    def read(self, block: Block, cells: list[str]) -> Array:
        """Return the numbers in these cells of the block, with NaN where one is missing."""
        joined = "".join(cells)
        values = plain_numbers(cells, joined, self.mark if "," in joined or "." in joined else ".")
        if values is None:
            return np.array(list(map(self._number, cells, block.places)))
        for at in np.flatnonzero(np.abs(values) > 0)[:1]:
            self._check_symbol(cells[at], block.places[at])
        return values

    def _number(self, cell: str, place: int) -> float:
        value = to_number(cell, self.mark if "," in cell or "." in cell else ".")
        if value is None and is_missing(cell):
            return np.nan
        if value is None or np.isinf(value):
            raise refusal(self.sheet, cell, place, self.column)
        if value and not isinstance(cell, Stored):
            self._check_symbol(cell, place)
        return value

    def _check_symbol(self, cell: str, place: int) -> None:
        self._model = self._model or cell
        if symbol_of(cell) != symbol_of(self._model):
            raise InputError(
                f"{self.sheet.where(place, self.column)}: {quoted(cell)} is not in the unit of "
                f"{quoted(self._model)}; write all values with the same sign, or with none"
            )

    @cached_property
    def mark(self) -> str:
        """The mark that was named, or that this column proves, or else its neighbours."""
        if self.sheet.source.decimal:
            return self.sheet.source.decimal
        doubtful: dict[str, tuple[int, str]] = {}
        small: set[str] = set()
        for block in self.sheet.blocks():
            lines = zip(block.column(self.column)[::-1], block.places[::-1], strict=True)
            places = {cell: place for cell, place in lines if type(cell) is not Stored}
            if mark := proven_mark(places):
                return mark
            for cell, place in reversed(places.items()):
                if found := TWO_WAYS.fullmatch(cell):
                    doubtful.setdefault(found[1], (place, cell))
                elif 0 < len(digits := re.sub(r"\D", "", cell).lstrip("0")) < 4:
                    small.add(digits)
        if not doubtful:
            return "."
        # Whoever writes 1.200 for 1.2 would write 95.000 for 95, and 950 hardly stands beside 1.2.
        padded = any(ending.endswith("0") for ending in doubtful)
        against = sum(padded or len(digits) == 3 for digits in small)
        neighbours = (cell for row in self.sheet.head.rows for cell in row[:HEAD_COLUMNS])
        return proven_mark(neighbours) or self._likely_mark(doubtful, against)

    def _likely_mark(self, doubtful: dict[str, tuple[int, str]], against: int) -> str:
        """Decide where every marked number is like 1.234, or ask.

        ``doubtful`` has such a cell for each ending. ``against`` counts the different numbers
        without a mark that look like those below a thousand. One among many may be a slip.
        """
        (place, cell), delimiter = min(doubtful.values()), self.sheet.grid.delimiter
        marks, fractions = {end[0] for end in doubtful}, any(end[1:] != "000" for end in doubtful)
        if marks == {","} and self.whole and (fractions or delimiter != ";"):
            return "."
        if marks == {"."} and self.whole and fractions and (against or delimiter == ";"):
            return ","
        is_point = marks == {"."} and against <= (len(doubtful) > 5) and delimiter != ";"
        if against or not is_point or delimiter != ",":
            take_point(self.sheet.source, self.sheet.where(place, self.column), cell, is_point)
        return "."


def take_point(source: Source, where: str, cell: str, is_point: bool) -> None:
    """Note that the point in a cell such as 1.234 is taken for the decimal mark, or else ask."""
    cell, option = quoted(tidy(cell)), source.option("decimal")
    if not is_point:
        question = f"{cell} could hold a decimal mark or a thousands separator"
        raise doubt(where, question, f"which is the decimal mark with {option} ,", f"{option} .")
    taken = f"took the point in {cell} for a decimal mark"
    source.took(where, taken, "it separates thousands", f"{option} ,")
