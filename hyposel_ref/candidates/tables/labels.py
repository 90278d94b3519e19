"""Outcomes of any hashable kind: their numbers, and how often each was seen."""

from collections import Counter
from collections.abc import Hashable, Mapping, Set
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.identity import FineTime, is_number, key_of, nearest_double, values_in
from hyposel_ref.samples import as_counts, check_tallies

# What a sample of several values may be, and cannot be hashed.
ROWS = (list, np.ndarray, np.void)


def count_labels(samples: Any, counts: Any) -> list[tuple[Any, int]]:
    """Return the labels among the samples, each with how often it occurred."""
    if isinstance(samples, str | bytes | Mapping | Set) or not np.iterable(samples):
        raise InputError(f"samples must be a sequence, not {type(samples).__name__}")
    check_tallies(samples, counts)
    kind = getattr(getattr(samples, "dtype", None), "kind", "O")
    if counts is None and kind in "biuU" and type(samples) is np.ndarray and samples.ndim == 1:
        return list(zip(*(part.tolist() for part in np.unique_counts(samples)), strict=True))
    labels = values_in(samples)
    weights = [1] * len(labels) if counts is None else as_counts(counts, len(labels)).tolist()
    seen: Counter[Any] = Counter()
    for place, (label, weight) in enumerate(zip(labels, weights, strict=True)):
        try:
            seen[_hashable(label)] += weight
        except TypeError as error:
            raise InputError(f"sample {place} is {label!r}, which is not hashable") from error
    return [(label, count) for label, count in seen.items() if count]


def _hashable(label: Any) -> Any:
    """Turn a row into a tuple, in which floats keep their precision."""
    if not isinstance(label, ROWS):
        return label
    is_single = isinstance(label, np.ndarray) and not label.ndim
    return key_of(label) if is_single else tuple(map(_hashable, label))  # type: ignore[arg-type]


class Outcomes:
    """Distinct outcomes, numbered in the order in which they were added."""

    def __init__(self) -> None:
        self.labels: list[Any] = []
        self._places: dict[Hashable, int] = {}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Keep an older pickle, whose keys were made by another rule, in step with ``key_of``."""
        self.__dict__.update(state)
        self._places = {key_of(key): place for key, place in self._places.items()}
        self._places |= {key_of(label): place for place, label in enumerate(self.labels)}

    def copy(self) -> "Outcomes":
        other = Outcomes()
        other.labels, other._places = list(self.labels), dict(self._places)
        return other

    def find(self, label: Any) -> int | None:
        """Return the number of an outcome, or None."""
        return next((self._places[key] for key in _keys(label) if key in self._places), None)

    def rounding_to(self, precision: np.dtype[Any]) -> dict[float, list[int]]:
        """Group the outcomes that are numbers by the float of this type that each rounds to."""
        groups: dict[float, list[int]] = {}
        with np.errstate(over="ignore"):
            for place, label in enumerate(self.labels):
                if is_number(label):
                    groups.setdefault(float(precision.type(nearest_double(label))), []).append(
                        place
                    )
        return groups

    def add(self, label: Any) -> int:
        """Return the number of an outcome, which may be new."""
        place = self.find(label)
        if place is None:
            place = len(self.labels)
            key = key_of(label)
            is_plainer = isinstance(label, np.generic) and not isinstance(key, FineTime)
            self.labels.append(key if key is None or is_plainer else label)
        for key in _keys(label):
            self._places.setdefault(key, place)
        return place


def outcomes_of(labels: list[Any]) -> Outcomes:
    """Number the distinct outcomes among these labels."""
    columns = Outcomes()
    for label in labels:
        try:
            columns.add(label)
        except TypeError as error:
            raise InputError(f"the outcome {label!r} is not hashable") from error
    return columns


def are_positions(keys: list[Any], d: int) -> bool:
    """Say whether all are whole numbers below d."""
    return all(isinstance(key, int | float) and 0 <= key < d and key % 1 == 0 for key in keys)


def _keys(label: Any) -> list[Hashable]:
    """A narrow float is both its shortest decimal and its exact value."""
    if isinstance(label, np.floating | tuple):
        return [key_of(label), key_of(label, widened=True)]
    return [key_of(label)]
