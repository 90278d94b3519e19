"""Run a rule that mixes floats with semi-distances as if nothing were rounded.

Rounding cannot be followed, and would leave no factor finite, since small enough numbers all round
to 0. So a float counts as the fraction that it holds, on unknowns and on Fractions alike.
"""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import numpy as np

from verify.worst_case.merging import Merging
from verify.worst_case.rules import LIBRARIES
from verify.worst_case.unknowns import Rounding, Unfollowable, Unknown, exact


def is_rounding(error: BaseException | None) -> bool:
    """Say whether a rule failed on meeting a float. NumPy's error is for ``floats += fractions``."""
    return isinstance(error, Rounding) or type(error).__name__ == "UFuncTypeError"


def _as_fraction(number: Any) -> Any:
    is_plain = isinstance(number, int | float | np.integer | np.floating | np.bool_)
    return Fraction(exact(number)) if is_plain and math.isfinite(number) else number


def _as_fractions(numbers: Any) -> Any:
    if isinstance(numbers, list | tuple | np.ndarray):
        return np.frompyfunc(_as_fraction, 1, 1)(_NUMPY["array"](numbers, object))
    return _as_fraction(numbers)


class Floats(Merging):
    """Stands for an array of floats. It too keeps one type of number, whatever is stored in it."""

    def __setitem__(self, place: Any, numbers: Any) -> None:
        super().__setitem__(place, _as_fractions(numbers))
        self._like(self)

    def _like(self, value: Any) -> Any:
        held = value.flat if isinstance(value, np.ndarray) else ()
        if any(isinstance(each, float) and math.isnan(each) for each in held):
            # NumPy's maximum of floats passes it on, and that of objects does not.
            raise Unfollowable("has NaN in an array of floats. Use np.inf or -np.inf instead")
        return super()._like(value)


def _as_floats(numbers: Any) -> Floats:
    made = _NUMPY["array"](numbers, object).view(Floats)
    made[...] = made
    return made  # type: ignore[no-any-return]


def _making(name: str) -> Callable[..., Any]:
    """Return NumPy's function, but with ``Floats`` where the rule's own code would get floats."""
    plain = _NUMPY[name]

    def make(*given: Any, **options: Any) -> Any:
        if sys._getframe(1).f_code.co_filename.startswith(LIBRARIES):
            return plain(*given, **options)
        if name in _CONVERTERS and len(given) == 1 and options in _TO_FLOAT:
            is_kept = name == "asarray" and isinstance(given[0], Floats)
            if is_kept or getattr(given[0], "dtype", None) != np.float64:
                return given[0] if is_kept else _as_floats(given[0])
        made = plain(*given, **options)
        is_view = name in _CONVERTERS and (made.base is not None or any(made is x for x in given))
        if made.dtype != np.float64 or is_view:
            return made
        if name.startswith("empty"):
            made.fill(0)  # What it holds may differ from run to run.
        return _as_floats(made)

    return make


def _computing(plain: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def method(self: Any, other: Any) -> Any:
        return plain(self, _as_fraction(other) if isinstance(other, float | np.floating) else other)

    return method


_CONVERTERS = "array", "asarray"
_TO_FLOAT = {"dtype": float}, {"dtype": np.float64}
_FILLERS = "zeros", "ones", "empty", "full"
_NUMPY = {
    name: getattr(np, name)
    for name in (*_CONVERTERS, *_FILLERS, *(f"{each}_like" for each in _FILLERS), "eye")
}
_REPLACED: dict[tuple[Any, str], Any] = {(np, name): _making(name) for name in _NUMPY} | {
    (kind, name): _computing(getattr(kind, name))
    for kind in (Fraction, Unknown)
    for step in ("add", "sub", "mul", "truediv", "pow")
    for name in (f"__{step}__", f"__r{step}__")
    if name != "__rpow__"
}


@contextmanager
def without_rounding() -> Iterator[None]:
    """Change Fractions and NumPy everywhere. Only the search's own process does so."""
    before = {place: getattr(*place) for place in _REPLACED}
    for (owner, name), replaced in _REPLACED.items():
        setattr(owner, name, replaced)
    try:
        yield
    finally:
        for (owner, name), plain in before.items():
            setattr(owner, name, plain)
