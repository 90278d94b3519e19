"""Read the data to fit: numbers, class labels, or true and false."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from hyposel_ref.class_labels import MAX_CLASSES, parse_label
from hyposel_ref.classes import Classes, are_classes, classes_by_mark
from hyposel_ref.errors import InputError, placed
from hyposel_ref.readers.cells import is_missing, is_number, tidy, truth_of
from hyposel_ref.readers.columns import chosen_columns
from hyposel_ref.readers.expected import HEAD_COLUMNS, Expected
from hyposel_ref.readers.formats.labelled import label_grids
from hyposel_ref.readers.numbers import proven_mark, take_point
from hyposel_ref.readers.observations import (
    Columns,
    from_array,
    read_observations,
    read_rows,
    without_missing,
)
from hyposel_ref.readers.outcomes import Outcomes
from hyposel_ref.readers.reading import Reading
from hyposel_ref.readers.sheet import Sheet
from hyposel_ref.readers.source import Source
from hyposel_ref.samples import Sample, tally
from hyposel_ref.words import quoted


@dataclass(frozen=True)
class Labelled:
    """A column of labels that is found, and not yet read.

    Attributes:
        texts: Its distinct cells, less the missing ones.
        where: Names the first place of such a text.
        read: Returns the rows, with each text's position among these outcomes.
    """

    source: Source
    texts: list[str]
    where: Callable[[str], str]
    read: Callable[[Outcomes], Columns]
    sheet: Sheet | None = None


def read_data_file(
    source: Source, column: str | None, counts: str | None
) -> tuple[Sample | Classes, Reading]:
    """As ``read_observations``, but class labels give ``Classes``, and true and false 1 and 0.

    Labels are looked for only once a file has failed as numbers, so those cost nothing more.
    """
    earlier = list(source.notes)
    # But "under 5" and "over 5" would pass for a column of words beside one of numbers.
    found = _find_labels(source, column, counts) if _ends_in_worded_label(source) else None
    if not found:
        try:
            return read_observations(source, column, counts)
        except InputError:
            if not (found := _find_labels(source, column, counts)):
                raise
    data = _read_labels(found)
    source.notes[:] = earlier + found.source.notes
    return data


def _ends_in_worded_label(source: Source) -> bool:
    line = source.data[-200:].replace(b"\0", b"").decode("latin-1").strip().split("\n")[-1]
    return line[:1].isalpha() and parse_label(line) is not None


def _is_label(cell: str) -> bool:
    return truth_of(cell) is not None or parse_label(tidy(cell)) is not None


def _find_labels(source: Source, column: str | None, counts: str | None) -> Labelled | None:
    if source.all_cells and (column or counts):
        return None
    with suppress(InputError):
        for found in (_in_array if source.is_array else _in_sheets)(source, column, counts):
            if _are_truths(found.texts) or are_classes(found.texts, counts is not None):
                return found
    return None


def _are_truths(texts: list[str]) -> bool:
    """Say whether true and false are meant. Beside one more word, they still are."""
    words = {text.casefold() for text in texts}
    others = {word for word in words if truth_of(word) is None} - {"total"}
    if others and not any(map(is_number, others)):
        return len(others) == 1 and bool(words & {"true", "false"})
    return not others and bool(words - {"total"})


def _in_array(source: Source, column: str | None, counts: str | None) -> Iterator[Labelled]:
    columns = from_array(source, column, counts, None)
    if columns.values.dtype.kind in "US":
        cells = list(map(tidy, columns.values.astype(str).tolist()))
        yield Labelled(
            source.afresh(),
            [text for text in dict.fromkeys(cells) if not is_missing(text)],
            lambda text: f"{source}, item {cells.index(text) + 1}",
            lambda outcomes: replace(columns, values=outcomes.of_words(cells)),
        )


def _in_sheets(source: Source, column: str | None, counts: str | None) -> Iterator[Labelled]:
    """Yield the column of observations under each way to split the file."""
    names = [name for name in (column, counts) if name]
    expected = Expected(names, is_label=_is_label)
    for attempt, grid in label_grids(source, names):
        with suppress(InputError):
            sheet = Sheet(grid, attempt, expected)
            yield _in_column(sheet, *chosen_columns(sheet, column, counts))


def _in_column(sheet: Sheet, chosen: int, tallies: int | None) -> Labelled:
    first_places: dict[str, int] = {}
    for block in sheet.blocks():
        cells = block.column(chosen)
        for cell in dict.fromkeys(cells):
            if cell not in first_places:
                first_places[cell] = block.places[cells.index(cell)]
        if len(first_places) > MAX_CLASSES:
            raise InputError(f"{sheet.source} has over {MAX_CLASSES:,} classes")
    places: dict[str, int] = {}
    for cell, place in first_places.items():
        if not is_missing(cell):
            places.setdefault(tidy(cell), place)
    return Labelled(
        sheet.source,
        list(places),
        lambda text: sheet.where(places[text], chosen),
        partial(read_rows, sheet, chosen, tallies),
        sheet,
    )


def _read_labels(found: Labelled) -> tuple[Sample | Classes, Reading]:
    columns = found.read(Outcomes(found.texts))
    with placed(found.source):
        sample = without_missing(columns, found.source)
    columns.reading.values = sample.total
    # A label whose count is 0 still marks out a class. One of a row of totals is gone by now.
    listed = np.unique(columns.values[~np.isnan(columns.values)])
    tallies = Counter({found.texts[int(at)]: 0 for at in listed})
    for at, count in zip(sample.values, sample.counts.tolist(), strict=True):
        tallies[found.texts[int(at)]] = count
    if _are_truths(found.texts):
        return _truths(tallies, found), columns.reading
    if columns.counts is not None:
        for at in columns.values[np.isnan(columns.counts) & ~np.isnan(columns.values)]:
            text = found.texts[int(at)]
            # A heading or a remark without a count is no class.
            if not tallies[text] and not parse_label(text):
                del tallies[text]
            elif not tallies[text]:
                found.source.notes.append(
                    f"{found.where(text)}: the class {quoted(text)} has no count; took it for 0"
                )
    return _classes(tallies, found), columns.reading


def _truths(tallies: Counter[str], found: Labelled) -> Sample:
    for text in (text for text in tallies if truth_of(text) is None):
        raise InputError(
            f"{found.where(text)}: {quoted(text)} is neither true nor false; write NA for a "
            "missing value"
        )
    values = [float(bool(truth_of(text))) for text in tallies]
    spellings = sorted(dict(zip(values, tallies, strict=True)).items(), reverse=True)
    meanings = " and ".join(f"{quoted(text)} as {value:g}" for value, text in spellings)
    found.source.notes.append(f"{found.source}: read {meanings}")
    return tally(np.array(values), np.array(list(tallies.values())))


def _classes(tallies: Counter[str], found: Labelled) -> Classes:
    """Read the labels with the decimal mark that they need, or else with the file's."""
    source, sheet = found.source, found.sheet
    by_mark = classes_by_mark(tallies, found.where, source.decimal or ".,")
    first, *others = by_mark.values()
    if all(np.array_equal(first.edges, other.edges) for other in others):
        return first
    text = next(text for text in tallies if re.search(r"\d[.,]\d{3}", text))
    rows, delimiter = (sheet.head.rows, sheet.grid.delimiter) if sheet else ([], None)
    if mark := proven_mark(cell for row in rows for cell in row[:HEAD_COLUMNS]):
        return by_mark[mark]
    if delimiter != "," and not re.search("[$£]", text):
        is_point = bool(re.search(r"\d\.\d", text)) and delimiter != ";"
        take_point(source, found.where(text), text, is_point)
    return by_mark["."]
