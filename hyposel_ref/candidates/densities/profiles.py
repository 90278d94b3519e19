"""All candidates' densities at the same points, for the methods that compare them pointwise."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.base import describe
from hyposel_ref.candidates.mixed import parts_of
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array, Indices, Rng

# Points in one call of a density.
BLOCK = 512
# Past so many candidates, a draw of each would take too much memory.
MAX_STOCKED = 2048


class Profiles:
    """``source`` has ``members`` and ``names``, and can ``draw`` and give a ``log_density``.

    Where some candidate has an atom, the profile is that of the atoms alone.
    """

    def __init__(self, source: Any) -> None:
        self.source, self.n = source, len(source.members)
        self.kinds = {laws.is_discrete(p) for law in source.members for _, p in parts_of(law)}

    def logs(self, points: Array, discrete: bool | None = None) -> Array:
        """Return a row of log densities for each point; if asked, of one kind of component."""
        if len(self.kinds) == 1:
            return np.column_stack([self.source.log_density(i, points) for i in range(self.n)])
        if discrete is None:
            atoms, densities = self.logs(points, True), self.logs(points, False)
            return np.where(atoms.max(axis=1, keepdims=True) > -np.inf, atoms, densities)
        return np.column_stack([_of_kind(law, points, discrete) for law in self.source.members])

    def at(self, points: Array) -> Iterator[Array]:
        """Yield the profile at each point."""
        for start in range(0, len(points), BLOCK):
            yield from scaled(self.logs(points[start : start + BLOCK]))

    def draws(self, sources: Indices, rng: Rng) -> tuple[Array, Array]:
        """Return a draw of each of these candidates, and the profiles there."""
        used, counts = np.unique(sources, return_counts=True)
        # At least two draws, because SciPy drops the first axis of a single one.
        parts = [self.source.draw(i, max(k, 2), rng)[:k] for i, k in zip(used, counts, strict=True)]
        points = np.concatenate(parts)[np.argsort(np.argsort(sources, kind="stable"))]
        logs = self.logs(points)
        own = np.arange(len(points)), sources
        lost = np.isinf(logs[own])
        if lost.any():  # A draw of a density may fall on another's atom.
            lost &= np.isinf(self.logs(points, False)[own])
        for place in np.flatnonzero(lost)[:1]:
            raise InputError(
                f"the density of {describe(sources[place], self.source.names)} is lost to rounding "
                f"at its own draw {points[place]}; use a method that compares sets, as best-first does"
            )
        return points, scaled(logs)


class Stock:
    """Draws made ahead, with their profiles, since each batch costs a call of every density.

    The unused draws of candidate i have the rows ``queue[places[i] : ends[i]]``.
    """

    def __init__(self, profiles: Profiles, rounds: int, rng: Rng, ahead: int = BLOCK) -> None:
        self.profiles, self.rng, n = profiles, rng, profiles.n
        self.ahead = min(max(ahead, 4 * n), rounds)
        # A draw for every candidate takes n² densities, which must not outweigh the rounds.
        self.rounded = np.ceil if n <= min(rounds, MAX_STOCKED) else np.floor
        self.points, self.rows = np.empty(0), np.empty((0, n))
        self.queue = np.empty(0, np.intp)
        self.places, self.ends = np.zeros(n, np.intp), np.zeros(n, np.intp)

    def take(self, source: int, weights: Array) -> int:
        """Return the row of a fresh draw of this candidate, which serves until the next is taken."""
        if self.places[source] == self.ends[source]:
            self.refill(source, weights)
        self.places[source] += 1
        return int(self.queue[self.places[source] - 1])

    def refill(self, source: int, weights: Array) -> None:
        """Draw more of this candidate. The weights say which others will be wanted next."""
        sizes, everyone = self.ends - self.places, np.arange(len(weights))
        lacking = self.rounded(weights * self.ahead).astype(np.intp) - sizes
        lacking[source] = max(lacking[source], 1)
        counts = np.where(lacking > 0, np.maximum(lacking, 2), 0)
        waiting, sources = np.repeat(everyone, sizes), np.repeat(everyone, counts)
        unused = self.queue[np.arange(len(waiting)) + (self.ends - sizes.cumsum())[waiting]]
        fresh = self._store(*self.profiles.draws(sources, self.rng), unused)
        order = np.argsort(np.append(waiting, sources), kind="stable")
        self.queue, self.ends = np.append(unused, fresh)[order], np.cumsum(sizes + counts)
        self.places = self.ends - sizes - counts

    def _store(self, points: Array, rows: Array, unused: Indices) -> Indices:
        """Put new draws in the rows of spent ones, or else at the end. Return their rows."""
        size = len(self.rows)
        free = np.setdiff1d(np.arange(size), unused)[: len(rows)]
        if len(free) == len(rows) and np.can_cast(points.dtype, self.points.dtype):
            self.points[free], self.rows[free] = points, rows
            return free
        self.points = np.concatenate([self.points, points]) if size else points
        self.rows = np.concatenate([self.rows, rows])
        return np.arange(size, len(self.rows))


def scaled(logs: Array) -> Array:
    """Return the densities over the largest in each row. A row of zeros becomes one of ones."""
    largest = logs.max(axis=1, keepdims=True)
    with np.errstate(invalid="ignore"):
        return np.where(logs == largest, 1, np.exp(logs - largest))


def _of_kind(law: Any, points: Array, discrete: bool) -> Array:
    terms = [
        np.log(weight) + laws.log_density(part, points)
        for weight, part in parts_of(law)
        if weight > 0 and laws.is_discrete(part) == discrete
    ]
    return np.asarray(reduce(np.logaddexp, terms, np.full(len(points), -np.inf)))
