"""When two values are the same outcome, and when a double may stand for one.

Whole numbers and times are what they are, to the last digit. A float is also the shortest decimal
that reads back as it, in its own precision, and a double is the simple fraction that rounds to it.
The container makes no difference.
"""

import datetime
import math
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array

# Up to here, every whole number is a double.
MAX_WHOLE = 2**53
# More distinct values than this are no rounded decimals, and are slow to print.
MAX_RESPELLED = 10**6
# Rounding may confuse this share of the samples, and two more, before it is refused.
MAX_CONFUSED = 0.01
# How NumPy, pandas, Polars and Arrow name the types of narrow floats.
NARROW_NAMES = {np.float16: r"float16|halffloat", np.float32: r"float32|\bfloat\b"}
REMEDY = "subtract an offset from the data, and from any candidates, while they are still exact"


@dataclass(frozen=True)
class FineTime:
    """A time or a duration, and the nanoseconds that Python's own types would drop from it."""

    coarse: Any
    nanoseconds: int

    def __repr__(self) -> str:
        return f"{self.coarse} + {self.nanoseconds} ns"


def is_narrow(dtype: np.dtype[Any]) -> bool:
    """Say whether these are floats with fewer digits than a double."""
    return dtype.kind == "f" and dtype.itemsize < 8


def is_number(value: Any) -> bool:
    """Say whether it is one real number, of whatever type."""
    others = str | bytes | complex | np.datetime64 | np.timedelta64
    return not isinstance(value, others) and hasattr(value, "__float__")


def key_of(value: Any, *, widened: bool = False) -> Any:
    """Return one value for all spellings of an outcome, and None for all kinds of missing value.

    With ``widened``, a narrow float gives its exact value, as it does once it is cast to a double.
    """
    if type(value) in (str, int) or (type(value) is float and value == value):
        return value
    if type(value).__name__ in ("NAType", "MaskedConstant"):
        return None
    if isinstance(value, np.ndarray) and not value.ndim:
        return key_of(value[()], widened=widened)
    if isinstance(value, tuple | list | np.ndarray | np.void):
        keys = tuple(key_of(part, widened=widened) for part in value)  # type: ignore[union-attr]
        # The counts of a frame with one column are labelled by tuples of one.
        return keys[0] if len(keys) == 1 else keys
    if hasattr(value, "as_py"):  # A scalar of Arrow.
        return key_of(_narrowed(value.as_py(), _narrow_type(value)), widened=widened)
    if value.is_nan() if isinstance(value, Decimal) else value != value:
        return None
    if isinstance(value, datetime.date | datetime.timedelta | np.datetime64 | np.timedelta64):
        return _time_key(value)
    if isinstance(value, np.floating):
        if is_narrow(value.dtype):
            return float(value if widened else str(value))
        return float(value) if float(value) == value else _exact_key(Decimal(str(value)))
    if isinstance(value, Decimal | Fraction):
        return _exact_key(value)
    return value.item() if isinstance(value, np.generic) else value


def _exact_key(value: Decimal | Fraction) -> Any:
    """Return the integer or the double that a number spells, or else the number."""
    double = nearest_double(value)
    if math.isinf(double) or not double:
        return double if double == value else value
    exact = Fraction(value)
    if exact.denominator == 1:
        return exact.numerator
    # No two fractions that are this simple round to one double.
    is_simple = isinstance(value, Fraction) and exact.denominator < math.ulp(double) ** -0.5
    is_shortest = Decimal(repr(double)) == value
    return double if (is_simple or is_shortest) and not double.is_integer() else exact


