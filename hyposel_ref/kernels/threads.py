"""Run a kernel over a range on all cores.

Numba's own thread pools are unsafe either between threads or across a fork, unless TBB is
installed. So kernels release the interpreter lock and run on ordinary threads.
"""

import math
import os
from collections.abc import Callable
from concurrent import futures
from contextlib import suppress
from functools import cache
from typing import TypeVar

import numba

Result = TypeVar("Result")

# In table entries: less is not worth waking a thread for, and more would delay Ctrl-C.
MIN_BLOCK_COST = 2**18
MAX_BLOCK_COST = 2**22


def thread_count() -> int:
    """Return the number of usable cores, or ``NUMBA_NUM_THREADS`` if that is set."""
    return int(numba.config.NUMBA_NUM_THREADS)


@cache
def _pool() -> futures.Executor:
    # Looked up here, because its import fails once the main thread has ended.
    return futures.ThreadPoolExecutor(thread_count(), "hyposel")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)  # Threads do not survive a fork.


def in_blocks(work: Callable[[int, int], Result], size: int, item_cost: int) -> list[Result]:
    """Call ``work(start, stop)`` on blocks that cover ``range(size)``; return results in order."""
    threads, cost = thread_count(), size * item_cost
    # Equal blocks, one for each thread where the limits allow, since each costs calls in Python.
    blocks = max(min(threads, cost // MIN_BLOCK_COST), math.ceil(cost / MAX_BLOCK_COST))
    if blocks <= 1:
        return [work(0, size)] if size else []
    block = math.ceil(size / blocks)
    results: dict[int, futures.Future[Result]] = {
        start: futures.Future() for start in range(0, size, block)
    }
    waiting, shared = list(results)[::-1], [work]

    def drain() -> None:
        while True:
            try:
                start = waiting.pop()
            except IndexError:
                return
            try:
                results[start].set_result(shared[0](start, min(start + block, size)))
            except Exception as error:
                results[start].set_exception(error)

    try:
        # The pool takes no work once the main thread has ended. This thread then does it all.
        with suppress(RuntimeError):
            for _ in range(min(threads, len(waiting)) - 1):
                _pool().submit(drain)
        drain()
        return [result.result() for result in results.values()]
    finally:
        waiting.clear()
        # On a busy machine ``drain`` may stay in the pool's queue, and must not keep arrays alive.
        shared.clear()
