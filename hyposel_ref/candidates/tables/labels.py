"""Outcomes of any hashable kind: when two are the same, and how often each was seen."""

import datetime
from collections import Counter
from collections.abc import Hashable, Mapping, Set
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.samples import as_counts, check_tallies, is_narrow


def is_frame(given: Any) -> bool:
    """Say whether it is a DataFrame of pandas or Polars, without importing either."""
    return hasattr(given, "columns") and hasattr(given, "to_numpy")


def columns_of(frame: Any) -> list[Any]:
    """Return a DataFrame's columns, each with its own type."""
    return [column for _, column in frame.items()] if hasattr(frame, "iloc") else list(frame)


def key_of(label: Any) -> Hashable:
    """Return one value for all spellings of an outcome, and None for all kinds of missing value."""
    if type(label) in (str, int):
        return label  # type: ignore[no-any-return]
    if isinstance(label, tuple | list | np.ndarray) and label is not np.ma.masked:
        keys = tuple(map(key_of, label))
        # The counts of a frame with one column are labelled by tuples of one.
        return keys[0] if len(keys) == 1 else keys
    if type(label).__name__ in ("NAType", "MaskedConstant") or label != label:
        return None
    if isinstance(label, np.datetime64 | np.timedelta64):
        label = label.astype(f"{label.dtype.kind}8[us]")
    if isinstance(label, np.generic):
        label = float(str(label)) if is_narrow(label.dtype) else label.item()
    if type(label) is datetime.date:
        return datetime.datetime.combine(label, datetime.time())
    return label  # type: ignore[no-any-return]


def labels_in(column: Any) -> list[Any]:
    """List the values of a sequence or the rows of a DataFrame, without changing their kind."""
    if is_frame(column):
        return list(zip(*map(labels_in, columns_of(column)), strict=True))
    if str(getattr(column, "dtype", "")).lower() in ("float32", "float16"):
        # Columns yield their values as doubles, which would hide what they stand for.
        return list(np.asanyarray(column))
    return list(column)


def count_labels(samples: Any, counts: Any) -> list[tuple[Any, int]]:
    """Return the labels among the samples, each with how often it occurred."""
    if isinstance(samples, str | bytes | Mapping | Set) or not np.iterable(samples):
        raise InputError(f"samples must be a sequence, not {type(samples).__name__}")
    check_tallies(samples, counts)
    kind = getattr(getattr(samples, "dtype", None), "kind", "O")
    if counts is None and kind in "biuU" and type(samples) is np.ndarray and samples.ndim == 1:
        return list(zip(*(part.tolist() for part in np.unique_counts(samples)), strict=True))
    labels = labels_in(samples)
    weights = [1] * len(labels) if counts is None else as_counts(counts, len(labels)).tolist()
    seen: Counter[Any] = Counter()
    for place, (label, weight) in enumerate(zip(labels, weights, strict=True)):
        try:
            seen[key_of(label) if isinstance(label, list | np.ndarray) else label] += weight
        except TypeError as error:
            raise InputError(f"sample {place} is {label!r}, which is not hashable") from error
    return [(label, count) for label, count in seen.items() if count]


class Outcomes:
    """Distinct outcomes, numbered in the order in which they were added."""

    def __init__(self) -> None:
        self.labels: list[Any] = []
        self._places: dict[Hashable, int] = {}

    def copy(self) -> "Outcomes":
        other = Outcomes()
        other.labels, other._places = list(self.labels), dict(self._places)
        return other

    def find(self, label: Any) -> int | None:
        """Return the number of an outcome, or None."""
        return next((self._places[key] for key in _keys(label) if key in self._places), None)

    def add(self, label: Any) -> int:
        """Return the number of an outcome, which may be new."""
        place = self.find(label)
        if place is None:
            place = len(self.labels)
            key = key_of(label)
            self.labels.append(key if key is None or isinstance(label, np.generic) else label)
        for key in _keys(label):
            self._places.setdefault(key, place)
        return place


def _keys(label: Any) -> list[Hashable]:
    """A float of single precision is both its shortest decimal and its exact value."""
    if isinstance(label, np.floating) and is_narrow(label.dtype) and label == label:
        return [key_of(label), float(label)]
    return [key_of(label)]
