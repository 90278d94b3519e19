"""Choose the column of observations: the one that was named, or the only one possible."""

import re

from hyposel_ref.errors import InputError
from hyposel_ref.readers.cells import (
    UNCOMPUTED,
    is_missing,
    is_number,
    is_quantity,
    same_name,
    tidy,
)
from hyposel_ref.readers.expected import Expected
from hyposel_ref.readers.numbers import refusal
from hyposel_ref.readers.sheet import Sheet, is_index_name, is_running
from hyposel_ref.words import quoted

LISTED = 20
# So many rows that count up are row numbers, whatever their column is called.
RUNNING_ROWS = 3
TALLY_NAME = re.compile(r"n|counts?|freq.*|anzahl", re.IGNORECASE)


def chosen_columns(
    sheet: Sheet, expected: Expected, column: str | None, counts: str | None
) -> tuple[int, int | None]:
    """Return the column of the observations, and that of their counts."""
    tallies = None if counts is None else named_column(sheet, counts)
    chosen = (
        only_column(sheet, expected, tallies) if column is None else named_column(sheet, column)
    )
    if chosen == tallies:
        raise InputError("--column and --counts name the same column")
    if tallies is None:
        mention_counts(sheet, chosen)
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
        listed = _listed(sheet, list(range(sheet.width)))
        advice = f"; if it has more, name the {sheet.source.option('delimiter')}"
        raise InputError(
            f"{sheet.source} has no column {name!r}; its columns are {listed}"
            + advice * (sheet.width == 1 and sheet.grid.delimiter is not None)
        )
    return found[0]


def only_column(sheet: Sheet, expected: Expected, tallies: int | None) -> int:
    """Return the one column that can hold the observations, or ask."""
    cells = {c: _present(sheet, c) for c in range(sheet.width) if c != tallies}
    # An empty column without a name is a trailing delimiter.
    others = [c for c in cells if cells[c] or sheet.header[c]] or list(cells)
    if not others:
        raise InputError(f"{sheet.source} has no column besides the counts")
    if len(others) > 1:
        others = [c for c in others if not _is_index(sheet, c, others, tallies)] or others
    if expected.knows:
        possible = [c for c in others if any(map(expected.knows, cells[c]))]
        headed = [c for c in possible if sheet.header[c] == expected.heading != ""]
        possible = headed or possible
    else:
        possible = [c for c in others if _may_hold_numbers(cells[c])]
    if expected.is_label and not possible:
        possible = [c for c in others if any(map(expected.is_label, cells[c]))]
    possible = possible or others
    if len(possible) > 1:
        for column in (c for c in possible if UNCOMPUTED in cells[c]):
            place = sheet.head.places[sheet.head.column(column).index(UNCOMPUTED)]
            cause = refusal(sheet, UNCOMPUTED, place, column)
            raise InputError(f"{cause}, or choose another column with --column")
        raise _several(sheet, possible, tallies)
    chosen = possible[0]
    if len(others) > 1 and tallies is None and _numbers_rows(sheet, chosen):
        raise InputError(
            f"{sheet.source}: column {sheet.label(chosen)} only counts the rows, and no other "
            f"holds numbers; choose one of {_listed(sheet, others)} with --column"
        )
    for other in (c for c in others if tallies is None and c != chosen):
        distinct = len(set(cells[chosen])) == len(cells[chosen])
        if distinct and TALLY_NAME.fullmatch(sheet.header[other]):
            raise InputError(
                f"{sheet.source} looks like a frequency table; add --counts {sheet.label(other)}, "
                f"or --column {sheet.label(chosen)} to take each row once"
            )
    return chosen


def _may_hold_numbers(cells: list[str]) -> bool:
    """Say whether a column holds a number, or many quantities, or only missing values."""
    return any(map(is_number, cells)) or 3 * sum(map(is_quantity, cells)) >= len(cells)


def _present(sheet: Sheet, column: int) -> list[str]:
    return [cell for cell in sheet.head.column(column) if not is_missing(cell)]


def _listed(sheet: Sheet, columns: list[int]) -> str:
    return ", ".join(sheet.label(c)[:40] for c in columns[:LISTED]) + ", …" * (
        len(columns) > LISTED
    )


def _numbers_rows(sheet: Sheet, column: int) -> bool:
    cells = sheet.head.column(column)
    return len(cells) >= RUNNING_ROWS and is_running(cells)


def _is_index(sheet: Sheet, column: int, others: list[int], tallies: int | None) -> bool:
    """Recognise row numbers and ids. The outcomes of a frequency table count up as well."""
    name = sheet.header[column]
    if name:
        return is_index_name(name)
    if column != others[0]:
        return False
    beside = _present(sheet, others[1])
    could_be_counts = tallies is None and all(tidy(cell).isdigit() for cell in beside)
    if sheet.has_header:
        return not (could_be_counts and TALLY_NAME.fullmatch(sheet.header[others[1]]))
    return _numbers_rows(sheet, column) and not could_be_counts


def _several(sheet: Sheet, possible: list[int], tallies: int | None) -> InputError:
    advice = "choose one with --column"
    if tallies is None:
        advice += ", and for a frequency table name its counts with --counts"
        if not sheet.has_header or len(sheet.head.rows) == 1:
            advice += "; if every cell is an observation, add --all-cells"
    if sheet.grid.delimiter in (",", " "):
        line = sheet.grid.delimiter.join(sheet.head.rows[0])
        if is_number(line):
            advice += f"; if {quoted(line)} is one number, add --delimiter none"
    return InputError(
        f"{sheet.source} has several possible columns ({_listed(sheet, possible)}); {advice}"
    )


def mention_counts(sheet: Sheet, chosen: int) -> None:
    """Point out a file that looks like a frequency table read without its counts."""
    if sheet.width == 2 and len(set(sheet.head.column(chosen))) == len(sheet.head.rows):
        other = sheet.head.column(1 - chosen)
        if all(tidy(cell).isdigit() for cell in other) and not is_running(other):
            sheet.source.notes.append(
                f"each row is one observation; if {sheet.label(1 - chosen)!r} holds counts, "
                "add --counts"
            )
