"""Find what separates the cells of a text, from its first lines."""

import csv
import re
import shlex
from statistics import multimode

from hyposel_ref.class_labels import parse_label
from hyposel_ref.errors import InputError
from hyposel_ref.readers.cells import CURRENCY, DATE, is_missing, is_number
from hyposel_ref.readers.expected import HEAD_COLUMNS, Expected, last_cells
from hyposel_ref.readers.source import Source, doubt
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


class Trial:
    """The first lines, as one delimiter splits them.

    Attributes:
        lines, rows: The body, from the first value on. A title may hold one too, at another width.
        above: The cells of the line above the body.
        valued: Which columns hold mostly values.
        is_headed: Whether a line above the body has a name for each column, and is not prose.
        is_named, is_asked_for: Whether only a split gives a name, or a column, that the user wants.
    """

    def __init__(self, lines: list[str], delimiter: str, source: Source, expected: Expected):
        self.delimiter, self.source, self.expected = delimiter, source, expected
        rows = [split(line, delimiter, source.quotes is not False)[:HEAD_COLUMNS] for line in lines]
        is_value, spaced = expected.is_value, f"{delimiter} "
        holding = [k for k, row in enumerate(rows) if any(map(is_value, row))] or range(len(rows))
        self.width = max(multimode(map(len, rows[holding[0] :])))
        shaped = (k for k in holding if len(rows[k]) == self.width or all(map(is_value, rows[k])))
        start = next(shaped, holding[0])
        self.lines, self.rows = lines[start:], rows[start:]
        self.above = rows[start - 1] if start else []
        columns = last_cells([row for row in self.rows if len(row) == self.width])
        self.valued = [2 * sum(map(is_value, cells)) >= len(cells) > 0 for cells in columns]
        self.is_headed = any(
            len(rows[k]) == self.width and (spaced not in lines[k] or spaced in lines[start])
            for k in range(max(0, start - 2), start)
        )
        self.is_named = any(len(row) > 1 and expected.is_named_in(row) for row in rows[: start + 1])
        self.is_asked_for = self.is_named or expected.has_later_column


def find_delimiter(lines: list[str], source: Source, expected: Expected) -> str:
    """Return the delimiter that fits best: by a name asked for, by values, then by a header."""
    present = [delimiter for delimiter in "\t;|, " if any(delimiter in line for line in lines)]
    trials = [t for d in present if (t := Trial(lines, d, source, expected)).width > 1]
    fitting = list(filter(_separates, trials))
    trials = [trial for trial in trials if not any(_yields(trial, other) for other in fitting)]
    if not (fitting := [trial for trial in fitting if trial in trials]):
        return ONE_COLUMN
    chosen = max(fitting, key=lambda t: (t.is_named, all(t.valued), any(t.valued)))
    # Spaces that seem to stand before units are still a rival if they give more than 1,5 and kg.
    rivals = [t for t in fitting if t.is_headed or t.delimiter == " "]
    rivals += [t for t in trials if t.delimiter == " " and t.width > 2]
    rival = next((t for t in rivals if t is not chosen and any(t.valued)), None)
    if not rival or chosen.is_named or chosen.is_headed:
        return chosen.delimiter
    if rival.delimiter == " " and rival.is_headed:
        return " "
    raise _doubt(chosen, rival.delimiter)


def _yields(trial: Trial, other: Trial) -> bool:
    """Spaces yield to a delimiter that gives values, unless it is a comma inside their cells."""
    if trial.delimiter != " " or other is trial or not any(other.valued):
        return False
    cells = ((x, line) for line, row in zip(trial.lines, trial.rows, strict=True) for x in row)
    inside = ((is_number(x) and x[-1] != ",") or f'"{x}"' in line for x, line in cells if "," in x)
    return other.delimiter != "," or not (all(inside) or trial.is_named > other.is_named)


def _separates(trial: Trial) -> bool:
    """Say whether a comma or a space stands between cells, and not inside a number or a label."""
    if trial.delimiter not in ", " or trial.expected.checks_itself:
        return True
    return _commas_separate(trial) if trial.delimiter == "," else _spaces_separate(trial)


