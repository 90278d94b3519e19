"""``preprocessed`` once more, plainly, with no call to the reference's algorithms or formulas."""

import math

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import ndtr

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices, Rng
from verify.harness.transcript import Case, Transcript
from verify.methods.elimination.listing import loser


def directions(n: int, alpha: float, zeta: float) -> tuple[float, float, int]:
    """Return c, t and L."""
    c = (1 - alpha) ** (-1 / 6)
    t = min(np.arange(1, 57) / 8, key=lambda t: (1 + n * ndtr(-c * t)) / ndtr(-t))
    return c, t, math.ceil(math.log(n**2 / zeta) / ndtr(-t))


def _embed(table: Array, accuracy: float, zeta: float, rng: Rng) -> Array:
    eta = (1 - accuracy) / (1 + accuracy)
    k = math.ceil(2 * math.log(len(table) ** 2 / zeta) / (eta - math.log(1 + eta)))
    points = np.zeros((len(table), k))
    for column in table.T:
        times = np.unique(column)
        moves = rng.standard_normal((len(times) - 1, k)) * np.sqrt(np.diff(times))[:, None]
        # The motion up to the first time is common to all points, so it is left out.
        points += np.vstack([np.zeros(k), moves.cumsum(axis=0)])[np.searchsorted(times, column)]
    return points / math.sqrt(k)


def _furthest(
    q: int, points: Array, projections: Array, lists: Indices, reach: float
) -> tuple[float, int]:
    """Each row of ``lists`` holds the remaining points by falling projection."""

    def measure(some: Indices) -> tuple[float, int]:
        some = np.unique(some)
        lengths = cdist(points[[q]], points[some], "sqeuclidean")[0]
        return max(zip(lengths.tolist(), some.tolist(), strict=True))

    open_lists = np.arange(len(lists))
    # The entry that leads by most is measured first.
    first = (projections[lists[:, 0], open_lists] - projections[q]).argmax()
    best = max((0.0, q), measure(lists[[first], 0]))
    for entries in lists.T:
        leads = projections[entries[open_lists], open_lists] - projections[q, open_lists]
        open_lists = open_lists[leads > reach * math.sqrt(best[0])]
        if not open_lists.size:
            break
        best = max(best, measure(entries[open_lists]))
    return best


def preprocessed(oracle: Transcript, case: Case, rng: Rng) -> Outcome:
    assert case.table is not None
    zeta = case.risk / 2
    points = _embed(case.table.masses, (1 - case.alpha) ** (1 / 2), zeta, rng)
    c, t, count = directions(case.n, case.alpha, zeta)
    projections = points @ rng.standard_normal((points.shape[1], count))
    lists = np.argsort(-projections.T)
    keys = {q: _furthest(q, points, projections, lists, t * c)[0] for q in range(case.n)}
    while len(keys) > 1:
        q = max(keys, key=keys.__getitem__)
        old = keys[q]
        keys[q], other = _furthest(q, points, projections, lists, t * c)
        if keys[q] >= (1 - case.alpha) ** (1 / 6) * old:
            removed = loser(oracle, q, other)
            del keys[removed]
            lists = lists[lists != removed].reshape(count, -1)
    return Outcome(next(iter(keys)))


def list_entries(n: int, alpha: float, risk: float) -> float:
    """Return L·(1 + n·Φ(−ct)), the spec's estimate for one furthest-neighbour query."""
    c, t, lists = directions(n, alpha, risk / 2)
    return float(lists * (1 + n * ndtr(-c * t)))
