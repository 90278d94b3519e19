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
from itertools import pairwise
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


def block_edges(size: int, item_cost: int, threads: int) -> list[int]:
    """Return where to cut ``range(size)``. Blocks are few, since each costs calls in Python."""
    cost = size * item_cost
    blocks = max(1, min(threads, cost // MIN_BLOCK_COST))
    if cost <= blocks * MAX_BLOCK_COST:
        return [*range(0, size, math.ceil(size / blocks) or 1), size]
    # The last blocks shrink, so that no thread waits long for the others.
    edges = [0]
    while left := size - edges[-1]:
        share = min(max(left * item_cost / (threads + 1), MIN_BLOCK_COST), MAX_BLOCK_COST)
        edges.append(edges[-1] + min(left, math.ceil(share / item_cost)))
    return edges


def in_blocks(work: Callable[[int, int], Result], size: int, item_cost: int) -> list[Result]:
    """Call ``work(start, stop)`` on blocks that cover ``range(size)``; return results in order."""
    threads = thread_count()
    blocks = list(pairwise(block_edges(size, item_cost, threads)))
    if len(blocks) <= 1:
        return [work(*block) for block in blocks]
    results: dict[tuple[int, int], futures.Future[Result]] = {
        block: futures.Future() for block in blocks
    }
    waiting, shared = blocks[::-1], [work]

    def drain() -> None:
        while True:
            try:
                block = waiting.pop()
            except IndexError:
                return
            try:
                results[block].set_result(shared[0](*block))
            except Exception as error:
                results[block].set_exception(error)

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
