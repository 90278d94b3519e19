"""Observations, validated and tallied. Counts are never expanded."""

import sys
import warnings
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array, Indices, Rng

# Past this, a float no longer holds every count.
MAX_OBSERVATIONS = 2**53
# NumPy draws without replacement only from fewer.
MAX_EXACT_SPLIT = 10**9
# More distinct values than this are no rounded decimals, and are slow to print.
MAX_RESPELLED = 10**6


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
    if values.dtype.kind == "f" and values.size:
        points = values.reshape(len(values), -1)
        infinite = np.flatnonzero(np.isinf(points).any(axis=1))
        if infinite.size:
            raise InputError(f"sample {infinite[0]} is {values[infinite[0]]}, which is not finite")
        present = ~np.isnan(points).any(axis=1)
        if not present.all():
            skipped = (~present).sum() if weights is None else weights[~present].sum()
            warn(f"skipped {skipped} missing samples")
            values, weights = values[present], None if weights is None else weights[present]
    if not values.size or (weights is not None and not weights.any()):
        raise InputError("there are no samples")
    if values.ndim == 1 and values.dtype.kind in "iuf":
        return tally(values, weights)
    weights = np.ones(len(values), np.int64) if weights is None else weights
    return Sample(values, weights).recounted(weights)


def check_tallies(samples: Any, counts: Any) -> None:
    """Keep the index of pandas' ``value_counts`` from being ignored in silence."""

    def labels(given: Any) -> list[Any]:
        is_series = hasattr(given, "iloc") and given.ndim == 1
        return list(given.index) if is_series and type(given.index).__name__ != "RangeIndex" else []

    usage = "pass its index as the samples, and the Series as counts"
    is_tally = getattr(samples, "name", None) in ("count", "proportion")
    if counts is None and is_tally and labels(samples):
        warn(f"the samples are a Series named {samples.name!r}; if it tallies values, {usage}")
    order = labels(counts)
    if order and order != labels(samples) and hasattr(samples, "__len__") and np.ndim(samples) == 1:
        with suppress(TypeError):  # Samples that are not hashable are no labels.
            if set(order) == set(samples) and order != list(samples):
                raise InputError(
                    f"counts has the samples in its index, but in another order; {usage}, "
                    "or pass counts.to_numpy() to pair them by position"
                )


def warn(message: str) -> None:
    """Warn at the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("hyposel_ref."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def is_narrow(dtype: np.dtype[Any]) -> bool:
    """Say whether these are floats with fewer digits than a double."""
    return dtype.kind == "f" and dtype.itemsize < 8


def as_written(sample: Sample) -> Sample:
    """Return the values as doubles; single precision stands for its shortest decimals."""
    values = sample.values
    if is_narrow(values.dtype) and len(values) <= MAX_RESPELLED:
        values = values.astype(str)
    return Sample(values.astype(float), sample.counts)


def require_numbers(sample: Sample) -> None:
    """Refuse observations that are not single real numbers."""
    if sample.values.ndim != 1:
        raise InputError(f"samples must be one column, not of shape {sample.values.shape}")
    if sample.values.dtype.kind not in "iuf":
        text = next((v for v in sample.values.tolist() if not _is_number(v)), sample.values[0])
        raise InputError(f"samples must be numbers; found {text!r}")


def _is_number(value: Any) -> bool:
    return not isinstance(value, str | bytes | complex) and hasattr(value, "__float__")


def as_array(given: Any, what: str) -> Array:
    """Return a caller's sequence as an array: of numbers, with NaN if missing, where it can be."""
    if np.ma.isMaskedArray(given):
        given = np.ma.filled(given if given.dtype.kind == "f" else given.astype(float), np.nan)
    try:
        array = np.asarray(list(given) if hasattr(given, "__next__") else given)
    except ValueError as error:
        raise InputError(f"{what} have differing shapes") from error
    if array.ndim == 0:
        raise InputError(f"{what} must be a sequence, not {type(given).__name__}")
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.dtype.kind == "O":
        # pandas marks a missing value with its own type, and is not imported here.
        flat = [np.nan if type(v).__name__ in ("NoneType", "NAType") else v for v in array.flat]
        if all(map(_is_number, flat)):
            single = {type(v) for v in flat if v == v} == {np.float32}
            return np.array(flat, dtype=np.float32 if single else float).reshape(array.shape)
    return array.astype(np.int64) if array.dtype.kind == "b" else array


def as_counts(counts: Any, length: int) -> Array:
    """Validate how often each of so many samples occurred."""
    array = as_array(counts, "counts")
    if array.shape != (length,) or array.dtype.kind not in "iuf":
        raise InputError(f"counts must be {length} numbers, one for each sample")
    wrong = np.flatnonzero(~np.isfinite(array) | (array < 0) | (array != np.floor(array)))
    if wrong.size:
        raise InputError(f"count {wrong[0]} is {array[wrong[0]]}, not a whole number of 0 or more")
    if array.sum(dtype=float) >= MAX_OBSERVATIONS:
        raise InputError(f"the counts must add up to less than {MAX_OBSERVATIONS:,}")
    return array.astype(np.int64)
