"""Find what separates the cells of a text, from its first lines."""

import csv
import re
import shlex
from dataclasses import dataclass
from functools import cached_property
from statistics import multimode

from hyposel_ref.class_labels import parse_label
from hyposel_ref.errors import InputError
from hyposel_ref.readers.cells import CURRENCY, DATE, is_missing, is_number
from hyposel_ref.readers.expected import HEAD_COLUMNS, Expected
from hyposel_ref.readers.source import Source
from hyposel_ref.words import quoted

ONE_COLUMN = "\0"
# In the order in which they are trusted: the later ones also occur inside cells.
DELIMITERS = {"tab": "\t", ";": ";", "|": "|", ",": ",", "space": " ", "none": ONE_COLUMN}
# One number with a comma inside it, and perhaps a sign before it or a unit after it.
COMMA_NUMBER = re.compile(rf"[-+−<>\s]*{CURRENCY}?\s?[0-9][0-9.'\s]*(,[0-9]+)+[^,;|\t]*")
# What belongs to the number before it: 900 g among 12 kg, 2 million, 1 1/2, 3 PM, or 5 May.
UNIT = re.compile(r"(?!F$)[a-zµ°]{1,3}\.?|\d/\d+|[a-z]+(s|illion)|day|hour|year|thousand", re.I)


def split(line: str, delimiter: str, quotes: bool = True) -> list[str]:
    """Return the cells of one line. A space as delimiter stands for any run of blanks."""
    line = " ".join(line.split()) if delimiter == " " else line
    if quotes and '"' in line:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return line.split(delimiter)


@dataclass(frozen=True)
class Trial:
    """The first lines, as one delimiter splits them."""

    lines: list[str]
    delimiter: str
    quotes: bool
    expected: Expected

    @cached_property
    def rows(self) -> list[list[str]]:
        return [split(line, self.delimiter, self.quotes)[:HEAD_COLUMNS] for line in self.lines]

    @cached_property
    def _holding(self) -> list[int]:
        """The lines that hold a value, or all if none does."""
        holding = [k for k, row in enumerate(self.rows) if any(map(self.expected.is_value, row))]
        return holding or list(range(len(self.rows)))

    @cached_property
    def width(self) -> int:
        """The commonest number of cells from the first value on, the larger on a tie."""
        return max(multimode(map(len, self.rows[self._holding[0] :])))

    @cached_property
    def start(self) -> int:
        """Where the body starts. A title may hold a number too, but in a row of another width."""
        rows = self.rows
        shaped = (
            k for k in self._holding if len(rows[k]) == self.width or self._is_values(rows[k])
        )
        return next(shaped, self._holding[0])

    def _is_values(self, row: list[str]) -> bool:
        return all(map(self.expected.is_value, row))

    @cached_property
    def valued(self) -> list[bool]:
        """Which columns hold mostly values."""
        last = [row for row in self.rows[self.start :] if len(row) == self.width][-20:]
        filled = (
            [cell for cell in cells if not is_missing(cell)] for cells in zip(*last, strict=True)
        )
        return [2 * sum(map(self.expected.is_value, cells)) >= len(cells) > 0 for cells in filled]

    @property
    def above(self) -> list[str] | None:
        """The cells of the line above the body."""
        return self.rows[self.start - 1] if self.start else None

    @property
    def is_headed(self) -> bool:
        """Whether a line above the body has a name for each column, and is not prose."""
        spaced = f"{self.delimiter} "
        return any(
            len(self.rows[k]) == self.width
            and (spaced not in self.lines[k] or spaced in self.lines[self.start])
            for k in range(max(0, self.start - 2), self.start)
        )

    @cached_property
    def is_named(self) -> bool:
        """Whether the split gives a column a name that the user asked for."""
        heads = self.rows[: self.start + 1]
        return any(len(row) > 1 and self.expected.is_named_in(row) for row in heads)

    @property
    def is_asked_for(self) -> bool:
        """Whether the user named a column that only a split can give."""
        return self.is_named or any(n.isdecimal() and n != "1" for n in self.expected.names)


def find_delimiter(lines: list[str], source: Source, expected: Expected) -> str:
    """Return the delimiter that fits best: by a name asked for, by values, then by a header."""
    trials = [
        Trial(lines, delimiter, source.quotes is not False, expected)
        for delimiter in "\t;|, "
        if any(delimiter in line for line in lines)
    ]
    trials = [trial for trial in trials if trial.width > 1 and _separates(trial, source)]
    if any(trial.delimiter in "\t;|" and any(trial.valued) for trial in trials):
        trials = [trial for trial in trials if trial.delimiter != " "]
    if not trials:
        return ONE_COLUMN
    chosen = max(trials, key=lambda t: (t.is_named, all(t.valued), any(t.valued)))
    for rival in trials:
        if rival is chosen or chosen.is_named or chosen.is_headed or not any(rival.valued):
            continue
        if rival.delimiter == " " and _holds_all_commas(rival) and rival.is_headed:
            return " "
        if _holds_all_commas(rival) if rival.delimiter == " " else rival.is_headed:
            raise _doubt(lines[chosen.start], chosen.delimiter, rival.delimiter, source)
    return chosen.delimiter


