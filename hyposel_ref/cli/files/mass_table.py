"""Read a table with outcomes in its first column and a candidate in each further one."""

from dataclasses import dataclass

import numpy as np

from hyposel_ref.candidates.tables.masses import SUM_TOLERANCE
from hyposel_ref.cli.files.cells import is_number, tidy
from hyposel_ref.cli.files.layout import INDEX_NAMES, is_running_number
from hyposel_ref.cli.files.outcomes import Outcomes
from hyposel_ref.cli.files.sheet import Block, Sheet
from hyposel_ref.cli.files.source import Source
from hyposel_ref.cli.terminal import counted, notice
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array

# However coarsely a column is rounded, it may miss its total by no more than this share.
MAX_ROUNDING = 0.05


@dataclass(frozen=True)
class MassTable:
    masses: Array
    names: list[str] | None
    outcomes: Outcomes


def read_mass_table(source: Source) -> MassTable:
    """Return the table with one candidate per row, each summing to 1."""
    if source.is_array:
        masses = source.array()
        if masses.ndim != 2:
            raise InputError(f"{source} must hold one candidate per row, not shape {masses.shape}")
        return MassTable(masses, None, Outcomes(np.arange(masses.shape[1])))
    sheet = Sheet(source)
    blocks = list(sheet.blocks())
    whole = Block(
        [place for block in blocks for place in block.places],
        [[cell for block in blocks for cell in block.columns[c]] for c in range(sheet.width)],
    )
    used = [c for c in range(sheet.width) if sheet.header[c] or any(map(tidy, whole.columns[c]))]
    if len(used) > 2 and _starts_with_row_numbers(sheet, whole, used):
        used = used[1:]
    if len(used) < 2:
        raise InputError(
            f"{source} must have outcomes in its first column and a candidate in each further "
            "one, or one distribution such as poisson(3.2) on each line"
        )
    outcomes = _outcomes(sheet, whole, used[0])
    names = [sheet.header[c] or f"candidate {place}" for place, c in enumerate(used[1:])]
    masses = np.array([_masses(sheet, whole, c) for c in used[1:]])
    return MassTable(_normalised(masses, names, source), names, outcomes)


def _starts_with_row_numbers(sheet: Sheet, whole: Block, used: list[int]) -> bool:
    """Recognise an index column: outcomes may count up too, but then masses come next."""
    if sheet.header[used[0]].casefold() not in INDEX_NAMES:
        return False
    if not is_running_number(list(whole.columns[used[0]])):
        return False
    second = whole.columns[used[1]]
    if 2 * sum(map(is_number, second)) < len(second):
        return True
    values = sheet.numbers(whole, used[1])
    ordered = bool((np.diff(values) > 0).all())
    near_a_total = min(abs(values.sum() - 1), abs(values.sum() / 100 - 1)) <= MAX_ROUNDING
    return ordered and (not near_a_total or values.tolist() == [0, 1])


def _outcomes(sheet: Sheet, whole: Block, column: int) -> Outcomes:
    cells = [tidy(cell) for cell in whole.columns[column]]
    labels = sheet.numbers(whole, column) if all(map(is_number, cells)) else cells
    seen = set()
    for label, cell, place in zip(labels, cells, whole.places, strict=True):
        if label in seen or not cell:
            fault = f"{cell!r} is listed twice" if cell else "is missing"
            raise InputError(f"{sheet.where(place)}: the outcome {fault}")
        seen.add(label)
    return Outcomes(labels)


def _masses(sheet: Sheet, whole: Block, column: int) -> Array:
    masses = sheet.numbers(whole, column)
    wrong = np.flatnonzero(~(masses >= 0))
    if wrong.size:
        mass = masses[wrong[0]]
        fault = "is missing; write 0 for none" if np.isnan(mass) else f"{mass:g} is negative"
        where = sheet.where(whole.places[wrong[0]])
        raise InputError(f"{where}, column {sheet.label(column)}: the mass {fault}")
    return masses


def _normalised(masses: Array, names: list[str], source: Source) -> Array:
    """Rescale percentages, and columns whose sum is off by what rounding explains."""
    sums = masses.sum(axis=1)
    off = np.flatnonzero(~(np.abs(sums - 1) <= SUM_TOLERANCE["float64"]))
    for i in off:
        total = 100 if sums[i] > 10 else 1
        if not abs(sums[i] - total) <= min(_rounding(masses[i]), MAX_ROUNDING * total):
            hint = ""
            if np.allclose(masses.sum(axis=0), 1):
                hint = "; each candidate must be a column, not a row"
            raise InputError(
                f"{source}: candidate {names[i]!r} sums to {sums[i]:.9g}, not 1 or 100{hint}"
            )
    if off.size:
        kind = "percentages" if (sums[off] > 10).any() else "rounded masses"
        notice(
            f"{source}: normalised {counted(off.size, 'candidate')} given as {kind} "
            f"({names[off[0]]!r} summed to {sums[off[0]]:.9g})"
        )
        masses[off] /= sums[off, None]
    return masses


def _rounding(masses: Array) -> float:
    """Return how far rounding to the decimals shown can have moved the sum."""
    shown = (k for k in range(7) if np.allclose(np.round(masses, k), masses, rtol=1e-12, atol=0))
    # Finer masses may have been rounded to a few significant digits instead.
    return max(len(masses) * 0.5 * 10.0 ** -next(shown, 7) + 1e-9, 5e-4 * float(masses.sum()))
