"""Read observations, or a frequency table."""

from dataclasses import dataclass, replace

import numpy as np

from hyposel_ref.errors import InputError, placed
from hyposel_ref.numeric import Array
from hyposel_ref.readers.cells import UNCOMPUTED, is_missing, is_number, tidy
from hyposel_ref.readers.columns import chosen_columns
from hyposel_ref.readers.digits import LongCells
from hyposel_ref.readers.expected import Expected
from hyposel_ref.readers.formats.recognise import stored_grid, text_grid
from hyposel_ref.readers.grid import Block
from hyposel_ref.readers.numbers import NumberColumn, refusal
from hyposel_ref.readers.outcomes import Outcomes
from hyposel_ref.readers.reading import Reading
from hyposel_ref.readers.sheet import Sheet
from hyposel_ref.readers.source import Source
from hyposel_ref.readers.totals import SUMMARY, Totals
from hyposel_ref.samples import Sample, read_sample, require_numbers, tally
from hyposel_ref.words import counted


@dataclass(frozen=True)
class Columns:
    """A value, and perhaps a count, for each row; NaN where one is missing."""

    values: Array
    counts: Array | None
    reading: Reading


def read_observations(
    source: Source, column: str | None, counts: str | None, outcomes: Outcomes | None = None
) -> tuple[Sample, Reading]:
    """Return the sample and what was read. With ``outcomes``, values are their positions."""
    if source.all_cells and (column or counts):
        raise InputError("--all-cells reads every column, so it takes no --column or --counts")
    read = from_array if source.is_array else _from_sheet
    columns = read(source, column, counts, outcomes)
    is_located = outcomes is not None and outcomes.numbers is None
    if outcomes and columns.values.dtype == object:  # They are matched while they are still exact.
        columns, is_located = replace(columns, values=outcomes.of_numbers(columns.values)), True
    with placed(source):
        sample = without_missing(columns, source)
    columns.reading.values = sample.total
    if outcomes:
        places = sample.values if is_located else outcomes.of_numbers(sample.values)
        sample = tally(places.astype(np.intp), sample.counts)
        _count_unknown(sample, outcomes, source, columns.reading)
    return sample, columns.reading


def without_missing(columns: Columns, source: Source) -> Sample:
    values, counts, reading = columns.values, columns.counts, columns.reading
    kept = values == values if values.dtype.kind in "fO" else np.ones(len(values), bool)
    reading.skipped["missing value"] = len(kept) - int(kept.sum())
    lost = reading.skipped["missing value"] if counts is None else int(np.nansum(counts[~kept]))
    if lost:
        source.notes.append(f"{source}: skipped {lost} missing samples")
    if counts is not None:
        reading.skipped["missing count"] = int(np.isnan(counts[kept]).sum())
        kept &= ~np.isnan(counts)
    reading.rows = int(kept.sum())
    if not reading.rows:
        raise InputError("there are no samples: every row lacks its value or its count")
    sample = read_sample(values[kept], None if counts is None else counts[kept])
    require_numbers(sample)
    return sample


def _count_unknown(sample: Sample, outcomes: Outcomes, source: Source, reading: Reading) -> None:
    """Count aloud what no candidate knows."""
    reading.unknown = int(sample.counts[sample.values == len(outcomes)].sum())
    if reading.unknown == sample.total:
        raise InputError(
            f"no value in {source}, such as {outcomes.unknown!r}, is a known outcome; "
            f"the first column of the candidates lists {', '.join(map(str, outcomes.labels[:5]))}"
        )
    if reading.unknown:
        source.notes.append(
            f"{source}: {counted(reading.unknown, 'observation')} with an outcome that no "
            f"candidate knows, such as {outcomes.unknown!r}; kept, with mass 0 in all"
        )


