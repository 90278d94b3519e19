"""How kernels are compiled."""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.compiler_lock import global_compiler_lock

Function = TypeVar("Function", bound=Callable[..., Any])

# A fork waits for a compilation to end. Otherwise the child would inherit a lock with no owner.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=global_compiler_lock.acquire,
        after_in_parent=global_compiler_lock.release,
        after_in_child=global_compiler_lock.release,
    )


class _OptionalCache(FunctionCache):  # type: ignore[misc]
    """Numba's cache on disk, whose failures cost only a compilation."""

    def load_overload(self, *arguments: Any) -> Any:
        return self._attempt(super().load_overload, *arguments)

    def save_overload(self, *arguments: Any) -> None:
        self._attempt(super().save_overload, *arguments)

    def _attempt(self, step: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return step(*arguments)
        except Exception:  # Unpickling a damaged file can raise anything.
            # An empty index names no damaged file, and lets the next save succeed.
            with suppress(OSError):
                self.flush()
            return None


def kernel(function: Function, **options: Any) -> Function:
    """Compile on first use, to run without the interpreter lock; cache wherever one may write."""
    compiled = numba.njit(function, nogil=True, **options)
    with suppress(OSError, RuntimeError):  # No folder for a cache is writable.
        compiled._cache = _OptionalCache(function)  # As ``cache=True`` does with Numba's own class.
    return cast(Function, compiled)


def borrowing_kernel(function: Function) -> Function:
    """Like ``kernel``, for code that makes no array: threads then share no reference counts."""
    return kernel(function, _nrt=False, forceinline=True)


def unordered_kernel(function: Function) -> Function:
    """Like ``kernel``, but let the compiler reorder sums of floats to vectorise them."""
    return kernel(function, fastmath={"reassoc"})
