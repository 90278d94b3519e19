"""Line up masses by their outcomes: Series, dicts and DataFrames."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from hyposel_ref.candidates.base import describe
from hyposel_ref.candidates.tables.labelled import LabelledTable
from hyposel_ref.candidates.tables.labels import Outcomes, outcomes_of
from hyposel_ref.candidates.tables.masses import as_masses
from hyposel_ref.candidates.tables.table import DenseTable
from hyposel_ref.errors import InputError, placed
from hyposel_ref.identity import columns_of, is_frame, is_number, key_of, values_in
from hyposel_ref.numeric import Array

MAX_ENTRIES = 10**8


class Row(NamedTuple):
    """One distribution. A plain vector has no labels."""

    labels: list[Any] | None
    masses: Array


def has_labels(given: Any) -> bool:
    """Say whether one distribution names its outcomes."""
    if is_frame(given):
        return len(given.columns) == 2
    return isinstance(given, Mapping) or hasattr(given, "iloc")


def table_of_rows(given: list[Any], names: list[str] | None) -> LabelledTable:
    """Align distributions, of which some have labels."""
    rows = []
    for index, each in enumerate(given):
        with placed(describe(index, names)):
            rows.append(as_row(each))
    named = [row.labels for row in rows if row.labels is not None]
    first = list(map(key_of, named[0]))
    is_ordered = not any(isinstance(each, Mapping) for each in given) and all(
        list(map(key_of, labels)) == first for labels in named
    )
    # A plain vector beside words follows their order. Beside numbers, it is on 0, 1, 2, ….
    follows = is_ordered and not any(is_number(key) for key in first)
    vectors = [row.masses for row in rows]
    labels = [
        row.labels if row.labels is not None else named[0] if follows else range(len(row.masses))
        for row in rows
    ]
    table = _aligned(labels, vectors, names)
    table.is_ordered = is_ordered
    return table


def _aligned(labels: list[Any], vectors: list[Array], names: list[str] | None) -> LabelledTable:
    everything = [label for row in labels for label in row]
    if all(is_number(label) and key_of(label) is not None for label in everything):
        everything.sort(key=key_of)
    columns = outcomes_of(everything)
    shape = len(vectors), len(columns.labels)
    if shape[0] * shape[1] > MAX_ENTRIES:
        raise InputError(
            f"{shape[0]:,} candidates on {shape[1]:,} outcomes are over {MAX_ENTRIES:,} masses; "
            "number the outcomes, and give a SciPy sparse table"
        )
    masses = np.zeros(shape, np.result_type(*{vector.dtype for vector in vectors}))
    for index, (own, vector) in enumerate(zip(labels, vectors, strict=True)):
        with placed(describe(index, names)):
            masses[index, places_of(columns, own, vector)] = vector
    return LabelledTable(as_masses(masses), names, columns)


def places_of(columns: Outcomes, labels: Any, masses: Array) -> list[int]:
    """Return the column of each mass; refuse what is no distribution on these labels."""
    if len(labels) != len(masses):
        raise InputError(f"it has {len(masses)} masses for {len(labels)} outcomes")
    places: dict[int, None] = {}
    for label, mass in zip(labels, masses.tolist(), strict=True):
        if (place := columns.add(label)) in places:
            raise InputError(f"it lists the outcome {label!r} twice")
        if not (hasattr(mass, "__float__") and 0 <= float(mass) < np.inf):
            raise InputError(
                f"the mass of {label!r} is {mass!r}; masses must be finite numbers, not negative"
            )
        places[place] = None
    return list(places)


def as_row(given: Any) -> Row:
    """Return the labels and the masses of one distribution."""
    if isinstance(given, Mapping):
        return Row(list(given), _as_vector(list(given.values())))
    if is_frame(given) and has_labels(given):  # What ``value_counts`` gives in Polars.
        labels, masses = columns_of(given)
        return Row(values_in(labels), _as_vector(masses))
    return Row(values_in(given.index) if has_labels(given) else None, _as_vector(given))


def _as_vector(given: Any) -> Array:
    """Return the masses, with 0 for those that are missing."""
    if is_frame(given) or not np.iterable(given) or isinstance(given, str):
        raise InputError("it must be a Series, a dict or a vector of masses")
    with suppress(ValueError):
        if (array := np.asarray(given)).dtype.kind in "biuf" and array.ndim == 1:
            return np.where(np.isnan(array), 0, array)
    return np.fromiter((0 if key_of(mass) is None else mass for mass in given), object)


def table_of_frame(frame: Any) -> DenseTable:
    """Read a DataFrame with a candidate in each row or, failing that, in each column."""
    index = values_in(frame.index) if hasattr(frame, "iloc") else list(range(len(frame)))
    header = values_in(frame.columns)
    is_named = hasattr(frame, "iloc") and frame.index.dtype.kind not in "iu"
    names = list(map(str, frame.index)) if is_named else None
    try:
        plain = DenseTable(as_masses(frame), names)
    except InputError as error:
        if not (index and header) or (is_default(index) and is_default(header)):
            raise
        return _frame_with_labels(columns_of(frame), index, header, names, error)
    columns, transposed = outcomes_of(header), None
    if len(index) == len(header) and not is_default(index):
        with suppress(InputError):
            transposed = _aligned([index] * len(header), list(plain.masses.T), _names(header))
    if len(columns.labels) < len(header) or (is_default(header) and transposed is None):
        return plain
    table = LabelledTable(plain.masses, names, columns)
    table.is_ordered, table.prefers_positions, table.transposed = True, True, transposed
    return table


def _frame_with_labels(
    columns: list[Any],
    index: list[Any],
    header: list[Any],
    names: list[str] | None,
    as_it_stands: InputError,
) -> LabelledTable:
    """Read a DataFrame that is no table as it stands: it has gaps or labels, or lies on its side."""
    vectors = list(map(_as_vector, columns))
    if is_default(index) and (place := _label_column(vectors)) is not None:
        index = values_in(columns[place])
        names = _names(index)
        del header[place], vectors[place]
    readings, errors = [], []
    ways = (header, list(np.transpose(vectors)), names), (index, vectors, _names(header))
    for labels, masses, called in ways:
        try:
            readings.append(_aligned([labels] * len(masses), masses, called))
        except InputError as error:
            errors.append(error)
    if not readings:
        raise InputError(
            f"the DataFrame has no candidate in each row ({errors[0]}), "
            f"nor in each column ({errors[1]})"
        ) from as_it_stands
    readings[0].transposed = readings[1] if len(readings) > 1 else None
    return readings[0]


def _label_column(vectors: list[Array]) -> int | None:
    """Find the only column without numbers, or else a first one of whole numbers before floats."""
    if len(vectors) < 2:
        return None
    texts = [
        k for k, v in enumerate(vectors) if not all(hasattr(x, "__float__") for x in v.tolist())
    ]
    if texts:
        return texts[0] if len(texts) == 1 else None
    first, *others = vectors
    is_distinct = first.dtype.kind in "biu" and len(np.unique(first)) == len(first)
    return 0 if is_distinct and all(other.dtype.kind in "fO" for other in others) else None


def is_default(labels: list[Any]) -> bool:
    """Say whether the labels are 0, 1, 2, …, as where none were given."""
    return all(type(label) is int and label == place for place, label in enumerate(labels))


def _names(labels: list[Any]) -> list[str]:
    return list(map(str, labels))