def from_array(
    source: Source, column: str | None, counts: str | None, outcomes: Outcomes | None
) -> Columns:
    array = source.array()
    is_list = array.ndim == 2 and len(array) == 1 and column in (None, "1") and not counts
    array = array.reshape(-1, 1) if array.ndim < 2 or is_list or source.all_cells else array
    if array.dtype.names:
        named = {name: array[name][:, 0] for name in array.dtype.names}
    else:
        named = {str(number + 1): array[:, number] for number in range(array.shape[1])}
    others = [name for name in named if name != counts]
    if len(others) == 1 and not (column and (column.isdecimal() or array.dtype.names)):
        column = others[0]
    if array.ndim > 2 or column not in others or counts not in [*named, None]:
        raise InputError(
            f"{source} is an array of shape {array.shape} with the columns "
            f"{', '.join(list(named)[:20])}; choose one with --column, and its counts with "
            "--counts, or add --all-cells"
        )
    values, tallies = named[column], None if counts is None else named[counts]
    if tallies is not None and tallies.dtype.kind not in "iuf":
        raise InputError(f"{source}, column {counts}: counts must be numbers")
    if outcomes and outcomes.numbers is None:
        values = outcomes.of_words(values.astype(str).tolist())
    return Columns(values, tallies, Reading(column=column, counts=counts))


def _from_sheet(
    source: Source, column: str | None, counts: str | None, outcomes: Outcomes | None
) -> Columns:
    names = [name for name in (column, counts) if name]
    worded = outcomes if outcomes and outcomes.numbers is None else None
    expected = Expected(names, worded.knows, worded.heading) if worded else Expected(names)
    sheet = Sheet(stored_grid(source) or text_grid(source, expected), source, expected)
    chosen, tallies = chosen_columns(sheet, column, counts)
    return read_rows(sheet, chosen, tallies, outcomes)


def read_rows(sheet: Sheet, chosen: int, tallies: int | None, outcomes: Outcomes | None) -> Columns:
    reading, totals = sheet.new_reading(), Totals(sheet)
    reading.column = None if sheet.is_list else sheet.label(chosen)
    reading.counts = None if tallies is None else sheet.label(tallies)
    worded = outcomes if outcomes and outcomes.numbers is None else None
    long_cells = LongCells(numbers := NumberColumn(sheet, chosen))
    tally_column = None if tallies is None else NumberColumn(sheet, tallies, whole=True)
    values, counts, no_data = [], [], []
    for block in sheet.blocks(reading):
        cells, start = block.column(chosen), totals.rows
        amounts = cells if tallies is None else block.column(tallies)
        for at, column in totals.note(block).items():
            # Where a number belongs, neither a label nor a total's formula or words are data.
            is_text = not (
                is_number(amounts[at]) or is_missing(amounts[at]) or (worded and not tally_column)
            )
            is_sum = amounts[at] == UNCOMPUTED or (is_text and at == len(cells) - 1)
            is_sum = is_sum and bool(SUMMARY.fullmatch(tidy(block.rows[at][column])))
            if is_sum or (column == chosen and not worded):
                cells[at] = amounts[at] = ""
                no_data.append(start + at)
        if worded and UNCOMPUTED in cells:
            raise refusal(sheet, UNCOMPUTED, block.places[cells.index(UNCOMPUTED)], chosen)
        values.append(worded.of_words(cells) if worded else numbers.read(block, cells))
        if not worded:
            long_cells.note(start, cells)
        if tally_column:
            counts.append(_counts(tally_column, block, amounts))
    all_values = np.concatenate(values)
    all_counts = np.concatenate(counts) if counts else None
    summed = all_counts if counts or worded else all_values
    doubtful = sorted(set(totals.among(summed, labelled_only=bool(counts))) - set(no_data))
    no_data = sorted(no_data + doubtful)
    reading.skipped["total"] = len(no_data)
    if no_data:
        label, place = totals.labelled[no_data[-1]]
        other = "; if it is an observation, add --footer 0" * (no_data[-1] in doubtful)
        sheet.source.notes.append(f"{sheet.where(place)}: passed over the row {label!r}{other}")
    return Columns(
        np.delete(long_cells.restored(all_values, bool(outcomes and outcomes.collide)), no_data),
        None if all_counts is None else np.delete(all_counts, no_data),
        reading,
    )


def _counts(column: NumberColumn, block: Block, cells: list[str]) -> Array:
    counts = column.read(block, cells)
    for at in np.flatnonzero((counts < 0) | (counts % 1 > 0))[:1]:
        raise InputError(
            f"{column.sheet.where(block.places[at], column.column)}: the count {counts[at]:g} is "
            "not a whole number of 0 or more; if a mark in it separates thousands, name the other "
            "as --decimal"
        )
    return counts
