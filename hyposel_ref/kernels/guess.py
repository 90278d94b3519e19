"""A first guess for the search, from a few entries of each row."""

import math

import numpy as np

from hyposel_ref.kernels.jit import borrowing_kernel, unordered_kernel
from hyposel_ref.kernels.threads import in_blocks
from hyposel_ref.numeric import Array, Indices

# So many rows are compared in full.
FINALISTS = 32
# The sieve reads at most this many entries for each row of the table.
BUDGET = 4
# Rows are sieved in parts of this size, so the guess is the same on any number of threads.
PART = 2**14
# A read from a column takes as long as so many from a row.
READ_COST = 8


def nearest_row(table: Array, target: Array, columns: Indices) -> int:
    """Return the best of the rows that the sieve leaves of each part."""

    def sieve_parts(start: int, stop: int) -> list[int]:
        firsts = range(start * PART, stop * PART, PART)
        return [first + _sieve(table[first : first + PART], target, columns) for first in firsts]

    if len(table) <= PART:
        return _sieve(table, target, columns)
    found = in_blocks(sieve_parts, math.ceil(len(table) / PART), PART * BUDGET * READ_COST)
    leaders = [row for block in found for row in block]
    return leaders[_sieve(table[leaders], target, columns)]


@unordered_kernel
def _sieve(table: Array, target: Array, columns: Indices) -> int:
    """Sieve the rows by their Hellinger distance on one of these columns after another.

    Each column drops the rows that are worse than the mean so far.
    """
    rows, misfits = np.arange(len(table)), np.zeros(len(table))
    live, budget = len(table), BUDGET * len(table)
    for x in columns:
        if not FINALISTS < live <= budget:
            break
        budget -= live
        _add_column(table, x, math.sqrt(target[x]), rows, misfits, live)
        mean, kept = misfits[:live].mean() * (1 + 1e-9), 0
        for at in range(live):
            rows[kept], misfits[kept] = rows[at], misfits[at]
            kept += misfits[at] <= mean
        live = max(kept, 1)
    live, misfits[:FINALISTS] = min(live, FINALISTS), 0
    for x in columns:
        _add_column(table, x, math.sqrt(target[x]), rows, misfits, live)
    return int(rows[misfits[:live].argmin()])


@borrowing_kernel
def _add_column(
    table: Array, x: int, root: float, rows: Indices, misfits: Array, live: int
) -> None:
    for at in range(live):
        misfits[at] += (math.sqrt(table[rows[at], x]) - root) ** 2