def _holds_all_commas(trial: Trial) -> bool:
    """Say whether this split leaves each comma inside a number, or between quotes."""
    lines = zip(trial.lines[trial.start :], trial.rows[trial.start :], strict=True)
    return all(
        (is_number(cell) and not cell.endswith(",")) or f'"{cell}"' in line
        for line, row in lines
        for cell in row
        if "," in cell
    )


def _separates(trial: Trial, source: Source) -> bool:
    """Say whether a comma or a space stands between cells, and not inside a number or a label."""
    if trial.delimiter not in ", " or trial.expected.checks_itself:
        return True
    if trial.delimiter == " ":
        follow_commas = re.match(r"[-\d.]+, ", trial.lines[trial.start].lstrip())
        return not follow_commas and (trial.is_asked_for or _spaces_separate(trial, source))
    body = [line for line in trial.lines[trial.start :] if not is_missing(line)]
    single = [trial.expected.is_value(line) or _is_comma_number(line) for line in body]
    if sum(single) < 0.9 * len(body) or any('"' in line for line in body):
        return True
    if trial.expected.knows and all(map(trial.expected.knows, body)):
        return False
    above, all_split = trial.above or [], all("," in line for line in body)
    if source.decimal == ",":
        return trial.is_asked_for and (len(above) < 2 or (all_split and trial.is_headed))
    may_be_title = len(above) == 1 and " " in above[0].strip()
    if may_be_title and all_split and "1" in trial.expected.names:
        raise _doubt(body[0], ",", ONE_COLUMN, source)
    if len(above) < 2:
        return trial.is_asked_for or (all_split and not above)
    # "Weight, kg" above 72,5 and 63 is one column, or else the table has lost cells.
    if not (all_split and trial.is_headed):
        if not (trial.is_named or (all_split and trial.is_asked_for)):
            raise _doubt(body[0], ",", ONE_COLUMN, source)
        _mention_one_cell(body[0], source)
    return True


def _is_comma_number(line: str) -> bool:
    """Recognise 12,50 € or 1,200 kg. With more commas, only thousands can be meant."""
    digits = re.sub(r"[^0-9,.]", "", line)
    return bool(COMMA_NUMBER.fullmatch(line.strip())) and is_number(digits)


def _spaces_separate(trial: Trial, source: Source) -> bool:
    body = trial.lines[trial.start :]
    fits_the_top = trial.is_headed or trial.above is None
    # Such as 1 200, or the outcome "Type 1".
    if sum(trial.expected.is_value(line) or is_missing(line) for line in body) >= 0.7 * len(body):
        return fits_the_top and all(trial.valued) and all(" " in line.strip() for line in body)
    rows = trial.rows[trial.start :]
    plain = [x or bool(DATE.fullmatch(c)) for x, c in zip(trial.valued, rows[0], strict=False)]
    if not any(trial.valued) or all(plain) or any(' "' in f" {line}" for line in body[:20]):
        return any(trial.valued)
    # A word before a number is its label. One after it may be its unit, or part of a class.
    after = trial.valued.index(True) + 1
    following = {row[after] for row in rows if len(row) > after}
    has_units = following and all(map(UNIT.fullmatch, following))
    is_class = any((label := parse_label(line)) and not label.is_single for line in body[:20])
    if is_class or not fits_the_top or (has_units and (len(following) > 1 or not trial.above)):
        return False
    if following and not re.search("[\t;|,]", body[0]):
        _mention_one_cell(body[0], source)
    return True


def _mention_one_cell(line: str, source: Source) -> None:
    option = source.option("delimiter")
    source.notes.append(f"{source}: if {quoted(line)} is one cell, add {option} none")


def _doubt(line: str, first: str, second: str, source: Source) -> InputError:
    names = {delimiter: name for name, delimiter in DELIMITERS.items()}
    options = (f"{source.option('delimiter')} {shlex.quote(names[d])}" for d in (first, second))
    place = source.text.count("\n", 0, source.text.find(line)) + 1
    return InputError(
        f"{source}, line {place}: {quoted(line)} can be split in two ways; say "
        + " or ".join(options)
    )
