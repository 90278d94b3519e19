"""The methods that look at every pair: spec/mixture.md, spec/earlier.md and elimination."""

import math
from itertools import combinations

import numpy as np
from scipy.optimize import linprog

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices, Rng
from verify.transcript import COUNTS, SAMPLES, Case, Transcript


def _max_semi_distances(oracle: Transcript) -> Array:
    largest = np.zeros(oracle.n)
    for j in range(1, oracle.n):
        incoming, outgoing = oracle.ask_both(np.arange(j), j)
        largest[j], largest[:j] = incoming.max(), np.maximum(largest[:j], outgoing)
    return largest


def _distances(oracle: Transcript) -> Array:
    rows = [oracle.distances(np.arange(j), j) for j in range(oracle.n)]
    lower = np.zeros((oracle.n, oracle.n))
    lower[np.tril_indices(oracle.n, -1)] = np.concatenate(rows)
    return lower + lower.T


def _rounded_weights(largest: Array) -> Array:
    order, weights = np.argsort(largest, kind="stable"), np.zeros(len(largest))
    w = largest[order]
    if w[0] == 0:
        weights[order[0]] = 1
        return weights
    k = max(k for k in range(1, len(w) + 1) if (k - 2) * w[k - 1] <= w[:k].sum())
    d, c = w[:k].sum(), (1 / w[:k]).sum()
    weights[order[:k]] = (d / w[:k] - (k - 2)) / (d * c - k * (k - 2))
    return weights


def mixture(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    largest = _max_semi_distances(oracle)
    return Outcome(weights=_rounded_weights(largest), least=largest.min())


def mixture_lp(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    largest, distances = _max_semi_distances(oracle), _distances(oracle)
    weights, positive = _rounded_weights(largest), largest > 0
    if positive.all():
        # With x = q/c, the least c is 1 over the largest sum of x.
        x = linprog(-np.ones(case.n), A_ub=distances, b_ub=largest).x
        weights = x / x.sum()
    ratio = ((distances @ weights)[positive] / largest[positive]).max()
    return Outcome(weights=weights, least=largest.min(), ratio=min(ratio, 2 - 2 / case.n))


def min_distance(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    largest = np.zeros(case.n)
    for low, high in combinations(range(case.n), 2):
        largest = np.maximum(largest, abs(oracle.set_gaps(low, high)))
    return Outcome(int(largest.argmin()), least=largest.min())


def min_loss_weight(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    loss = np.zeros(case.n)
    for j in range(1, case.n):
        own, theirs = oracle.ask_both(np.arange(j), j)
        apart = oracle.distances(np.arange(j), j)
        loss[j] = (apart * (own >= theirs)).max()
        loss[:j] = np.maximum(loss[:j], apart * (theirs >= own))
    return Outcome(int(loss.argmin()))


def _most_wins(oracle: Transcript, players: Indices) -> int:
    wins = np.zeros(len(players), int)
    for place in range(1, len(players)):
        own, theirs = oracle.ask_both(players[:place], players[place])
        wins[place] += (own < theirs).sum()
        wins[:place] += own >= theirs
    return int(players[wins.argmax()])


def scheffe_tournament(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    return Outcome(_most_wins(oracle, np.arange(case.n)))


def knockout(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    players, r = rng.permutation(case.n), 0
    final: set[int] = set()
    f = next(f for f in range(case.n + 1) if f**3 >= case.n)
    while len(players) > f:
        r += 1
        final.update(rng.choice(players, f, replace=False))
        samples = math.ceil(r / math.ceil(math.log2(case.n)) * SAMPLES)
        rng.multivariate_hypergeometric(COUNTS, samples)
        half = len(players) // 2
        first, second, odd = np.split(players, [half, 2 * half])
        of_second, of_first = oracle.ask_both(first, second, samples)
        players = np.append(odd, np.where(of_second < of_first, second, first))
    return Outcome(_most_wins(oracle, np.array(sorted(final.union(players)))))


def loser(oracle: Transcript, i: int, j: int) -> int:
    """Return who is removed in step 2 of elimination."""
    error_of_j, error_of_i = oracle.ask_both(i, j)
    return i if error_of_j[0] < error_of_i[0] else j


def elimination(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    distances, remaining = _distances(oracle), set(range(case.n))
    first, second = np.triu_indices(case.n, 1)
    falling = np.argsort(-distances[first, second], kind="stable")
    for i, j in zip(first[falling].tolist(), second[falling].tolist(), strict=True):
        if i in remaining and j in remaining:
            remaining.remove(loser(oracle, i, j))
    return Outcome(remaining.pop())
