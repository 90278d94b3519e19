"""Choose the column of observations: the one that was named, or the likeliest."""

import re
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
KEY_NAME = re.compile(r"year|jahr|ann[ée]e|año|zip|sku|.*code|.+ (number|no|nr)\.?", re.IGNORECASE)
FRACTION = re.compile(r"[.,]0*[1-9]")

# What a column holds, from the least to the most likely to be meant. QUANTITIES cannot be read, as
# 12 kg or 3:00. An INDEX has the name of row numbers, and the values of a measurement.
Rank = IntEnum("Rank", "WORDS IDS EMPTY LABELS QUANTITIES PRICES INDEX VALUES HEADED")


def chosen_columns(sheet: Sheet, column: str | None, counts: str | None) -> tuple[int, int | None]:
    """Return the column of the observations, and that of their counts."""
    tallies = None if counts is None else named_column(sheet, counts)
    chosen = likeliest_column(sheet, tallies) if column is None else named_column(sheet, column)
    if chosen == tallies:
        raise InputError("--column and --counts name the same column")
    if tallies is None:
        _mention_counts(sheet, chosen, is_named=column is not None)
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


def likeliest_column(sheet: Sheet, tallies: int | None) -> int:
    """Return the one column of the highest rank and name its rivals, or ask."""
    cells = {c: _present(sheet, c) for c in range(sheet.width) if c != tallies}
    # An empty column without a name is a trailing delimiter.
    others = [c for c in cells if cells[c] or sheet.header[c]] or list(cells)
    if not others:
        raise InputError(f"{sheet.source} has no column besides the counts")
    ranks = {c: _rank(sheet, c, cells[c], others, tallies) for c in others}
    chosen = max(others, key=ranks.__getitem__)
    possible = [c for c in others if ranks[c] >= min(ranks[chosen], Rank.EMPTY)]
    rivals = [c for c in possible if c != chosen]
    if any(ranks[c] == ranks[chosen] for c in rivals):
        raise _several(sheet, [c for c in possible if ranks[c] >= ranks[chosen]], tallies)
    if tallies is None and not sheet.expected.knows and _only_labels_rows(sheet, chosen, ranks):
        raise _several(sheet, possible if rivals else others, tallies)
    if rivals and ranks[chosen] != Rank.HEADED:
        sheet.source.notes.append(
            f"{sheet.source}: read the column {sheet.label(chosen)}; if {_listed(sheet, rivals)} "
            "is meant, choose it with --column"
        )
    return chosen


def _rank(sheet: Sheet, c: int, cells: list[str], others: list[int], tallies: int | None) -> Rank:
    name, expected = sheet.header[c], sheet.expected
    if c == sheet.grid.implied_index:
        return Rank.EMPTY
    if any(map(is_number, cells)) and _is_index(sheet, c, cells, others, tallies):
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


def _is_index(
    sheet: Sheet, c: int, cells: list[str], others: list[int], tallies: int | None
) -> bool:
    """Recognise row numbers and ids. The outcomes of a frequency table count up as well."""
    if name := sheet.header[c]:
        is_numbering = (c == others[0] and _are_distinct(cells)) or is_running(cells)
        is_id = ID_NAME.fullmatch(name) or (is_index_name(name) and is_numbering)
        return bool(is_id) and not any(is_number(x) and FRACTION.search(x) for x in cells)
    if c != others[0] or len(others) == 1:
        return False
    could_be_counts = tallies is None and _are_whole(_present(sheet, others[1]))
    if sheet.has_header:
        return not (could_be_counts and TALLY_NAME.fullmatch(sheet.header[others[1]]))
    return len(cells) > 2 and is_running(cells) and not could_be_counts


def _only_labels_rows(sheet: Sheet, chosen: int, ranks: dict[int, Rank]) -> bool:
    """Say whether whole numbers are probably ids, years or counts for another column's values."""
    cells, name = _present(sheet, chosen), sheet.header[chosen]
    beside = {c: sheet.head.column(c) for c in ranks if c != chosen}
    if not (beside and cells and _are_whole(cells)):
        return False
    rival = max(beside, key=ranks.__getitem__)
    steps = {float(b) - float(a) for a, b in pairwise(map(tidy, cells))}
    counts_up = len(cells) > 2 and len(steps) == 1 and min(steps) > 0
    if ranks[rival] < Rank.QUANTITIES:  # Ranks stand beside names, and row numbers beside answers.
        has_names = any(map(_are_distinct, beside.values()))
        return bool(ID_NAME.fullmatch(name) or (counts_up and is_running(cells) and not has_names))
    # Ids are sorted, or long, or stand beside prices that vary as much as they do.
    is_varied = 2 * len(set(beside[rival])) > len(cells) or min(map(len, cells)) > 4
    like_ids = min(steps, default=0) > 0 or (is_varied and 2 * len(set(cells)) > len(cells))
    like_counts = _are_distinct(beside[rival]) and TALLY_NAME.fullmatch(name)
    beside_prices = ranks[rival] == Rank.PRICES and (like_ids or like_counts)
    return bool(
        counts_up or KEY_NAME.fullmatch(name) or beside_prices or _are_classes(beside[rival])
    )


def _present(sheet: Sheet, column: int) -> list[str]:
    return [cell for cell in sheet.head.column(column) if not is_missing(cell)]


def _are_whole(cells: list[str]) -> bool:
    return all(tidy(cell).isdecimal() for cell in cells)


def _are_classes(cells: list[str]) -> bool:
    """Recognise the first column of a frequency table of classes."""
    with suppress(InputError):
        labels = dict.fromkeys(filter(parse_label, cells), 1)
        is_table = _are_distinct(cells) and are_classes(cells, True)
        return is_table and bool(classes_by_mark(labels, str))
    return False


def _are_distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def _listed(sheet: Sheet, columns: list[int]) -> str:
    more = ", …" * (len(columns) > LISTED)
    return ", ".join(sheet.label(c)[:40] for c in columns[:LISTED]) + more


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


def _mention_counts(sheet: Sheet, chosen: int, is_named: bool) -> None:
    """Point out a file that looks like a frequency table read without its counts."""
    for other in range(sheet.width) if _are_distinct(_present(sheet, chosen)) else ():
        is_tally = TALLY_NAME.fullmatch(sheet.header[other]) and not is_named
        cells = _present(sheet, other) if other != chosen and (is_tally or sheet.width == 2) else []
        if is_tally and any(map(is_number, cells)):
            raise InputError(
                f"{sheet.source} looks like a frequency table; add --counts {sheet.label(other)}, "
                f"or --column {sheet.label(chosen)} to take each row once"
            )
        if cells and _are_whole(cells) and not is_running(cells):
            sheet.source.notes.append(
                f"each row is one observation; if {sheet.label(other)!r} holds counts, add --counts"
            )
