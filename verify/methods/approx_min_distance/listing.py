"""``approx-min-distance`` once more, plainly, with no call to the reference's algorithms or formulas."""

import math
from fractions import Fraction

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Rng
from verify.harness.transcript import Case, Transcript


def draws(n: int, risk: float) -> int:
    """Return the spec's t, or n if that is less."""
    return math.ceil(min(n, 16 * math.log(2 * n / risk) / risk))


def approx_min_distance(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    n, t = case.n, draws(case.n, case.risk)

    def bucket(values: Array) -> Array:
        return values // case.error if case.error else values

    buckets, queue = np.zeros(n), list(range(n))
    while oracle.totals()[0] < 2 * n * n:
        lowest = buckets.min()
        members = np.flatnonzero(buckets == lowest)
        tried = rng.choice(members, t) if len(members) > t else members
        prompters: list[int] = []
        asked, size = 0, 1
        while asked < len(queue) and not prompters:
            for i in queue[asked : asked + size]:
                lifts = int((bucket(oracle.ask(i, tried)) > lowest).sum())
                prompters += [i] * (Fraction(lifts, len(tried)) >= case.risk / 4)
            asked, size = asked + size, min(2 * size, math.ceil(2**18 / len(tried)))
        if not prompters:
            return Outcome(int(rng.choice(members)))
        buckets = np.maximum(buckets, bucket(oracle.ask(prompters[0], np.arange(n))))
        place = queue.index(prompters[0])
        queue = queue[place + 1 :] + queue[:place]
    for j in range(1, n):
        outgoing, incoming = oracle.ask_both(j, np.arange(j))
        buckets[:j] = np.maximum(buckets[:j], bucket(outgoing))
        buckets[j] = max(buckets[j], bucket(incoming).max())
    return Outcome(int(rng.choice(np.flatnonzero(buckets == buckets.min()))))


def cost_of_rounds(rounds: int, n: int, risk: float) -> int:
    """Bound the queries of so many rounds."""
    return rounds * n * (draws(n, risk) + 1)


def likely_cost(n: int, risk: float, error: float) -> int:
    """Bound a run on any input, with probability 1 − risk."""
    rounds = (math.floor(1 / error) + 1) * (math.floor(16 * math.log(n) / risk) + 1)
    return math.ceil(1.25 * cost_of_rounds(rounds, n, risk))


def certain_cost(n: int, risk: float) -> int:
    """Bound a run on any input, whatever is drawn."""
    return 2 * n * n + cost_of_rounds(1, n, risk) + math.comb(n, 2)
