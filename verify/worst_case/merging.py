"""Maxima, minima and sorting that do not branch on unknowns.

They return the same values as Python's and NumPy's. Without them, each column's maximum would
multiply the number of paths.
"""

import builtins
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Any

import numpy as np

from hyposel_ref.numeric import Real
from verify.worst_case.unknowns import can_merge, larger, smaller

_UFUNCS = {
    np.maximum: np.frompyfunc(larger, 2, 1, identity=None),
    np.minimum: np.frompyfunc(smaller, 2, 1, identity=None),
}


class Merging(np.ndarray):
    """An array of objects whose maxima and minima do not branch. Results stay of this class."""

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        options = {name: _plain(value) for name, value in options.items()}
        if options.get("dtype") is None and all(map(_holds_objects, options.get("out", ()))):
            ufunc = _UFUNCS.get(ufunc, ufunc) if _holds_objects(self) else ufunc
        return self._like(getattr(ufunc, method)(*_plain(inputs), **options))

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        return self._like(super().__array_function__(function, types, args, kwargs))

    def _like(self, value: Any) -> Any:
        is_plain = type(value) is np.ndarray and _holds_objects(value)
        return value.view(type(self)) if is_plain else value

    def argmax(self, axis: Any = None, out: Any = None, **options: Any) -> Any:
        """Branch once for each place, not once for each way in which a scan can reach it."""
        numbers = self.ravel().tolist()
        if axis is not None or out is not None or options or not can_merge(numbers):
            return super().argmax(axis, out, **options)
        top = reduce(larger, numbers)
        return np.intp(next(place for place, number in enumerate(numbers) if number >= top))

    def sort(self, axis: Any = -1, *more: Any, **options: Any) -> None:
        if can_merge(self.ravel().tolist()):
            self[...] = np.apply_along_axis(_ascending, axis, _plain(self))
        else:
            super().sort(axis, *more, **options)


def _holds_objects(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype == object


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    return value.view(np.ndarray) if isinstance(value, Merging) else value


def _ascending(numbers: Any) -> list[Real]:
    done: list[Real] = []
    for number in numbers:
        for place, other in enumerate(done):
            done[place], number = smaller(other, number), larger(other, number)
        done.append(number)
    return done


def _extreme(plain: Callable[..., Any], of_two: Callable[[Real, Real], Real]) -> Callable[..., Any]:
    def merged(*given: Any, **options: Any) -> Any:
        if not given or options.get("key") is not None or (options and len(given) > 1):
            return plain(*given, **options)
        numbers = list(given[0] if len(given) == 1 else given)
        return reduce(of_two, numbers) if can_merge(numbers) else plain(numbers, **options)

    return merged


def _sorted(given: Any, /, *, key: Any = None, reverse: Any = False) -> list[Any]:
    numbers = list(given)
    if key is None and can_merge(numbers):
        return _ascending(numbers)[:: -1 if reverse else 1]
    numbers.sort(key=key, reverse=reverse)
    return numbers


def _print(*given: Any, file: Any = None, **options: Any) -> None:
    """Skip what goes to the terminal. The rule cannot read it back, so it needs no values."""
    if file not in (None, sys.stdout, sys.stderr):
        _PLAIN["print"](*given, file=file, **options)


_PLAIN: dict[str, Any] = {"max": max, "min": min, "sorted": sorted, "print": print}
_MERGED = {
    "max": _extreme(max, larger),
    "min": _extreme(min, smaller),
    "sorted": _sorted,
    "print": _print,
}


@contextmanager
def merging_builtins() -> Iterator[None]:
    """Replace ``max``, ``min``, ``sorted`` and ``print``. Only the search's own process does so."""
    vars(builtins).update(_MERGED)
    try:
        yield
    finally:
        vars(builtins).update(_PLAIN)
