"""Stop as soon as factor 3 is proved for some candidate, whether or not its Ŵ is the smallest.

A *spoiler* of j is an i that is further from j than twice the lower bound on Ŵ(i). A candidate
without spoilers is proved. The constants here decide only the cost, and who is proved first.
"""

from typing import NamedTuple

import numpy as np

from hyposel_ref.algorithms.best_first import Search
from hyposel_ref.certificate import ProofCertificate, is_covered
from hyposel_ref.numeric import Array, Indices, Real
from hyposel_ref.oracles.base import Bounds, Oracle

# The exact search goes first, for so many queries a candidate, since its answer tends to be nearer.
EXACT_BUDGET = 16
# So many scanned candidates stay in the running, which keeps memory at O(n).
CONTENDERS = 8
# After one round for so many candidates, which is about all pairs, the exact search takes over.
CANDIDATES_A_ROUND = 4


class Proof(NamedTuple):
    """A certificate, and a number ``least`` that no candidate's Ŵ is below."""

    certificate: ProofCertificate
    least: Real


class Contender(NamedTuple):
    """A scanned candidate, with its spoilers and their distances from it."""

    candidate: int
    spoilers: Indices
    distances: Array


def first_proof(oracle: Oracle) -> Proof:
    """Return a candidate without spoilers. Claim: ``first-proof.guarantee``."""
    search = Search(oracle)
    if not search.run(EXACT_BUDGET * oracle.n):
        if proof := ProofSearch(oracle, search).run(oracle.n // CANDIDATES_A_ROUND):
            return proof
        search.run()
    # The smallest Ŵ has no spoilers. Claim: ``first-proof.exists``.
    return Proof(ProofCertificate(search.winner, search.witnesses), search.best)


class ProofSearch:
    """Work on the spoilers of the *favourite*: the contender that has fewest."""

    def __init__(self, oracle: Oracle, search: Search) -> None:
        self.oracle, self.first = oracle, search.winner
        self.everyone = np.arange(oracle.n)
        self.lower, self.witnesses = search.lower.copy(), search.witnesses.copy()
        self.is_scanned = np.zeros(oracle.n, bool)
        self.contenders: list[Contender] = []

    def run(self, rounds: int) -> Proof | None:
        """Play rounds of at most 2n queries each, until one ends with a proof."""
        for turn in range(rounds):
            self.scan(self.next_champion() if turn else self.first)
            if self.contenders and self.contenders[0].spoilers.size > 1:
                self.sweep(self.contenders[0].spoilers, turn)
            if self.contenders and not self.contenders[0].spoilers.size:
                certificate = ProofCertificate(self.contenders[0].candidate, self.witnesses)
                return Proof(certificate, self.lower.min())
        return None

    def next_champion(self) -> int:
        """Return whom to scan. That clears the favourite of a spoiler, or finds a smaller Ŵ."""
        among = self.contenders[0].spoilers if self.contenders else np.flatnonzero(~self.is_scanned)
        return int(among[self.lower[among].argmin()])

    def scan(self, champion: int) -> None:
        incoming, outgoing, distances = self.oracle.compare(self.everyone, champion)
        self.raise_bounds(self.everyone, Bounds(outgoing, np.full(self.oracle.n, champion)))
        strongest = np.array([incoming.argmax()])
        self.raise_bounds(np.array([champion]), Bounds(incoming[strongest], strongest))
        self.is_scanned[champion] = True
        self.contenders.append(Contender(champion, self.everyone, distances))
        self.rank()

    def sweep(self, spoilers: Indices, turn: int) -> None:
        """Query m spoilers against every m-th candidate. Most need only some strong witness."""
        stride = len(spoilers)
        others = self.everyone[turn % stride :: stride][: self.oracle.n // stride]
        sides = sorted((spoilers, others), key=len)
        for side, bounds in zip(sides, self.oracle.exchange(*sides), strict=True):
            self.raise_bounds(side, bounds)
        self.rank()

    def raise_bounds(self, at: Indices, bounds: Bounds) -> None:
        raised = bounds.values > self.lower[at]
        self.lower[at[raised]] = bounds.values[raised]
        self.witnesses[at[raised]] = bounds.witnesses[raised]

    def rank(self) -> None:
        """Put the favourite first. A scanned spoiler stays one, so its contender is out."""
        updated = []
        for candidate, spoilers, distances in self.contenders:
            left = ~np.asarray(is_covered(distances, self.lower[spoilers]), bool)
            if not self.is_scanned[spoilers[left]].any():
                updated.append(Contender(candidate, spoilers[left], distances[left]))
        updated.sort(key=lambda each: (each.spoilers.size, self.lower[each.candidate]))
        self.contenders = updated[:CONTENDERS]