def nearest_double(value: Any) -> float:
    """Round a number of any size."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _time_key(value: Any) -> Any:
    if isinstance(value, np.datetime64 | np.timedelta64):
        coarse = value.astype(f"{value.dtype.kind}8[us]")
        if isinstance(coarse.item(), int):  # Past the years that Python knows.
            return coarse
        is_fine = np.datetime_data(value.dtype)[0] in ("ns", "ps", "fs", "as")
        rest = (value - coarse) / np.timedelta64(1, "ns") if is_fine else 0
        return _with_nanoseconds(coarse.item(), rest)
    if type(value) is datetime.date:
        return datetime.datetime.combine(value, datetime.time())
    if rest := getattr(value, "nanosecond", 0):  # From pandas, like the next.
        return FineTime(value.to_pydatetime(warn=False), rest)
    if rest := getattr(value, "nanoseconds", 0):
        return FineTime(datetime.timedelta(microseconds=value.value // 1000), rest)
    return value


def _with_nanoseconds(coarse: Any, rest: Any) -> Any:
    return FineTime(coarse, int(rest) if rest % 1 == 0 else rest) if rest else coarse


def number_in(text: str) -> Any:
    """Return the outcome that a decimal text stands for. ``float`` must accept the text.

    That is a float if the text is some print of one, such as 0.1, 0.10000000000000001 or 1.7e18.
    Otherwise it is an int or a Fraction, with every digit kept. So is a long whole number that
    has no exponent.
    """
    double = float(text)
    if (len(text) <= 15 and abs(double) < MAX_WHOLE) or not math.isfinite(double) or not double:
        return double
    written = Decimal(text)
    if "e" not in text.lower() and written == written.to_integral_value():
        return int(written)
    printed = Context(prec=len(written.as_tuple().digits)).create_decimal(double)
    is_print = written in (printed, Decimal(repr(double)))
    return double if is_print else _exact_key(written)


def is_frame(given: Any) -> bool:
    """Say whether it is a DataFrame of pandas or Polars, without importing either."""
    return hasattr(given, "columns") and hasattr(given, "to_numpy")


def columns_of(frame: Any) -> list[Any]:
    """Return the columns of a DataFrame or a table of Arrow, each with its own type."""
    if hasattr(frame, "iloc"):
        return [column for _, column in frame.items()]
    return list(frame.columns if hasattr(frame, "column_names") else frame)


def values_in(given: Any) -> list[Any]:
    """List the values of a sequence, or the rows of a frame, with all their digits and no more."""
    if is_frame(given) or hasattr(given, "column_names"):
        return list(zip(*map(values_in, columns_of(given)), strict=True))
    if hasattr(given, "levels"):  # A MultiIndex of pandas.
        levels = map(given.get_level_values, range(given.nlevels))
        return list(zip(*map(values_in, levels), strict=True))
    if isinstance(given, np.ndarray):
        return list(np.asarray(given) if isinstance(given, np.matrix) else given)
    if hasattr(given, "to_physical") and getattr(given.dtype, "time_unit", None) == "ns":
        # Polars drops the nanoseconds from the values that it yields.
        ticks = given.to_physical()
        coarse = (ticks - ticks % 1000).cast(given.dtype)
        return list(map(_with_nanoseconds, coarse, ticks % 1000))
    if hasattr(given, "to_pylist"):
        values = given.to_pylist()
    elif hasattr(given, "to_physical"):
        values = given.to_list()
    else:
        values = list(given)
    kind = _narrow_type(given)
    return list(_narrowed(values, kind))


def _narrow_type(given: Any) -> type | None:
    """Return the type of a container's floats, if narrow. Most containers yield them as doubles."""
    dtype = getattr(given, "dtype", getattr(given, "type", ""))
    name = str(getattr(getattr(dtype, "categories", None), "dtype", dtype)).lower()
    if getattr(given, "typecode", None) == "f":
        return np.float32
    return next((kind for kind, names in NARROW_NAMES.items() if re.search(names, name)), None)


def _narrowed(value: Any, kind: type | None) -> Any:
    if kind and isinstance(value, list):
        return [_narrowed(part, kind) for part in value]
    return kind(value) if kind and isinstance(value, float) else value


def as_array(given: Any, what: str) -> Array:
    """Return a caller's sequence as an array, with nothing rounded. A missing number is NaN.

    Numbers that no type of NumPy holds stay objects.
    """
    given = list(given) if hasattr(given, "__next__") else given
    if is_frame(given) and len(given.columns) == 1:
        (given,) = columns_of(given)
    if np.ma.isMaskedArray(given):
        given = _with_gaps(given)
    try:
        array = np.asarray(given)
    except ValueError as error:
        raise InputError(f"{what} have differing shapes") from error
    if array.ndim == 0:
        raise InputError(f"{what} must be a sequence, not {type(given).__name__}")
    if array is not given and array.dtype.kind == "f" and _may_be_changed(given, array):
        array = np.array(values_in(given), object).reshape(array.shape)
    if array.dtype.kind == "O":
        numbers = exact_numbers(_narrowed(list(array.flat), _narrow_type(given)))
        array = array if numbers is None else numbers.reshape(array.shape)
    elif array.dtype.kind == "f" and (kind := _narrow_type(given)):
        array = array.astype(kind, copy=False)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    return array.astype(np.int64) if array.dtype.kind == "b" else array


def _with_gaps(masked: Any) -> Array:
    """Return a plain array, with NaN for what is masked."""
    data = masked.data
    if data.dtype.kind in "iu" and _is_large(data):
        data = data.astype(object)
    elif data.dtype.kind not in "fO":
        try:
            data = data.astype(float)
        except (TypeError, ValueError):
            data = data.astype(object)
    return np.where(masked.mask, np.nan, data)


