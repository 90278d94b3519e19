"""Line up the target of ``semi_distances`` with a table: by label, or else by position."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hyposel_ref.candidates.tables.alignment import as_row, has_labels, is_default, places_of
from hyposel_ref.candidates.tables.labelled import LabelledTable
from hyposel_ref.candidates.tables.labels import are_positions, outcomes_of
from hyposel_ref.candidates.tables.series import SeriesTable, doubt
from hyposel_ref.candidates.tables.table import Table
from hyposel_ref.errors import InputError, placed
from hyposel_ref.identity import key_of
from hyposel_ref.numeric import Array
from hyposel_ref.samples import is_tally, warn


def with_target(table: Table, target: Any) -> tuple[Table, Any]:
    """Return the target's masses in the table's order. Those of unknown outcomes come after."""
    if not has_labels(target):
        return _for_a_vector(table, target) if isinstance(table, SeriesTable) else table, target
    with placed("the target"):
        labels, masses = as_row(target)
        assert labels is not None
        keys, is_vector = list(map(key_of, labels)), not isinstance(target, Mapping)
        fits = is_vector and len(masses) == table.d
        # Integers in an index may be no more than the row numbers of a sorted frame.
        is_doubtful = fits and not is_tally(target) and all(type(key) is int for key in keys)
        if isinstance(table, SeriesTable):
            if fits and _goes_by_position(table, keys):
                return table.by_position, masses
            is_doubtful &= not is_default(keys) and table.indexes != [tuple(keys)]
            table = table.by_label()
        if is_vector and _says_nothing(labels, table):
            return table, _of_length(masses, table.d)
        table, aligned = _by_label(table, labels, masses)
    if is_doubtful and not np.array_equal(aligned, masses):
        warn(doubt("the target", by_position=False))
    return table, aligned


def _for_a_vector(table: SeriesTable, target: Any) -> Table:
    """A plain vector follows the outcomes, unless it is as long as each Series and they are more."""
    fits = hasattr(target, "__len__") and len(target) == table.d
    if table.has_repeats or (fits and len(table.labels) > table.d):
        return table.by_position
    labelled = table.by_label()
    if fits and labelled.d > table.d:
        return table.by_position
    if fits and not np.array_equal(labelled.masses, table.masses):
        warn(
            "the target follows the ascending order of the outcomes, not that of the Series; give "
            "it the index of the Series, or pass each Series as series.to_numpy()"
        )
    return labelled


def _goes_by_position(table: SeriesTable, keys: list[Any]) -> bool:
    if _repeats(keys) or table.has_repeats or table.labels.isdisjoint(keys):
        return True
    may_be_positions = is_default(keys) or table.are_row_numbers()
    return may_be_positions and table.takes_positions(keys, "the target")


def _says_nothing(labels: list[Any], table: Table) -> bool:
    """Say whether these labels name no outcomes of a table whose columns have an order."""
    if not isinstance(table, LabelledTable):
        return _repeats(labels) or not are_positions(list(map(key_of, labels)), table.d)
    if table.prefers_positions and (is_default(labels) or _repeats(labels)):
        return True
    return table.is_ordered and not table.oriented(labels).known(labels)


def _repeats(labels: list[Any]) -> bool:
    return len(outcomes_of(labels).labels) < len(labels)


def _by_label(table: Table, labels: list[Any], masses: Array) -> tuple[Table, Array]:
    if isinstance(table, LabelledTable):
        table = table.oriented(labels)
        columns = table.columns.copy()
    elif are_positions(list(map(key_of, labels)), table.d):
        columns = outcomes_of(list(range(table.d)))
    else:
        raise InputError(f"its outcomes must be whole numbers from 0 to {table.d - 1}")
    places = places_of(columns, labels, masses)
    aligned = np.zeros(max([table.d - 1, *places]) + 1, masses.dtype)
    aligned[places] = masses
    return table, aligned


def _of_length(masses: Array, length: int) -> Array:
    if len(masses) != length:
        raise InputError(f"it has {len(masses)} masses and the candidates have {length}")
    return masses
