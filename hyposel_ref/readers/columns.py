"""Choose the column of observations: the one that was named, or the likeliest."""

import re
from collections.abc import Iterable
from contextlib import suppress
from enum import IntEnum
from itertools import pairwise

from hyposel_ref.class_labels import parse_label
from hyposel_ref.classes import are_classes, classes_by_mark
from hyposel_ref.errors import InputError
from hyposel_ref.readers.cells import (
    is_missing,
    is_number,
    is_quantity,
    is_running,
    same_name,
    symbol_of,
    tidy,
    truth_of,
)
from hyposel_ref.readers.sheet import ID_NAME, Sheet, is_index_name
from hyposel_ref.words import quoted

LISTED = 20
TALLY_NAME = re.compile(r"n|counts?|freq.*|anzahl", re.IGNORECASE)
YEAR_NAME = re.compile(r"year|jahr|ann[ée]e|año", re.IGNORECASE)
ANY_YEAR = re.compile(r"[12]\d{3}")
KEY_NAME = re.compile(r"zip|sku|bib|order|invoice|customer|.*code|.+ (number|no|nr)\.?", re.I)
DURATION = re.compile(r"\d+(:\d\d)+([.,]\d+)?")
FRACTION = re.compile(r"[.,]0*[1-9]")

# What a column holds, from the least to the most likely to be meant. QUANTITIES cannot be read, as
# 12 kg or 3:00. An INDEX has the name of row numbers, and the values of a measurement.
Rank = IntEnum("Rank", "WORDS IDS EMPTY LABELS QUANTITIES PRICES INDEX VALUES HEADED")


class Column:
    """A column's name, and its first cells that are not missing."""

    def __init__(self, sheet: Sheet, at: int) -> None:
        self.at, self.name = at, sheet.header[at]
        self.cells = cells = [tidy(cell) for cell in sheet.head.column(at) if not is_missing(cell)]
        self.is_whole = bool(cells) and all(map(str.isdecimal, cells))
        self.is_distinct = len(set(cells)) == len(cells)
        self.varies = 2 * len(set(cells)) > len(cells)
        self.is_tally = bool(TALLY_NAME.fullmatch(self.name)) and any(map(is_number, cells))
        are_years = YEAR_NAME.fullmatch(self.name) and all(map(ANY_YEAR.fullmatch, cells))
        self.is_key = bool(are_years or KEY_NAME.fullmatch(self.name))


def chosen_columns(sheet: Sheet, column: str | None, counts: str | None) -> tuple[int, int | None]:
    """Return the column of the observations, and that of their counts."""
    tallies = None if counts is None else named_column(sheet, counts)
    chosen = likeliest_column(sheet, tallies) if column is None else named_column(sheet, column)
    if chosen == tallies:
        raise InputError("--column and --counts name the same column")
    if tallies is None and sheet.width == 2 and Column(sheet, chosen).is_distinct:
        other = Column(sheet, 1 - chosen)
        if other.is_whole and not is_running(other.cells):
            reading, counted = "took each row once", f"{sheet.label(other.at)!r} holds counts"
            sheet.source.took(sheet.source, reading, counted, "--counts")
    return chosen, tallies


def named_column(sheet: Sheet, name: str) -> int:
    """Return the column with this name, or else with this number."""
    found = [c for c, label in enumerate(sheet.header) if label == name]
    found = found or [c for c, label in enumerate(sheet.header) if same_name(label, name)]
    if len(found) > 1:
        numbers = " or ".join(str(sheet.number_of(c)) for c in found[:LISTED])
        raise InputError(f"{sheet.source} has {len(found)} columns named {name!r}; give {numbers}")
    numbered = [c for c in range(sheet.width) if name == str(sheet.number_of(c))]
    if found and numbered not in ([], found):
        sheet.source.notes.append(
            f"{sheet.source}: read the column named {name}, which is number {sheet.number_of(found[0])}"
        )
    found = found or numbered
    if not found and sheet.width == 1 and not sheet.has_header and not name.isdecimal():
        return 0
    if not found:
        listed = _listed(sheet, range(sheet.width))
        advice = f"; if it has more, name the {sheet.source.option('delimiter')}"
        raise InputError(
            f"{sheet.source} has no column {name!r}; its columns are {listed}"
            + advice * (sheet.width == 1 and sheet.grid.delimiter is not None)
        )
    return found[0]


def likeliest_column(sheet: Sheet, tallies: int | None) -> int:
    """Return the one column of the highest rank and name its rivals, or ask."""
    columns = [Column(sheet, at) for at in range(sheet.width) if at != tallies]
    # An empty column without a name is a trailing delimiter.
    columns = [c for c in columns if c.cells or c.name] or columns
    if not columns:
        raise InputError(f"{sheet.source} has no column besides the counts")
    ranks = {c: _rank(sheet, c, columns, tallies) for c in columns}
    chosen, *others = sorted(columns, key=ranks.__getitem__, reverse=True)
    rivals = [c for c in others if ranks[c] >= min(ranks[chosen], Rank.EMPTY)]
    if tied := [c for c in rivals if ranks[c] == ranks[chosen]]:
        raise _several(sheet, [chosen, *tied], tallies)
    if others and tallies is None:
        if not sheet.expected.knows and _only_labels_rows(chosen, others, ranks[others[0]]):
            raise _several(sheet, [chosen, *(rivals or others)], tallies)
        for tally in (c for c in others if c.is_tally and chosen.is_distinct):
            raise InputError(
                f"{sheet.source} looks like a frequency table; add --counts {tally.name}, "
                f"or --column {sheet.label(chosen.at)} to take each row once"
            )
    if rivals and ranks[chosen] != Rank.HEADED:
        taken, other = sheet.label(chosen.at), _listed(sheet, (c.at for c in rivals))
        sheet.source.took(sheet.source, f"read the column {taken}", f"{other} is meant", "--column")
    return chosen.at


