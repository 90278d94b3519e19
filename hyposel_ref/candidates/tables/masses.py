"""Turn what a caller passed into an array of masses, and check it."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from numbers import Rational
from typing import Any, NoReturn

import numpy as np

from hyposel_ref.candidates.base import describe
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array, Indices

# How far a row may miss 1. The float64 limit admits rows that were once float32.
SUM_TOLERANCE = {"float64": 1e-6, "float32": 1e-5, "object": 0}


def as_masses(given: Any, what: str = "candidates") -> Array:
    """Return a 2-D array of float32, float64 or Fractions, without a copy where possible."""
    try:
        array = np.asarray(given)
    except ValueError as error:
        lengths = [np.size(row) for row in given]
        row = next((i for i, length in enumerate(lengths) if length != lengths[0]), 0)
        raise InputError(
            f"{what}: row {row} has {lengths[row]} masses where row 0 has {lengths[0]}"
        ) from error
    if not array.size:
        raise InputError(f"there are no {what}")
    if array.ndim != 2:
        raise InputError(f"{what} must be an n × d table of masses, not of shape {array.shape}")
    if array.dtype == object and all(isinstance(mass, Rational) for mass in array.flat):
        exact = [Fraction(int(mass.numerator), int(mass.denominator)) for mass in array.flat]
        return np.array(exact, dtype=object).reshape(array.shape)
    if array.dtype in (np.float32, np.float64):
        return array
    if array.dtype.kind not in "biuf":
        for (row, column), mass in np.ndenumerate(np.asarray(given, dtype=object)):
            if isinstance(mass, str | bytes | complex) or not hasattr(mass, "__float__"):
                raise InputError(f"{what}: row {row} has {mass!r} at outcome {column}, no number")
    return array.astype(np.float64)


def row_sums(masses: Array, *, compiled: bool) -> Array:
    """Return the sum of each row, or NaN for a row with a negative entry."""
    if compiled:
        from hyposel_ref.kernels import dense, threads

        sums = np.empty(len(masses))
        threads.in_blocks(partial(dense.row_sums, masses, sums), *masses.shape)
        return sums
    with np.errstate(invalid="ignore", over="ignore"):
        totals = masses.sum(axis=1, dtype=object if masses.dtype == object else np.float64)
    return np.where((masses < 0).any(axis=1), np.nan, totals)


def wrong_rows(sums: Array, dtype: np.dtype[Any]) -> tuple[Array, Indices]:
    """Return how far each row misses 1, and the rows that are no probability vectors."""
    drift = np.abs(sums - 1)
    with np.errstate(invalid="ignore"):
        return drift, np.flatnonzero(~(drift <= SUM_TOLERANCE[dtype.name]))


def check_rows(
    sums: Array, row: Callable[[int], Array], dtype: np.dtype[Any], names: list[str] | None
) -> float:
    """Return how far any row misses 1, or refuse the first that is no probability vector."""
    drift, wrong = wrong_rows(sums, dtype)
    if wrong.size:
        first, hint = int(wrong[0]), ""
        masses = row(first)
        if abs(sums.sum() - len(masses)) < 1e-6 and len(masses) != len(sums):
            hint = "; if the candidates are the columns, transpose the table"
        refuse_row(first, masses, names, hint)
    return float(drift.max())


def refuse_row(index: int, masses: Array, names: list[str] | None, hint: str = "") -> NoReturn:
    """Say why this row is no probability vector."""
    broken = np.flatnonzero(~((masses >= 0) & (masses < np.inf)))
    if broken.size:
        raise InputError(
            f"{describe(index, names)} has the mass {masses[broken[0]]} at outcome {broken[0]}; "
            "masses must be finite and not negative"
        )
    with np.errstate(over="ignore"):
        raise InputError(f"{describe(index, names)} sums to {masses.sum()}, not 1{hint}")
