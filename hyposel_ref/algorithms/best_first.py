"""The candidate of smallest max semi-distance, without the table of all pairs.

Every evaluated pair gives a lower bound on Ŵ of both its ends. The constants here decide only the
cost: the answer is that of all pairs whatever they are.
"""

import math

import numpy as np

from hyposel_ref.algorithms.search_state import SearchState
from hyposel_ref.certificate import Certificate
from hyposel_ref.numeric import Indices
from hyposel_ref.oracles.base import Oracle

# Probes get ALLOWANCE · n queries at most. Where that is too little, sweeps are the faster.
ALLOWANCE = 32
# They get PATIENCE · n between two scans, since only a scan can lower the bound to beat.
PATIENCE = 4
# A probe takes in rivals until it costs about one in so many of the queries so far.
PROBE_SHARE = 20
# A candidate goes through the probe order in blocks: FIRST_BLOCK, then GROWTH times all before.
FIRST_BLOCK = 2
GROWTH = 3
# The probe order holds one in so many candidates. More would leave gaps that slow down a scan.
PROBE_ORDER_SHARE = 4
# A sweep makes at most SWEEP_COST · n queries.
SWEEP_COST = 4
# Its multiples modulo 1 spread evenly, however few are taken.
GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


def best_first(oracle: Oracle, among: Indices | None = None) -> Certificate:
    """Return argmin Ŵ, the lowest index on ties, with its certificate.

    ``among`` (ascending) restricts who may win, and then only their witnesses mean anything.
    Claims: ``best-first.exact``, ``best-first.guarantee``, ``best-first.cost``.
    """
    search = Search(oracle, among)
    search.run()
    return Certificate(search.winner, search.witnesses, search.best)


def allowance(n: int) -> int:
    """Return how many queries may go to probes, which alone repeat pairs: a fifth of all at most."""
    return min(n * (n - 1) // 10, ALLOWANCE * n)


class Search(SearchState):
    """A search that can be stopped and resumed.

    ``lower[i]`` is the semi-distance from ``witnesses[i]`` into i, and the largest seen. After any
    ``run``, ``winner`` has met everyone, and ``best`` is its Ŵ.
    """

    def __init__(self, oracle: Oracle, among: Indices | None = None) -> None:
        super().__init__(oracle, among)
        self.among, self.start = among, oracle.queries
        # What is left for probes: in all, and before the next scan.
        self.allowance, self.patience = allowance(oracle.n), PATIENCE * oracle.n
        # The witness that the latest scan found, until it is followed.
        self.lead: int | None = None
        # Likely witnesses, in the order in which probes try them. Candidate i has met the first met[i].
        self.probe_order = np.zeros(0, np.intp)
        self.met = np.zeros(oracle.n, np.int32)

    def run(self, budget: float = math.inf) -> bool:
        """Go on for ``budget`` queries, and fewer than 5n beyond. Return whether the search is over."""
        n, stop = self.oracle.n, self.oracle.queries + budget
        if self.winner == n:
            self.begin(self.oracle.guess() if self.among is None else int(self.among[0]))
            self.lead = int(self.witnesses[self.winner])
        while self.live.size and self.oracle.queries < stop:
            if self.lead is not None:
                self.follow(self.lead)
                self.lead = None
                if self.allowance < n and self.live.size:
                    self.sweep(self.next_sweep())
            elif not self.probe(champion := self.champion()):
                self.scan(champion, self.probe_order[: self.met[champion]])
                self.lead, self.patience = int(self.witnesses[champion]), PATIENCE * n
        return not self.live.size

    def follow(self, lead: int) -> None:
        """Query all live candidates against a scan's witness, which may expose many alike."""
        if not self.open[lead]:
            return
        cost = len(self.live)
        if lead not in self.live:
            self.sweep(np.array([lead]))
        elif cost > self.allowance or (2 * cost > self.oracle.n and lead == self.champion()):
            self.scan(lead, self.probe_order[: self.met[lead]])
        else:
            self.allowance -= cost
            self.meet(np.array([lead]), self.live)
            self.drop_the_beaten()

    def probe(self, champion: int) -> bool:
        """Query the champion and its nearest rivals against their next block, if there is room."""
        start, room = int(self.met[champion]), min(self.allowance, self.patience)
        size = max(FIRST_BLOCK, GROWTH * start)
        length = self.oracle.n // PROBE_ORDER_SHARE
        if size > room or start + size > length:
            return False
        if not self.probe_order.size:
            self.probe_order = self.likely_witnesses(np.arange(self.oracle.n), length)
        cost = min(room, (self.oracle.queries - self.start) // PROBE_SHARE)
        peers = self.live[(self.met[self.live] == start) & (self.live != champion)]
        rivals = np.sort(np.append(self.lowest(peers, max(0, cost // size - 1)), champion))
        self.allowance -= size * len(rivals)
        self.patience -= size * len(rivals)
        self.met[rivals] += size
        self.meet(self.open_among(self.probe_order[start : start + size]), rivals)
        self.drop_the_beaten()
        return True

    def next_sweep(self) -> Indices:
        """Return the open candidates, none of them live, for the next sweep."""
        beaten = self.open.copy()
        beaten[self.live] = False
        among, count = np.flatnonzero(beaten), SWEEP_COST * self.oracle.n // len(self.live)
        return self.open_among(self.likely_witnesses(among, count) if len(among) > count else among)

    def likely_witnesses(self, among: Indices, count: int) -> Indices:
        """Return so many of these candidates, some maybe twice: in turn the lowest left, and any.

        On unrelated candidates the good ones are the best witnesses. In a smooth family they are
        all alike, and the worst.
        """
        turns = np.arange(count) * GOLDEN_RATIO
        chosen: Indices = among[((turns - np.floor(turns)) * len(among)).astype(np.intp)]
        good = self.lowest(among, (count + 1) // 2)
        chosen[::2] = good[np.argsort(self.lower[good])]
        return chosen
