"""The quantile method on one sample of the survivors, which all candidates and rounds share."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hyposel_ref.numeric import Array, Indices, Real, Rng
from hyposel_ref.oracles.base import Oracle

# Entries that are copied at a time while levels are found, which bounds the memory.
BLOCK = 2**18
# A new bar leaves about one in m/K candidates. It is set again once so many times more exceed it.
CROWD = 4


def pivot_rank(n: int) -> int:
    """Return K = ⌈log₂ 2n²⌉, the number of slots that a round removes at least."""
    return (2 * n * n - 1).bit_length()


def slot_count(n: int, risk: Real) -> int:
    """Return m = ⌈(K − 1)/risk⌉. Claim: ``sliding-quantile.constant``."""
    return math.ceil((pivot_rank(n) - 1) / Fraction(risk))


class Level(NamedTuple):
    """No candidate's semi-distance is above ``value`` on more than a share risk of ``members``."""

    value: Real
    members: Indices


class Slots:
    """A sample of survivors, with ``entries[slot, u]`` = ŵ_{u→j} for the j that the slot holds.

    A candidate's level is the K-th largest of its entries. To find the highest level without
    reading all entries, ``reaching`` and ``above`` count those of each candidate that reach a
    ``bar``, and those that exceed it. That takes a few steps for each query.
    The bar decides only the time: the pivot is the same wherever it is.
    """

    def __init__(self, oracle: Oracle, rank: int, held: Indices) -> None:
        self.oracle, self.rank, self.held = oracle, rank, held
        self.everyone = np.arange(oracle.n)
        self.entries = np.empty((len(held), oracle.n), oracle.dtype)
        for entries, j in zip(self.entries, held, strict=True):
            entries[:] = oracle.pairs(self.everyone, j)[0]
        # Reading all entries of these takes about as many steps as the cheapest round has queries.
        self.scouts = self.everyone[:: len(held) // rank]
        self.set_the_bar()

    def refill(self, slots: Indices, survivors: Indices) -> None:
        """Put these survivors into these slots, at n − 1 queries each."""
        for slot, j in zip(slots, survivors, strict=True):
            self.count(self.entries[slot], np.subtract)
            self.held[slot], self.entries[slot] = j, self.oracle.pairs(self.everyone, j)[0]
            self.count(self.entries[slot], np.add)

    def pivot(self) -> tuple[int, Real]:
        """Return the first candidate of the highest level, with that level."""
        is_too_low = np.count_nonzero(self.above >= self.rank) > CROWD * len(self.scouts)
        if is_too_low or self.reaching.max() < self.rank:
            self.set_the_bar()
        contenders = np.flatnonzero(self.above >= self.rank)
        if not contenders.size:
            # The bar is the highest level, and the many that may tie on it need not be read.
            return int((self.reaching >= self.rank).argmax()), self.bar
        levels = self.levels(contenders)
        return int(contenders[levels.argmax()]), levels.max()

    def levels(self, candidates: Indices) -> Array:
        """Return the K-th largest entry of each of these candidates."""
        size = max(1, BLOCK // len(self.held))
        levels = np.empty(len(candidates), self.entries.dtype)
        for start in range(0, len(candidates), size):
            block = self.entries[:, candidates[start : start + size]].T
            levels[start : start + size] = np.partition(block, -self.rank)[:, -self.rank]
        return levels

    def set_the_bar(self) -> None:
        """Take as the bar a high level that some candidate has, and count afresh."""
        levels = np.sort(self.levels(self.scouts))
        self.bar = levels[-math.ceil(len(levels) * len(self.scouts) / self.oracle.n)]
        self.reaching, self.above = np.zeros((2, self.oracle.n), np.int32)
        for entries in self.entries:
            self.count(entries, np.add)

    def count(self, entries: Array, change: np.ufunc) -> None:
        """Add the entries of one slot to the counts, or subtract them."""
        change(self.reaching, entries >= self.bar, out=self.reaching)
        change(self.above, entries > self.bar, out=self.above)


def recorded_levels(oracle: Oracle, rank: int, size: int, rng: Rng) -> Iterator[Level]:
    """Yield each round's level with its slots, and then Ŵ(j) with j for each last survivor j.

    ``rank`` is K, and ``size`` is m. Claim: ``sliding-quantile.guarantee``.
    """
    everyone = survivors = np.arange(oracle.n)
    slots = Slots(oracle, rank, rng.choice(survivors, size))
    while True:
        pivot, level = slots.pivot()
        yield Level(level, slots.held.copy())
        survivors = survivors[oracle.pairs(pivot, survivors)[0] < level]
        if len(survivors) <= size:
            break
        removed = np.flatnonzero(slots.entries[:, pivot] >= level)
        slots.refill(removed, rng.choice(survivors, len(removed)))
    for j in survivors:
        yield Level(oracle.pairs(everyone, j)[0].max(), np.array([j]))


def select_by_sliding(oracle: Oracle, risk: float, rng: Rng) -> int:
    """Return a j with ŵ_{*→j} ≤ Ŵ(*), with probability 1 − risk.

    It is meant for more candidates than slots. Claims: ``sliding-quantile.guarantee``,
    ``sliding-quantile.cost``.
    """
    levels = recorded_levels(oracle, pivot_rank(oracle.n), slot_count(oracle.n, risk), rng)
    return int(rng.choice(min(levels, key=lambda level: level.value).members))
