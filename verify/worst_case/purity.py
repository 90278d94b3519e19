"""Notice a rule whose answer depends on more than the values of its arguments.

Paths are followed one run at a time, so coins, clocks or a memory of earlier calls could hide one.
This catches what is written in good faith. It is no defence against code that is meant to deceive.
"""

import dis
import pickle
import random
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from itertools import pairwise
from types import CodeType, FrameType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from verify.worst_case.rules import LIBRARIES
from verify.worst_case.unknowns import Unfollowable, Unknown

COINS = "tosses coins. Return the chance of each candidate as its weight instead"
OUTSIDE = {"time", "datetime", "posix", "io", "_io", "_socket"}
# Importing and warning read files, which does not affect the answer.
HARMLESS = ("importlib", "_frozen_importlib", "zipimport", "linecache", "warnings")


@contextmanager
def watching(refuse: Callable[[str], None]) -> Iterator[None]:
    """Call ``refuse`` if the code inside draws a random number, or reads a clock or a file."""

    def watch(frame: FrameType, event: str, called: Any) -> None:
        if event != "c_call":
            return
        owner = called.__self__
        module = called.__module__ or (owner if isinstance(owner, type) else type(owner)).__module__
        if isinstance(owner, random.Random) or called.__name__ in ("urandom", "getrandom"):
            refuse(COINS)
        if module in OUTSIDE and not frame.f_globals.get("__name__", "").startswith(HARMLESS):
            refuse(f"calls {called.__name__}, so its answer may depend on more than its arguments")

    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(None)


class State:
    """All that a function can reach by name in the user's own code, and NumPy's global generator."""

    def __init__(self, function: Any) -> None:
        self.function = function
        self.coins, self.values = _coins(), dict(_reached(function, "the rule", set(), ()))

    def require_unchanged(self) -> None:
        if _coins() != self.coins:
            raise Unfollowable(COINS)
        now = dict(_reached(self.function, "the rule", set(), ()))
        for name in [*now, *self.values]:
            if now.get(name) != self.values.get(name):
                raise Unfollowable(
                    f"keeps state between calls, or draws from a generator: {name} changes"
                )


def _coins() -> Any:
    _, key, *rest = np.random.get_state()
    return key.tobytes(), rest  # type: ignore[attr-defined]


def _reached(
    value: Any, name: str, seen: set[Any], used: tuple[str, ...]
) -> Iterator[tuple[str, Any]]:
    """Yield each place with a copy of what it holds. ``used`` are the names in the nearest code."""
    if isinstance(value, Unknown):
        yield name, id(value)
    elif isinstance(value, int | float | str | bytes | None):
        yield name, repr(value)
    elif (visit := (id(value), used if isinstance(value, ModuleType) else ())) not in seen:
        seen.add(visit)
        if isinstance(value, FunctionType) and _is_own(value):
            used = _names(value.__code__)
        parts = dict(_parts(value, name, used))
        yield name, len(parts) if parts else _contents(value, name)
        for place, part in parts.items():
            yield from _reached(part, place, seen, used)


def _parts(value: Any, name: str, used: tuple[str, ...]) -> Iterator[tuple[str, Any]]:
    if isinstance(value, FunctionType):
        for free, cell in zip(value.__code__.co_freevars, value.__closure__ or (), strict=True):
            with suppress(ValueError):  # The cell is empty.
                yield f"{free} of {name}", cell.cell_contents
        if _is_own(value):
            yield from ((f"{each} in {name}", value.__globals__.get(each)) for each in used)
            imported = (sys.modules[each] for each in used if each in sys.modules)
            yield from ((f"the module {each.__name__}", each) for each in imported if _is_own(each))
            yield f"the defaults of {name}", value.__defaults__
            yield f"the keyword defaults of {name}", value.__kwdefaults__
    elif isinstance(value, MethodType):
        yield from ((name + ".__func__", value.__func__), (name + ".__self__", value.__self__))
    elif isinstance(value, partial):
        yield from (
            (f"{name}.{each}", getattr(value, each)) for each in ("func", "args", "keywords")
        )
    elif isinstance(value, property):
        yield f"{name}.fget", value.fget
    elif isinstance(value, dict):
        for place, (key, item) in enumerate(value.items()):
            yield from ((f"key {place} of {name}", key), (f"item {place} of {name}", item))
    elif isinstance(value, list | tuple | set | frozenset):
        yield from ((f"item {place} of {name}", item) for place, item in enumerate(value))
    if isinstance(value, ModuleType):
        yield from ((f"{name}.{each}", vars(value).get(each)) for each in used if _is_own(value))
    elif isinstance(value, type):
        for owner in filter(_is_own, value.__mro__):
            members = vars(owner).items()
            yield from ((f"{owner.__name__}.{k}", v) for k, v in members if k != "__slotnames__")
    elif callable(value) or _is_own(type(value)):
        slots = getattr(type(value), "__slots__", ())
        held = getattr(value, "__dict__", {}) | {each: getattr(value, each, None) for each in slots}
        yield from ((f"{name}.{each}", part) for each, part in held.items())
        yield from (
            (f"{name}.{each}", getattr(value, each, None)) for each in ("__self__", "__func__")
        )
        yield f"the class of {name}", type(value)


def _contents(value: Any, name: str) -> Any:
    """Copy a library's object, such as an array, a counter or a generator of random numbers."""
    if not isinstance(value, ModuleType | type):
        with suppress(Exception):
            return pickle.dumps(value)
    if isinstance(value, Iterator):
        raise Unfollowable(f"keeps state between calls: {name} is an iterator")
    return id(value)


def _is_own(value: Any) -> bool:
    if isinstance(value, FunctionType):
        return not value.__code__.co_filename.startswith(LIBRARIES)
    module = value if isinstance(value, ModuleType) else sys.modules.get(value.__module__)
    if module is None or module.__name__ == "__main__":
        return True
    return not (getattr(module, "__file__", None) or "<frozen").startswith(LIBRARIES)


@cache
def _names(code: CodeType) -> tuple[str, ...]:
    """Return the names that some code uses. Refuse what would tell an unknown from a Fraction."""
    for before, step in pairwise(dis.get_instructions(code)):
        asks_type = step.opname == "LOAD_GLOBAL" and step.argval in ("type", "id")
        if asks_type or (step.opname == "IS_OP" and before.opname != "LOAD_CONST"):
            what = f"{step.argval}()" if asks_type else '"is"'
            raise Unfollowable(f"uses {what} in {code.co_name}, which looks past a number's value")
    inner = (_names(each) for each in code.co_consts if isinstance(each, CodeType))
    return tuple(dict.fromkeys(sum(inner, code.co_names)))
