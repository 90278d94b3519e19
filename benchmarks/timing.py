"""Time one thing against another, in turns, so that both meet the same machine."""

import time
import tracemalloc
from collections.abc import Callable
from statistics import median


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def settled(work: Callable[[], object], repeats: int = 3) -> float:
    """Return the best of a few runs, after a pause in which BLAS threads stop spinning."""
    time.sleep(0.15)
    return min(seconds(work) for _ in range(repeats))


def ratio(work: Callable[[], object], unit: Callable[[], object], turns: int = 3) -> float:
    """Return the median of the ratios of several turns."""
    return median(settled(work) / settled(unit) for _ in range(turns))


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))
