"""Run ``sliding-quantile``, if its slots fit in memory."""

import math
import os
import sys
from bisect import bisect_right
from contextlib import suppress
from pathlib import Path

from hyposel_ref.algorithms.best_first import best_first
from hyposel_ref.algorithms.sliding_quantile import pivot_rank, select_by_sliding, slot_count
from hyposel_ref.errors import InputError
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.numeric import Rng
from hyposel_ref.problem import Problem

# The slots may take this share of the memory. The rest is for the candidates and all else.
MEMORY_SHARE = 0.75
# The memory of a system that does not tell it.
ASSUMED_MEMORY = 8 * 10**9
CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
# The bytes of one entry. A fraction is three objects and a pointer, and more if it is long.
FLOAT_BYTES, FRACTION_BYTES = 8, 128


def memory() -> int:
    """Return the bytes of the machine, or those of the container or the process if they are fewer."""
    if sys.platform == "win32":
        return ASSUMED_MEMORY
    import resource

    limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    for path in CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text(encoding="ascii")))
    return min((limit for limit in limits if limit > 0), default=ASSUMED_MEMORY)


def entries_kept(n: int, risk: float) -> int:
    """Return how many semi-distances the slots hold. With n ≤ m there are no slots."""
    slots = slot_count(n, risk)
    return n * slots if slots < n else 0


def check_memory(problem: Problem, setting: Setting) -> None:
    """Refuse a run whose slots would not fit, and say which n and which delta would."""
    n, risk = problem.n, setting.risk
    if n == 1 or not (needed := entries_kept(n, risk)):
        return
    is_exact = problem.is_finite and problem.oracle.dtype is object
    each = FRACTION_BYTES if is_exact else FLOAT_BYTES
    room = int(MEMORY_SHARE * memory()) // each
    if needed <= room:
        return
    fewer = bisect_right(range(2, n), room, key=lambda k: entries_kept(k, risk)) + 1
    remedies = [f"at most {fewer:,} candidates"]
    # One slot is to spare, against rounding.
    least = setting.delta / risk * (pivot_rank(n) - 1) / max(1, room // n - 1)
    unit = 10.0 ** (math.floor(math.log10(least)) - 1)
    if (delta := math.ceil(least / unit) * unit) < 1:
        remedies.append(f"a delta of {delta:.2g} or more")
    raise InputError(
        f"sliding-quantile would keep {needed:,} numbers in {needed * each / 1e9:.3g} GB, and "
        f"there is room for {room * each / 1e9:.3g} GB; use {', '.join(remedies)}, or first-proof"
    )


def run_sliding_quantile(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    if entries_kept(problem.n, setting.risk):
        return Outcome(select_by_sliding(problem.oracle, setting.risk, rng))
    # The spec scans all pairs here. This is the same answer, from no more queries.
    found = best_first(problem.oracle)
    return Outcome(found.winner, least=found.max_semi_distance)
