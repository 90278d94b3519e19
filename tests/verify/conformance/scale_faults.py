"""Selectors that are right on small instances and wrong at scale, and their correct twin."""

import math

import numpy as np


def semi(table, seen, tails=None):
    """The semi-distances from the candidates ``tails`` into all."""
    excess, places = table - seen, np.arange(len(table))
    rows = []
    for i in places if tails is None else tails:
        inside = np.where((i > places)[:, None], table[i] <= table, table[i] < table)
        rows.append(np.abs(np.einsum("jx,jx->j", excess, inside)))
    return np.array(rows)


def correct(table, counts, rng=None):
    return semi(table, counts / counts.sum()).max(axis=0).argmin()


def among(table, counts, kept):
    kept = np.sort(kept)
    return kept[correct(table[kept], counts)]


def winner_meets_next(table, counts, rng):
    winner = 0
    for j in range(1, len(table)):
        w = semi(table[[winner, j]], counts / counts.sum())
        winner = j if w[0, 1] < w[1, 0] else winner
    return winner


def keeping(choose):
    return lambda table, counts, rng: among(table, counts, choose(len(table), rng))


def nearest(score, most=64):
    def select(table, counts, rng):
        return among(table, counts, score(table, counts / counts.sum()).argsort()[:most])

    return select


def on_outcomes(choose):
    def select(table, counts, rng):
        seen = counts / counts.sum()
        kept = choose(table, seen)
        return semi(table[:, kept], seen[kept]).max(axis=0).argmin()

    return select


def with_witnesses(choose):
    def select(table, counts, rng):
        return semi(table, counts / counts.sum(), choose(len(table), rng)).max(axis=0).argmin()

    return select


def best_of_blocks(table, counts, rng):
    blocks = np.split(np.arange(len(table)), range(32, len(table), 32))
    return among(table, counts, [among(table, counts, block) for block in blocks])


def without_duplicates(table, counts, rng):
    return among(table, counts, np.unique(table.round(4), axis=0, return_index=True)[1])


def fewer_samples(table, counts, rng):
    if len(table) > 32 and counts.sum() > 20_000:
        counts = rng.multinomial(20_000, counts / counts.sum())
    return correct(table, counts)


def stopping_early(table, counts, rng):
    largest = semi(table, counts / counts.sum()).max(axis=0)
    return np.argmax(largest <= max(largest.min(), 0.01 * (len(table) > 50)))


def nearly_least(table, counts, rng):
    largest = semi(table, counts / counts.sum()).max(axis=0)
    return np.argmax(largest <= largest.min() * (1.25 if len(table) > 50 else 1))


def tolerant(table, counts, rng):
    excess = table - counts / counts.sum()
    w = [np.abs((excess * (row + 1e-6 < table)).sum(axis=1)) for row in table]
    return np.max(w, axis=0).argmin()


def folded(table, counts, rng):
    def fold(masses):
        return np.bincount(np.arange(len(masses)) % 1024, masses)

    return correct(np.array([fold(row) for row in table]), fold(counts))


def single(table, counts, rng):
    """Running sums in single precision."""
    table, seen = table.astype("f4"), (counts / counts.sum()).astype("f4")
    sets = [row < table for row in table]
    w = [abs((table * s).cumsum(axis=1)[:, -1] - (seen * s).cumsum(axis=1)[:, -1]) for s in sets]
    return np.max(w, axis=0).argmin()


def full_blocks(size, block):
    return np.arange(size // block * block or size)


HUGE = {"max_samples": 2**50}
# By name: the selector, the test that must fail it, and what it declares beside the usual.
FAULTS = {
    "the winner meets the next": (winner_meets_next, "worst-cases", {"factor": 10}),
    "no last block": (keeping(lambda n, _: full_blocks(n, 64)), "many-128", {}),
    "64 nearest in L2": (nearest(lambda h, p: ((h - p) ** 2).sum(axis=1)), "many-128", {}),
    "64 likeliest": (nearest(lambda h, p: -np.log(h + 1e-12) @ p), "many-128", {}),
    "64 by Hellinger": (nearest(lambda h, p: -(h**0.5) @ p**0.5), "many-128", {}),
    "64 by CDF": (nearest(lambda h, p: abs((h - p).cumsum(axis=1)).max(axis=1)), "many-128", {}),
    "64 by histogram": (nearest(lambda h, p: abs(h - p).sum(axis=1)), "crowd", {}),
    "90 at random": (keeping(lambda n, rng: rng.permutation(n)[:90]), "many-128", {}),
    "no 64th": (keeping(lambda n, _: np.flatnonzero(np.arange(n) % 64 != 63)), "many-128", {}),
    "64 witnesses": (with_witnesses(lambda n, rng: rng.permutation(n)[:64]), "many-128", {}),
    "no last witnesses": (with_witnesses(lambda n, _: full_blocks(n, 64)), "many-128", {}),
    "the best of blocks": (best_of_blocks, "many-128", {}),
    "rounded duplicates": (without_duplicates, "wide-16384", {}),
    "fewer samples": (fewer_samples, "many-128", {}),
    "stopping early": (stopping_early, "many-128", {}),
    "nearly the least": (nearly_least, "many-128", {}),
    "no small masses": (on_outcomes(lambda h, p: h.max(axis=0) > 1e-6), "wide-65536", {}),
    "1,000 commonest": (on_outcomes(lambda h, p: p.argsort()[-1000:]), "wide-1024", {}),
    "no last outcomes": (on_outcomes(lambda h, p: full_blocks(len(p), 4096)), "wide-4096", {}),
    "tolerant sets": (tolerant, "wide-16384", {}),
    "folded outcomes": (folded, "wide-4096", {}),
    "32-bit counts": (lambda h, c, _: correct(h, c % 2**32 + 1e-9), "many-32", HUGE),
    "single precision": (single, "wide-4096", HUGE),
}


class Program:
    def __init__(self, select, declared):
        self.select = select
        self.declared = {"method": "mine", "factor": 3, "max_candidates": 100} | declared

    def declaration(self):
        return {"protocol": 1, "selectors": [self.declared]}

    def ask(self, request, serve=None):
        table, counts = np.array(request["candidates"]), np.array(request["counts"])
        assert len(table) <= self.declared["max_candidates"]
        index = self.select(table, counts, np.random.default_rng(request["seed"]))
        epsilon = math.sqrt(2 * math.log(2 * len(table) / request["delta"]) / counts.sum())
        return {"index": int(index), "epsilon": epsilon}
