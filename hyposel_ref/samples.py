"""Observations, validated and tallied. Counts are never expanded."""

import sys
import warnings
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.identity import as_array as as_array
from hyposel_ref.identity import (
    as_doubles,
    exact_numbers,
    is_number,
    key_of,
    require_unmoved,
    values_in,
)
from hyposel_ref.numeric import Array, Indices, Rng

# Past this, a float no longer holds every count.
MAX_OBSERVATIONS = 2**53
# NumPy draws without replacement only from fewer.
MAX_EXACT_SPLIT = 10**9


@dataclass(frozen=True)
class Sample:
    """``values[t]`` was seen ``counts[t]`` times. Numbers are distinct and ascending."""

    values: Array
    counts: Array

    @property
    def total(self) -> int:
        return int(self.counts.sum())

    def shuffled(self, size: int, rng: Rng) -> Indices:
        """Draw observations without replacement; return where they stand in ``values``."""
        drawn = rng.choice(self.total, size, replace=False)
        return np.searchsorted(np.cumsum(self.counts), drawn, side="right")

    def split(self, size: int, rng: Rng) -> tuple["Sample", "Sample"]:
        """Return ``size`` random observations, and the others; of a billion, about ``size``."""
        if self.total < MAX_EXACT_SPLIT:
            taken = rng.multivariate_hypergeometric(self.counts, size)
        else:
            taken = rng.binomial(self.counts, size / self.total)
        return self.recounted(taken), self.recounted(self.counts - taken)

    def recounted(self, counts: Array) -> "Sample":
        """Return the same values with other counts, less those that no longer occur."""
        return Sample(self.values[counts > 0], counts[counts > 0])


def tally(values: Array, counts: Array | None = None) -> Sample:
    """Merge equal numbers, so that neither order nor grouping can change a result."""
    if counts is None:
        return Sample(*np.unique(values, return_counts=True))
    distinct, position = np.unique(values, return_inverse=True)
    merged = np.bincount(position, weights=counts).astype(np.int64)
    return Sample(distinct, merged).recounted(merged)


def read_sample(samples: Any, counts: Any = None) -> Sample:
    """Validate what a caller passed as observations. Missing ones are skipped with a warning."""
    check_tallies(samples, counts)
    values = as_array(samples, "samples")
    weights = None if counts is None else as_counts(counts, len(values))
    is_exact = values.dtype == object and all(map(is_number, values.flat))
    if (values.dtype.kind == "f" or is_exact) and values.size:
        points = values.reshape(len(values), -1)
        infinite = np.flatnonzero((abs(points) == np.inf).any(axis=1))
        if infinite.size:
            raise InputError(f"sample {infinite[0]} is {values[infinite[0]]}, which is not finite")
        present = (points == points).all(axis=1)
        if not present.all():
            skipped = (~present).sum() if weights is None else weights[~present].sum()
            warn(f"skipped {skipped} missing samples")
            values, weights = values[present], None if weights is None else weights[present]
    if not values.size or (weights is not None and not weights.any()):
        raise InputError("there are no samples")
    if is_exact:
        values = _in_a_plain_type(values, weights)
    if values.ndim == 1 and values.dtype.kind in "iuf":
        return tally(values, weights)
    weights = np.ones(len(values), np.int64) if weights is None else weights
    return Sample(values, weights).recounted(weights)


def _in_a_plain_type(values: Array, counts: Array | None) -> Array:
    """Return exact numbers as integers of 64 bits if they all are, or else as doubles."""
    numbers = exact_numbers(list(values.flat))
    assert numbers is not None
    if numbers.dtype != object:
        return numbers.reshape(values.shape)
    counts = np.ones(len(values), np.int64) if counts is None else counts
    columns = []
    for column in values.reshape(len(values), -1).T:
        columns.append(as_doubles(column, counts, warn))
        seen = tally(column, counts)
        require_unmoved(seen.values, seen.counts)
    return np.column_stack(columns).reshape(values.shape)


def is_tally(given: Any) -> bool:
    """Say whether a Series has the name that ``value_counts`` gives."""
    name = getattr(given, "name", None)
    return isinstance(name, str) and name in ("count", "proportion")


def check_tallies(samples: Any, counts: Any) -> None:
    """Keep the index of a Series of counts from being ignored in silence."""
    usage = "pass its index as the samples, and the Series as counts"
    if counts is None and is_tally(samples) and _has_own_index(samples):
        warn(f"the samples are a Series named {samples.name!r}; if it tallies values, {usage}")
    is_sequence = hasattr(samples, "__len__") and getattr(samples, "ndim", None) != 0
    if not (is_sequence and _has_own_index(counts)):
        return
    if hasattr(samples, "iloc") and samples.index.equals(counts.index):
        return
    order, keys = (list(map(key_of, values_in(each))) for each in (counts.index, samples))
    with suppress(TypeError):  # Samples that are not hashable are no labels.
        if order != keys and set(order) == set(keys):
            doubt = (
                f"counts has the samples in its index, but in another order; {usage}, "
                "or pass counts.to_numpy() to pair them by position"
            )
            # A column of a sorted frame has a name of its own, and its old row numbers.
            is_column = counts.name is not None and counts.index.name is None
            if is_tally(counts) or not is_column or set(order) != set(range(len(order))):
                raise InputError(doubt)
            warn(f"paired samples and counts by position, though {doubt}")


def _has_own_index(given: Any) -> bool:
    """Say whether it is a Series whose index is not the one that pandas gives by default."""
    if not (hasattr(given, "iloc") and given.ndim == 1):
        return False
    index = given.index
    is_range = type(index).__name__ == "RangeIndex"
    return not (is_range and (index.start, index.step, index.name) == (0, 1, None))


def warn(message: str) -> None:
    """Warn at the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("hyposel_ref."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def as_written(sample: Sample, *, for_points: bool = False) -> Sample:
    """Return the values as doubles, each in its place, unless that would confuse them.

    ``for_points`` says that they may meet a law that gives mass to single numbers.
    """
    doubles = as_doubles(sample.values, sample.counts, warn)
    if for_points:
        require_unmoved(sample.values, sample.counts)
    return Sample(doubles, sample.counts)


def require_numbers(sample: Sample) -> None:
    """Refuse observations that are not single real numbers."""
    if sample.values.ndim != 1:
        raise InputError(f"samples must be one column, not of shape {sample.values.shape}")
    if sample.values.dtype.kind not in "iuf":
        text = next((v for v in sample.values.tolist() if not is_number(v)), sample.values[0])
        raise InputError(f"samples must be numbers; found {text!r}")


def as_counts(counts: Any, length: int) -> Array:
    """Validate how often each of so many samples occurred."""
    array = as_array(counts, "counts")
    if array.dtype == object and all(map(is_number, array.flat)):
        array = as_doubles(array, np.zeros(len(array)), lambda _: None)
    if array.shape != (length,) or array.dtype.kind not in "iuf":
        raise InputError(f"counts must be {length} numbers, one for each sample")
    wrong = np.flatnonzero(~np.isfinite(array) | (array < 0) | (array != np.floor(array)))
    if wrong.size:
        raise InputError(f"count {wrong[0]} is {array[wrong[0]]}, not a whole number of 0 or more")
    if array.sum(dtype=float) >= MAX_OBSERVATIONS:
        raise InputError(f"the counts must add up to less than {MAX_OBSERVATIONS:,}")
    return array.astype(np.int64)
