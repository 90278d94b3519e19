"""Read a table with outcomes in its first column and a candidate in each further one.

Masses must sum to 1, so the sums settle what the layout leaves open: whether a first row of numbers
is the header, whether a last row "Total" is an outcome, and whether the candidates are rows.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from hyposel_ref.candidates.tables.masses import SUM_TOLERANCE
from hyposel_ref.errors import InputError
from hyposel_ref.identity import MAX_WHOLE
from hyposel_ref.numeric import Array
from hyposel_ref.readers.cells import (
    ERROR,
    TOTAL,
    exact_number,
    is_missing,
    is_number,
    is_quantity,
    is_running,
    tidy,
    to_number,
)
from hyposel_ref.readers.expected import Expected
from hyposel_ref.readers.grid import Block, Grid, Row, cell_of
from hyposel_ref.readers.numbers import plain_numbers, proven_mark, refusal
from hyposel_ref.readers.outcomes import Outcomes
from hyposel_ref.readers.reading import Reading
from hyposel_ref.readers.sheet import Sheet, is_index_name
from hyposel_ref.readers.source import Source
from hyposel_ref.readers.totals import SUMMARY
from hyposel_ref.words import counted, quoted

EXPECTED = Expected(checks_itself=True)
# However coarsely a column is rounded, it may miss its total by no more than this share.
MAX_ROUNDING = 0.05


@dataclass(frozen=True)
class MassTable:
    masses: Array
    names: list[str] | None
    outcomes: Outcomes
    reading: Reading


@dataclass(frozen=True)
class Layout:
    """One way to read the cells. ``masses`` has a row for each candidate."""

    masses: Array
    names: list[str]
    heading: str
    outcomes: list[str]
    places: list[int]
    has_header: bool
    has_total: bool = False
    is_transposed: bool = False

    @property
    def miss(self) -> float:
        """How far the worst sum is from 1 or 100, as a share."""
        sums = self.masses.sum(axis=1)
        return float(np.nan_to_num(np.abs(sums / _totals(sums) - 1), nan=np.inf).max())


def read_array(source: Source) -> MassTable:
    """Return the rows of a ``.npy`` file, mapped."""
    masses = source.array()
    if masses.ndim != 2:
        raise InputError(f"{source} must hold one candidate per row, not shape {masses.shape}")
    reading = Reading(rows=len(masses), values=len(masses))
    return MassTable(masses, None, Outcomes(np.arange(masses.shape[1])), reading)


@np.errstate(over="ignore", invalid="ignore")  # Huge cells are refused by their sums.
def read_mass_table(grid: Grid, source: Source) -> MassTable:
    """Return the table with one candidate per row, each summing to 1."""
    sheet = Sheet(grid, source, EXPECTED)
    reading = sheet.new_reading()
    blocks = list(sheet.blocks(reading))
    whole = Block([p for b in blocks for p in b.places], [row for b in blocks for row in b.rows])
    *numbering, last = whole.column(0)
    if (
        source.footer is None
        and TOTAL.fullmatch(tidy(last))
        and numbering[1:]
        and is_running(numbering)
    ):
        whole, reading.skipped["total"] = whole.only(range(len(numbering))), 1
    used = _used_columns(sheet, whole)
    # Of layouts that are exact, the first is the plainest.
    layout = min(
        _layouts(sheet, whole, used), key=lambda way: max(way.miss, SUM_TOLERANCE["float64"])
    )
    if layout.miss > MAX_ROUNDING:
        layout = next(_layouts(sheet, whole, used))
    if layout.is_transposed:
        source.notes.append(f"{source}: the rows sum to 1, so each row was read as a candidate")
    reading.header = layout.has_header
    reading.skipped["total"] += layout.has_total
    reading.rows = len(layout.names if layout.is_transposed else layout.outcomes)
    reading.values = len(layout.names)
    masses = _normalised(np.ascontiguousarray(layout.masses), layout.names, source)
    return MassTable(masses, layout.names, _outcomes(layout, sheet), reading)


def _used_columns(sheet: Sheet, whole: Block) -> list[int]:
    """Return the column of outcomes, then those of masses."""
    longest = max(map(len, whole.rows))
    used = [
        c
        for c, name in enumerate(sheet.header)
        if name or (c < longest and any(cell_of(row, c).strip() for row in whole.rows))
    ]
    if sheet.grid.index in used and _are_masses(whole.column(0)):
        used = [used[-1], *used[:-1]]
    elif sheet.grid.implied_index is not None:
        used = used[:-1]
    if len(used) > 2 and _are_row_numbers(sheet.header[used[0]], *map(whole.column, used[:2])):
        used = used[1:]
    used = _without_remarks(sheet, whole, used)
    if len(used) < 2:
        raise InputError(
            f"{sheet.source} must have outcomes in its first column and a candidate in each further "
            "one, or one distribution such as poisson(3.2) on each line"
        )
    return used


def _without_remarks(sheet: Sheet, whole: Block, used: list[int]) -> list[int]:
    """Leave out the columns that hold no mass at all, nor a failed attempt at one."""
    middle = _masses([cell_of(whole.rows[len(whole.rows) // 2], c) for c in used[1:]])
    remarks = []
    for column in (used[at + 1] for at in np.flatnonzero(np.isnan(middle))):
        cells = whole.column(column)
        has_mass = any(is_number(cell) or ERROR.fullmatch(cell) or cell == "#N/A" for cell in cells)
        if not has_mass and 2 * sum(map(is_quantity, cells)) < len(cells):
            remarks.append(column)
    # If the first column holds masses, the words are the outcomes, in the wrong place.
    if not remarks or _are_masses(whole.column(used[0])):
        return used
    names = ", ".join(map(sheet.label, remarks[:20]))
    sheet.source.notes.append(f"{sheet.source}: passed over {names}, where no mass stands")
    return [c for c in used if c not in remarks]


def _are_masses(cells: list[str]) -> bool:
    """Say whether the cells sum to 1 or 100, and are not the outcomes 0 and 1."""
    values = _masses(cells)
    return list(values) != [0, 1] and abs(values.sum() / _totals(values.sum()) - 1) <= MAX_ROUNDING


def _are_row_numbers(name: str, first: list[str], second: list[str]) -> bool:
    """Recognise an index column: outcomes may count up too, but then masses come next."""
    if not (is_index_name(name) and is_running(first)):
        return False
    if 2 * sum(map(is_number, second)) < len(second):
        return True
    return bool((np.diff(_masses(second)) > 0).all() and not _are_masses(second))


def _masses(cells: list[str]) -> Array:
    """Return NaN for what is no number. No mass has thousands, so any mark is a decimal one."""
    joined = "".join(cells)
    values = plain_numbers(cells, joined, "," if "," in joined else ".")
    if values is None:
        values = np.array([to_number(cell, "," if "," in cell else ".") for cell in cells], float)
    return values


def _layouts(sheet: Sheet, whole: Block, used: list[int]) -> Iterator[Layout]:
    """Yield the possible layouts, the plainest first."""
    uses_all = used == list(range(sheet.width))

    def cells(row: Row) -> list[str]:
        is_whole = uses_all and len(row) == sheet.width
        return list(row[1:]) if is_whole else [cell_of(row, c) for c in used[1:]]

    labels, places = list(map(tidy, whole.column(used[0]))), list(whole.places)
    header, rows = sheet.header, iter(whole.rows)
    first = _masses(cells(next(rows)))
    may_be_header = not sheet.has_header and sheet.source.header is None and len(places) > 1
    if not may_be_header:
        _require_masses(first, sheet, whole, 0, used)
    others = []
    for at, row in enumerate(rows, 1):
        others.append(_masses(cells(row)))
        if not (at == len(places) - 1 and SUMMARY.fullmatch(labels[at])):
            _require_masses(others[-1], sheet, whole, at, used)
    masses = np.array([first, *others]).T
    plain = []
    if (first >= 0).all():
        names = cells(header)
        plain.append(Layout(masses, names, header[used[0]], labels, places, sheet.has_header))
    if may_be_header:
        names = list(map(tidy, cells(whole.rows[0])))
        headed = Layout(masses[:, 1:], names, labels[0], labels[1:], places[1:], True)
        # A word above outcomes that are numbers is most likely their heading.
        plain.insert(0 if all(map(is_number, labels[1:])) > is_number(labels[0]) else 1, headed)
    yield from map(_named, chain(plain, _without_totals(plain, sheet), _transposed(plain)))


def _named(layout: Layout) -> Layout:
    return replace(layout, names=[name or f"candidate {k}" for k, name in enumerate(layout.names)])


def _without_totals(layouts: list[Layout], sheet: Sheet) -> Iterator[Layout]:
    for way in layouts if sheet.source.footer is None else []:
        if len(way.outcomes) > 1 and SUMMARY.fullmatch(way.outcomes[-1]):
            yield replace(
                way, masses=way.masses[:, :-1], outcomes=way.outcomes[:-1], has_total=True
            )


def _transposed(layouts: list[Layout]) -> Iterator[Layout]:
    for way in layouts:
        if way.has_header and len(way.names) > 1:
            places = [way.places[0] - 1] * len(way.names)
            turned = Layout(way.masses.T, way.outcomes, "", way.names, places, True, False, True)
            if turned.miss <= MAX_ROUNDING < way.miss:
                yield turned


def _require_masses(masses: Array, sheet: Sheet, whole: Block, at: int, used: list[int]) -> None:
    for wrong in np.flatnonzero(~((masses >= 0) & (masses < np.inf)))[:1]:
        place, column = whole.places[at], used[wrong + 1]
        cell = cell_of(whole.rows[at], column)
        if masses[wrong] < 0 or is_missing(cell):
            fault = f"{masses[wrong]:g} is negative" if masses[wrong] < 0 else "is missing; write 0"
            raise InputError(f"{sheet.where(place, column)}: the mass {fault}")
        raise refusal(sheet, cell, place, column)


def _outcomes(layout: Layout, sheet: Sheet) -> Outcomes:
    labels: Array | list[str] = layout.outcomes
    if all(map(is_number, layout.outcomes)):
        labels = _outcome_numbers(layout, sheet)
    seen = set()
    for label, cell, place in zip(labels, layout.outcomes, layout.places, strict=False):
        if label in seen or not cell:
            fault = f"{quoted(cell)} is listed twice" if cell else "is missing"
            raise InputError(f"{sheet.where(place)}: the outcome {fault}")
        seen.add(label)
    return Outcomes(labels, layout.heading)


def _outcome_numbers(layout: Layout, sheet: Sheet) -> Array:
    """Read the outcomes with the decimal mark that they prove, or else that of the masses."""
    masses = "".join(cell for row in sheet.head.rows[:20] for cell in row[1:9])
    mark = sheet.source.decimal or proven_mark(layout.outcomes) or ("," if "," in masses else ".")
    values = np.array([to_number(cell, mark) for cell in layout.outcomes], float)
    for at in np.flatnonzero(~np.isfinite(values))[:1]:
        raise refusal(sheet, layout.outcomes[at], layout.places[at], 0)
    if len(np.unique(values)) == len(values) and np.abs(values).max() < MAX_WHOLE:
        return values
    return np.array([exact_number(cell, mark) for cell in layout.outcomes], object)


def _totals(sums: Array) -> Array:
    return np.where(sums > 10, 100, 1)


def _normalised(masses: Array, names: list[str], source: Source) -> Array:
    """Rescale percentages, and candidates whose sum is off by what rounding explains."""
    sums = masses.sum(axis=1)
    off = np.flatnonzero(~(np.abs(sums - 1) <= SUM_TOLERANCE["float64"]))
    if not off.size:
        return masses
    totals = _totals(sums[off])
    allowed = np.minimum(_rounding(masses[off]), MAX_ROUNDING * totals)
    for i in off[~(np.abs(sums[off] - totals) <= allowed)][:1]:
        raise InputError(f"{source}: candidate {names[i]!r} sums to {sums[i]:.9g}, not 1 or 100")
    kind = "percentages" if (totals > 1).any() else "rounded masses"
    source.notes.append(
        f"{source}: normalised {counted(off.size, 'candidate')} given as {kind} "
        f"({names[off[0]]!r} summed to {sums[off[0]]:.9g})"
    )
    masses[off] /= sums[off, None]
    return masses


def _rounding(masses: Array) -> Array:
    """Return how far rounding to the decimals shown can have moved each candidate's sum."""
    decimals = np.full(len(masses), 7)
    for k in range(6, -1, -1):
        decimals[(np.abs(np.round(masses, k) - masses) <= 1e-12 * masses).all(axis=1)] = k
    # Finer masses may have been rounded to a few significant digits instead.
    by_decimals = masses.shape[1] * 0.5 * 10.0**-decimals + 1e-9
    return np.asarray(np.maximum(by_decimals, 5e-4 * masses.sum(axis=1)))
