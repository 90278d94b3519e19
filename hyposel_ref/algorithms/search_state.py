"""What a search for argmin Ŵ knows, and its two moves that repeat no pair."""

import numpy as np

from hyposel_ref.numeric import Indices, Real
from hyposel_ref.oracles.base import Oracle

# An oracle copies or sends the rows of its pivots, so it gets no more at a time.
MAX_PIVOTS = 256


class SearchState:
    """Lower bounds on Ŵ, the winner so far, and the *live* candidates, which may still beat it.

    ``lower[i]`` is the semi-distance from ``witnesses[i]`` into i, and the largest seen. After
    ``begin``, ``winner`` has met everyone, and ``best`` is its Ŵ.

    A candidate that is no longer ``open`` is not live, and has met all that are. Scans and sweeps
    pair only open candidates, and close one end of each pair. So they ask for no pair twice.
    """

    def __init__(self, oracle: Oracle, among: Indices | None = None) -> None:
        self.oracle = oracle
        self.lower = np.zeros(oracle.n, oracle.dtype)
        self.witnesses = np.arange(oracle.n)
        self.open = np.ones(oracle.n, bool)
        self.live = np.arange(oracle.n) if among is None else among
        self.winner = oracle.n
        self.best: Real = np.inf

    def begin(self, first: int) -> None:
        """Make the first scan. It is often the only one, and has no older bounds to look up."""
        own, shown = self.oracle.exchange(np.array([first]), np.arange(self.oracle.n))
        self.lower = shown.values
        np.putmask(self.witnesses, self.lower > 0, first)
        if own.values[0] > 0:
            self.lower[first], self.witnesses[first] = own.values[0], own.witnesses[0]
        self.open[first] = False
        self.winner, self.best = first, self.lower[first]
        self.drop_the_beaten()

    def scan(self, champion: int, met: Indices) -> None:
        """Query a live candidate against all that it has not met. Its bound is then its Ŵ."""
        self.open[champion] = False
        due = self.open.copy()
        due[met] = False
        self.meet(np.array([champion]), np.flatnonzero(due))
        if (self.lower[champion], champion) < (self.best, self.winner):
            self.winner, self.best = champion, self.lower[champion]
        self.drop_the_beaten()

    def sweep(self, beaten: Indices) -> None:
        """Query some open candidates that are not live against all that are."""
        self.open[beaten] = False
        self.meet(beaten, self.live)
        self.drop_the_beaten()

    def meet(self, some: Indices, others: Indices) -> None:
        """Query all pairs across two ascending lists, and raise the bounds on both sides."""
        fewer, more = sorted((some, others), key=len)
        for start in range(0, len(fewer), MAX_PIVOTS):
            sides = fewer[start : start + MAX_PIVOTS], more
            for side, shown in zip(sides, self.oracle.exchange(*sides), strict=True):
                places = np.flatnonzero(shown.values > self.lower[side])
                raised = side[places]
                self.lower[raised] = shown.values[places]
                self.witnesses[raised] = shown.witnesses[places]

    def drop_the_beaten(self) -> None:
        # On a tie the lower index wins.
        bounds, split = self.lower[self.live], self.live.searchsorted(self.winner)
        ahead = np.concatenate([bounds[:split] <= self.best, bounds[split:] < self.best])
        self.live = self.live.compress(ahead)

    def champion(self) -> int:
        """Return the first live candidate with the lowest bound."""
        return int(self.live[self.lower[self.live].argmin()])

    def open_among(self, some: Indices) -> Indices:
        """Return those of these candidates that are open, ascending and once each."""
        listed = np.zeros_like(self.open)
        listed[some] = True
        return np.flatnonzero(listed & self.open)

    def lowest(self, among: Indices, count: int) -> Indices:
        """Return at most so many of these candidates, those with the lowest bounds, in no order."""
        if count >= len(among):
            return among
        return among[np.argpartition(self.lower[among], count)[:count]]