def _is_large(numbers: Array) -> bool:
    """Say whether any is past the whole numbers that doubles all hold."""
    limit: Any = np.float64(MAX_WHOLE) if numbers.dtype.kind == "f" else MAX_WHOLE
    return bool((numbers >= limit).any() or (numbers <= -limit).any())


def _may_be_changed(given: Any, floats: Array) -> bool:
    """Say whether NumPy may have rounded integers, or widened narrow floats, to get one type."""
    if isinstance(given, list | tuple) and floats.ndim == 1:
        kinds = set(map(type, given))
        if len(kinds) > 1 and kinds & NARROW_NAMES.keys():
            return True
        return not kinds <= {float, np.float64} and _is_large(floats)
    return getattr(getattr(given, "dtype", None), "kind", "") != "f" and _is_large(floats)


def exact_numbers(values: list[Any]) -> Array | None:
    """Return numbers in the plainest type that holds them all, or None if any is no number."""
    types = set(map(type, values))
    if types & {str, tuple, list}:
        return None
    with suppress(OverflowError):  # The usual case, at the speed of NumPy.
        if types <= {float, int, type(None)} and not _is_large(plain := np.array(values, float)):
            return plain
    keys = list(map(key_of, values))
    if not all(key is None or is_number(key) for key in keys):
        return None
    kinds = {type(value) for value, key in zip(values, keys, strict=True) if key is not None}
    numbers = [math.nan if key is None else key for key in keys]
    if len(kinds) == 1 and kinds <= NARROW_NAMES.keys():
        return np.array(numbers, kinds.pop())
    if not any(isinstance(n, Rational | Decimal) and nearest_double(n) != n for n in numbers):
        return np.array(numbers, float)
    if all(isinstance(n, int) or (isinstance(n, float) and n.is_integer()) for n in numbers):
        for kind in np.int64, np.uint64:
            with suppress(OverflowError):
                return np.array(list(map(int, numbers)), kind)
    return np.array(numbers, object)


def as_doubles(values: Array, counts: Array, note: Callable[[str], None]) -> Array:
    """Return a double for each of these numbers, which were seen so often and are not missing.

    If different numbers become one double, that is noted, or refused if it holds many samples.
    """
    if is_narrow(values.dtype):
        return (values.astype(str) if len(values) <= MAX_RESPELLED else values).astype(float)
    if values.dtype == float or (values.dtype.kind in "iu" and not _is_large(values)):
        return values.astype(float)
    distinct, places = np.unique(values, return_inverse=True)
    with np.errstate(over="ignore"):
        is_exact = values.dtype == object
        doubles = (
            np.array(list(map(nearest_double, distinct))) if is_exact else distinct.astype(float)
        )
    if np.isinf(doubles).any():
        raise InputError("a sample is infinite, or too large for floating point")
    shared = np.flatnonzero(doubles[1:] == doubles[:-1])
    if shared.size:
        _, groups = np.unique(doubles, return_inverse=True)
        sizes = np.bincount(groups[places], counts)[groups[shared]]
        worst = shared[sizes.argmax()]
        cause = f"the samples {distinct[worst]} and {distinct[worst + 1]} are one number"
        if _are_many(sizes.max(), counts):
            raise InputError(f"{cause} in floating point, which is too coarse for them; {REMEDY}")
        note(f"{cause} in floating point, and count as equal; to keep them apart, {REMEDY}")
    return doubles[places]


def require_unmoved(values: Array, counts: Array) -> None:
    """Refuse distinct numbers if many are whole, recur, and are no spelling of a double.

    A density does not mind such rounding, but a law of points gives its mass to the wrong number.
    """
    if values.dtype.kind == "f" or not _is_large(values):
        return
    recurring = zip(values[counts > 1].tolist(), counts[counts > 1].tolist(), strict=True)
    moved = {value: count for value, count in recurring if is_moved(value)}
    if _are_many(sum(moved.values()), counts):
        value = max(moved, key=moved.__getitem__)
        raise InputError(
            f"the sample {value} would become {nearest_double(value):.0f} in floating point, and get "
            f"the mass of that number; {REMEDY}"
        )


def is_moved(value: Any) -> bool:
    """Say whether it is a whole number that is neither a double nor the shortest print of one."""
    return isinstance(value, int) and value not in (double := float(value), Decimal(repr(double)))


def _are_many(count: float, counts: Array) -> bool:
    return bool(count > MAX_CONFUSED * counts.sum() + 2)