def _commas_separate(trial: Trial) -> bool:
    """Where each line is a number too, as 72,5 is, the line above and the options decide."""
    expected, above = trial.expected, trial.above
    body = [line for line in trial.lines if not is_missing(line)]
    single = [expected.is_value(line) or _is_comma_number(line) for line in body]
    if sum(single) < 0.9 * len(body) or any('"' in line for line in body):
        return True
    if expected.knows and all(map(expected.knows, body)):
        return False
    all_split = all("," in line for line in body)
    is_table = all_split and (not above or (len(above) > 1 and trial.is_headed))
    if trial.source.decimal == ",":
        return trial.is_asked_for and (is_table or len(above) < 2)
    if is_table or (trial.is_asked_for and len(above) < 2):
        return True
    # "Weight, kg" above 72,5 and 63 is one column, or else the table has lost cells.
    if trial.is_named or (all_split and trial.is_asked_for):
        return _take(trial, separates=True)
    may_be_title = all_split and " " in above[0].strip()
    if len(above) > 1 or (may_be_title and "1" in expected.names):
        raise _doubt(trial, ONE_COLUMN)
    # Few programs write ,5 for a half, but all leave out an empty cell.
    start_empty = all(line.startswith(",") for line in body)
    is_apart = f"\n\n{body[0]}" in trial.source.text
    return (start_empty or (may_be_title and is_apart)) and _take(trial, start_empty and is_apart)


def _is_comma_number(line: str) -> bool:
    """Recognise 12,50 € or 1,200 kg. With more commas, only thousands can be meant."""
    digits = re.sub(r"[^0-9,.]", "", line)
    return bool(COMMA_NUMBER.fullmatch(line.strip())) and is_number(digits)


def _spaces_separate(trial: Trial) -> bool:
    body, rows, valued = trial.lines, trial.rows, trial.valued
    if trial.is_asked_for or not any(valued):
        return trial.is_asked_for
    fits_the_top = trial.is_headed or not trial.above
    # Such as 1 200, or the outcome "Type 1".
    if sum(trial.expected.is_value(line) or is_missing(line) for line in body) >= 0.7 * len(body):
        return fits_the_top and all(valued) and all(" " in line.strip() for line in body)
    plain = [x or bool(DATE.fullmatch(cell)) for x, cell in zip(valued, rows[0], strict=False)]
    if all(plain) or any(' "' in f" {line}" for line in body[:20]):
        return True
    # A word before a number is its label. One after it may be its unit, or part of a class.
    after = valued.index(True) + 1
    following = {row[after] for row in rows if len(row) > after}
    has_units = following and all(map(UNIT.fullmatch, following))
    has_units = has_units and not (trial.is_headed and sum(plain) > 1)
    is_class = any((label := parse_label(line)) and not label.is_single for line in body[:20])
    if is_class or not fits_the_top or (has_units and (len(following) > 1 or not trial.above)):
        return False
    return not following or bool(re.search("[\t;|,]", body[0])) or _take(trial, separates=True)


def _take(trial: Trial, separates: bool) -> bool:
    source, names = trial.source, ("one cell", "several cells")
    taken = f"took {quoted(trial.lines[0])} for {names[separates]}"
    option = _option(source, ONE_COLUMN if separates else trial.delimiter)
    source.took(source, taken, f"it is {names[not separates]}", option)
    return separates


def _doubt(trial: Trial, other: str) -> InputError:
    source, line = trial.source, trial.lines[0]
    place = source.text.count("\n", 0, source.text.find(line)) + 1
    options = _option(source, trial.delimiter), _option(source, other)
    return doubt(f"{source}, line {place}", f"{quoted(line)} can be split in two ways", *options)


def _option(source: Source, delimiter: str) -> str:
    name = next(name for name in DELIMITERS if DELIMITERS[name] == delimiter)
    return f"{source.option('delimiter')} {shlex.quote(name)}"
