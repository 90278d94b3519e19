"""The oracle on a Dask array. Blocks of rows stay where they are; pivots and bounds travel."""

import threading
from collections.abc import Callable, Iterator
from typing import Any

import dask
import numpy as np
from dask.base import get_scheduler

from hyposel_ref.kernels import dense
from hyposel_ref.numeric import GRID_OFFSET, Array, Indices
from hyposel_ref.oracles.base import Bounds, Oracle, merge_exchanges

# Pivots come back again and again, so this many entries of fetched rows are kept.
CACHED_ENTRIES = 2**22


def compute(*tasks: Any) -> Any:
    """Like ``dask.compute``, whose default pool takes no work once the main thread has ended."""
    alone = not threading.main_thread().is_alive() and get_scheduler() is None
    return dask.compute(*tasks, scheduler="synchronous" if alone else None)


class Blocks:
    """A Dask array in blocks of whole rows. It counts rounds, and the bytes of arrays that travel.

    Every task is a pure function of its block, so Dask can repeat it after losing a worker.
    """

    def __init__(self, array: Any) -> None:
        self.array = array
        self.starts = np.cumsum([0, *array.chunks[0]])
        self.parts = array.to_delayed().ravel()
        self.rounds = self.bytes_moved = 0

    def run(self, task: Callable[..., Any], calls: dict[int, tuple[Any, ...]]) -> list[Any]:
        """Run ``task(block, first_row, *arguments)`` on these blocks, in one round."""
        delayed = dask.delayed(task)
        results = compute(
            *(delayed(self.parts[b], int(self.starts[b]), *given) for b, given in calls.items())
        )
        self.rounds += 1
        self.bytes_moved += sum(
            getattr(x, "nbytes", 0) for part in (*calls.values(), *results) for x in part
        )
        return list(results)

    def split(self, ascending: Indices) -> Iterator[tuple[int, slice]]:
        """Yield each block that holds some of these rows, with their places."""
        ends = np.searchsorted(ascending, self.starts)
        return ((b, slice(ends[b], ends[b + 1])) for b in np.flatnonzero(np.diff(ends)).tolist())

    def fetch(self, ascending: Indices) -> Array:
        calls = {block: (ascending[places],) for block, places in self.split(ascending)}
        return np.concatenate([rows for (rows,) in self.run(_take, calls)])


class DaskOracle(Oracle):
    """The values of ``PlainOracle``, bit for bit, however the rows are divided."""

    def __init__(self, blocks: Blocks, target: Array) -> None:
        super().__init__(blocks.array.shape[0])
        self.blocks, self.shifted_target = blocks, target + GRID_OFFSET
        self.fetched: dict[int, Array] = {}

    def _rows(self, indices: Indices) -> Array:
        if len(self.fetched) * len(self.shifted_target) > CACHED_ENTRIES:
            self.fetched.clear()
        missing = np.setdiff1d(indices, np.array(list(self.fetched), np.intp))
        if missing.size:
            self.fetched.update(zip(missing.tolist(), self.blocks.fetch(missing), strict=True))
        return np.array([self.fetched[index] for index in indices.tolist()])

    def gaps(self, low: Indices, high: Indices) -> tuple[Array, Array]:
        found = np.zeros((2, len(low)))
        if not len(low):
            return found[0], found[1]
        # Of each pair, the row that more pairs need travels to the block of the other.
        _, ends, uses = np.unique(np.append(low, high), return_inverse=True, return_counts=True)
        low_travels = uses[ends[: len(low)]] >= uses[ends[len(low) :]]
        hosts = np.where(low_travels, high, low)
        order = np.argsort(hosts, kind="stable")
        guests, which = np.unique(np.where(low_travels, low, high)[order], return_inverse=True)
        rows, hosts, low_travels, calls = self._rows(guests), hosts[order], low_travels[order], {}
        for block, places in self.blocks.split(hosts):
            sent, local = np.unique(which[places], return_inverse=True)
            calls[block] = (
                self.shifted_target,
                rows[sent],
                local,
                hosts[places],
                low_travels[places],
            )
        found[:, order] = np.hstack(self.blocks.run(_gaps, calls))
        return found[0], found[1]

    def exchange_bounds(self, pivots: Indices, others: Indices) -> tuple[Bounds, Bounds]:
        fixed = self.shifted_target, self._rows(pivots), pivots
        calls = {block: (*fixed, others[places]) for block, places in self.blocks.split(others)}
        parts = self.blocks.run(_exchange, calls)
        on_others = Bounds(*(np.concatenate([part[k] for part in parts]) for k in (2, 3)))
        return merge_exchanges([Bounds(*part[:2]) for part in parts]), on_others


def _take(block: Array, first_row: int, indices: Indices) -> tuple[Array]:
    return (np.asarray(block)[indices - first_row],)


def _gaps(
    block: Array,
    first_row: int,
    target: Array,
    rows: Array,
    guests: Indices,
    hosts: Indices,
    guest_is_low: Array,
) -> Array:
    used, local = np.unique(hosts - first_row, return_inverse=True)
    table, local = np.vstack([rows, np.asarray(block)[used]]), local + len(rows)
    low, high = np.where(guest_is_low, guests, local), np.where(guest_is_low, local, guests)
    found = np.empty((2, len(low)))
    dense.gaps(table, np.array(target), low, high, found[0], found[1], 0, len(low))
    return found


def _exchange(
    block: Array, first_row: int, target: Array, rows: Array, pivots: Indices, others: Indices
) -> tuple[Array, ...]:
    # Arrays may arrive read-only, and each mix of kinds would be compiled anew.
    target, rows, pivots, others = map(np.array, (target, rows, pivots, others))
    on_others = np.empty(len(others)), np.empty(len(others), np.intp)
    table = np.ascontiguousarray(block)
    on_pivots = dense.exchange(
        table, target, rows, pivots, first_row, others, *on_others, 0, len(others)
    )
    return *on_pivots, *on_others