def _rank(sheet: Sheet, column: Column, columns: list[Column], tallies: int | None) -> Rank:
    name, cells, expected = column.name, column.cells, sheet.expected
    # A range that pandas saved as the index comes second, unless it may be what another counts.
    is_implied = column.at == sheet.grid.implied_index
    if is_implied and (column.is_key or not any(c.is_whole for c in columns[:-1])):
        return Rank.EMPTY
    if any(map(is_number, cells)) and _is_index(sheet, column, columns, tallies):
        return Rank.IDS
    if expected.knows:
        known = Rank.HEADED if name == expected.heading != "" else Rank.VALUES
        return known if any(map(expected.knows, cells)) else Rank.WORDS
    if any(is_number(cell) and symbol_of(cell) in ("", "%") for cell in cells):
        return Rank.INDEX if name and is_index_name(name) else Rank.VALUES
    if any(map(is_number, cells)):
        return Rank.PRICES
    if 3 * sum(map(is_quantity, cells)) >= len(cells):
        return Rank.QUANTITIES if cells else Rank.EMPTY
    has_labels = any(expected.is_value(cell) or truth_of(cell) for cell in cells)
    return Rank.LABELS if has_labels else Rank.WORDS


def _is_index(sheet: Sheet, column: Column, columns: list[Column], tallies: int | None) -> bool:
    """Recognise row numbers and ids. The outcomes of a frequency table count up as well."""
    name, cells, is_first = column.name, column.cells, column is columns[0]
    if name:
        is_numbering = (is_first and column.is_distinct) or is_running(cells)
        is_id = ID_NAME.fullmatch(name) or (is_index_name(name) and is_numbering)
        return bool(is_id) and not any(is_number(x) and FRACTION.search(x) for x in cells)
    if not is_first or len(columns) == 1:
        return False
    could_be_counts = tallies is None and columns[1].is_whole
    if sheet.has_header:
        return not (could_be_counts and columns[1].is_tally)
    return len(cells) > 2 and is_running(cells) and not could_be_counts


def _only_labels_rows(chosen: Column, others: list[Column], best: Rank) -> bool:
    """Say whether whole numbers are probably ids, years or counts for another column's values."""
    if not chosen.is_whole:
        return False
    cells, rival = chosen.cells, others[0]
    steps = {float(b) - float(a) for a, b in pairwise(cells)}
    counts_up = len(cells) > 2 and len(steps) == 1 and min(steps) > 0
    if best < Rank.QUANTITIES:  # Ranks stand beside names, and row numbers beside answers.
        is_numbering = counts_up and is_running(cells) and not any(c.is_distinct for c in others)
        return is_numbering or bool(ID_NAME.fullmatch(chosen.name))
    if counts_up or chosen.is_key or (rival.is_distinct and _are_classes(rival.cells)):
        return True
    # Ids are sorted, or long, or vary as much as the prices or times beside them.
    are_plain_ids = min(steps, default=0) > 0 or (chosen.varies and min(map(len, cells)) > 5)
    if best == Rank.PRICES:
        return are_plain_ids or (rival.varies and (chosen.varies or chosen.is_tally))
    # Before times, a few short numbers that happen to differ are no evidence.
    times = [c for c in others if c.at > chosen.at and c.cells and DURATION.fullmatch(c.cells[0])]
    are_unique = chosen.is_distinct and len(cells) > (2 if max(map(len, cells)) > 2 else 5)
    return are_unique and any(are_plain_ids or len(set(c.cells)) > 2 for c in times)


def _are_classes(cells: list[str]) -> bool:
    """Recognise the first column of a frequency table of classes."""
    with suppress(InputError):
        labels = dict.fromkeys(filter(parse_label, cells), 1)
        return are_classes(cells, True) and bool(classes_by_mark(labels, str))
    return False


def _listed(sheet: Sheet, columns: Iterable[int]) -> str:
    labels = [sheet.label(at)[:40] for at in sorted(columns)]
    return ", ".join(labels[:LISTED]) + ", …" * (len(labels) > LISTED)


def _several(sheet: Sheet, possible: list[Column], tallies: int | None) -> InputError:
    advice = "choose one with --column"
    if tallies is None:
        advice += ", and for a frequency table name its counts with --counts"
        if not sheet.has_header or len(sheet.head.rows) == 1:
            advice += "; if every cell is an observation, add --all-cells"
    delimiter = sheet.grid.delimiter
    if delimiter in (",", " ") and is_number(line := delimiter.join(sheet.head.rows[0])):
        advice += f"; if {quoted(line)} is one number, add --delimiter none"
    listed = _listed(sheet, (c.at for c in possible))
    return InputError(f"{sheet.source} has several possible columns ({listed}); {advice}")
