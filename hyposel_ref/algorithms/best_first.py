"""The candidate of smallest max semi-distance, without the table of all pairs.

Every evaluated pair gives a lower bound on Ŵ of both its ends. The constants here decide only the
cost: the answer is that of all pairs whatever they are.
"""

import math

import numpy as np

from hyposel_ref.certificate import Certificate
from hyposel_ref.numeric import Array, Indices, Real
from hyposel_ref.oracles.base import Bounds, Oracle

# How many of the lowest live candidates meet the pool at a time.
CONTENDERS = 128
# A candidate meets at most this many of the pool's latest witnesses.
POOL_SIZE = 256
# The largest first block of a scan, and the most scouts in a sweep.
FIRST_BLOCK = 2048
# A block, or a batch of scouts, is this many times all before it.
GROWTH = 3
# After this many blocks a scan runs to its end, since only a finished scan lets anyone be dropped.
PATIENCE = 4
# Unless the first scan leaves fewer than one in so many live, the second runs to its end too.
GOOD_GUESS = 16
# A sweep ends after SWEEP_COST · n queries, or with a batch that leaves more than SWEEP_YIELD live.
SWEEP_COST = 2
SWEEP_YIELD = 0.9


def best_first(oracle: Oracle, among: Indices | None = None) -> Certificate:
    """Return argmin Ŵ, the lowest index on ties, with its certificate.

    ``among`` (ascending) restricts who may win, and then only their witnesses mean anything.
    Claims: ``best-first.exact``, ``best-first.guarantee``.
    """
    search = Search(oracle, among)
    search.run()
    return Certificate(search.winner, search.witnesses, search.best)


def _lowest(bounds: Array, count: int) -> Indices:
    """Return the places of so many of the lowest bounds, in no order."""
    return np.argpartition(bounds, min(count, len(bounds) - 1))[:count]


class Search:
    """A search that can be stopped and resumed.

    ``lower[i]`` is the semi-distance from ``witnesses[i]`` into i, and the largest seen. After any
    ``run``, ``winner`` has met everyone, and ``best`` is its Ŵ.
    """

    def __init__(self, oracle: Oracle, among: Indices | None = None) -> None:
        self.oracle, self.among = oracle, among
        self.everyone = np.arange(oracle.n)
        self.live = self.everyone if among is None else among
        self.lower = np.zeros(oracle.n, oracle.dtype)
        self.witnesses = self.everyone.copy()
        self.winner = oracle.n
        self.best: Real = np.inf
        self.pool: list[int] = []
        # How many of the pool, and how many of all candidates, each has met.
        self.met = np.zeros(oracle.n, np.intp)
        self.scanned: dict[int, int] = {}
        self.blocks = 0
        self.stop = math.inf

    def run(self, budget: float = math.inf) -> bool:
        """Search on for about so many queries, a few n more at most. Return whether it is over."""
        n, self.stop = self.oracle.n, self.oracle.queries + budget
        if not self.scanned:
            self.scan(self.oracle.guess() if self.among is None else int(self.among[0]), n)
            self.blocks = 0 if GOOD_GUESS * len(self.live) < n else PATIENCE
        first_block = min(FIRST_BLOCK, max(CONTENDERS, n // 32))
        while self.live.size and self.oracle.queries < self.stop:
            champion = int(self.live[self.lower[self.live].argmin()])
            if self.met[champion] < len(self.pool) and len(self.scanned) > 1:
                self.try_the_pool(champion)
            elif self.blocks < PATIENCE:
                self.scan(champion, max(first_block, GROWTH * self.scanned.get(champion, 0)))
                self.blocks += 1
            else:
                self.scan(champion, n)
                self.sweep()
                self.blocks = 0
        return not self.live.size

    def try_the_pool(self, champion: int) -> None:
        """Query the champion and its nearest rivals against the witnesses new to them."""
        count = int(min(CONTENDERS, (self.stop - self.oracle.queries) / len(self.pool)))
        rivals = np.union1d(self.live[_lowest(self.lower[self.live], count)], [champion])
        due = rivals[self.met[rivals] < len(self.pool)]
        self.meet(np.array(self.pool[self.met[due].min() :][-POOL_SIZE:]), due)
        self.met[due] = len(self.pool)
        self.drop_the_beaten()

    def scan(self, champion: int, size: int) -> None:
        """Query the champion against its next block. After the last, its bound is its Ŵ."""
        start = self.scanned.get(champion, 0)
        self.scanned[champion] = start + size
        self.meet(np.array([champion]), slice(start, start + size))
        bound = self.lower[champion]
        if start + size >= self.oracle.n and (bound, champion) < (self.best, self.winner):
            self.winner, self.best = champion, bound
        if self.witnesses[champion] not in self.pool[-POOL_SIZE:]:
            self.pool.append(int(self.witnesses[champion]))
        self.drop_the_beaten()

    def sweep(self) -> None:
        """Query all live candidates against scouts: good candidates tend to be good witnesses."""
        if not self.live.size:
            return
        scouts = _lowest(self.lower, FIRST_BLOCK)
        scouts = scouts[np.argsort(self.lower[scouts])]
        start, budget = 0, SWEEP_COST * self.oracle.n
        while start < len(scouts) and 0 < len(self.live) <= budget:
            before = len(self.live)
            size = min(max(2, GROWTH * start), budget // before)
            self.meet(scouts[start : start + size], self.live)
            self.drop_the_beaten()
            start, budget = start + size, budget - size * before
            if len(self.live) > SWEEP_YIELD * before:
                return

    def meet(self, pivots: Indices, others: Indices | slice) -> None:
        on_pivots, on_others = self.oracle.exchange(pivots, self.everyone[others])
        self.raise_bounds(pivots, on_pivots)
        self.raise_bounds(others, on_others)

    def raise_bounds(self, at: Indices | slice, bounds: Bounds) -> None:
        raised = bounds.values > self.lower[at]
        # A product, because choosing by a random mask takes NumPy several times as long.
        self.witnesses[at] += (bounds.witnesses - self.witnesses[at]) * raised
        self.lower[at] = np.maximum(self.lower[at], bounds.values)

    def drop_the_beaten(self) -> None:
        bounds = self.lower[self.live]
        ahead = (bounds < self.best) | ((bounds == self.best) & (self.live < self.winner))
        self.live = self.live.compress(ahead)
