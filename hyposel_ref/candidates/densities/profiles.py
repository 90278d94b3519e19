"""All candidates' densities at the same points, for the methods that compare them pointwise."""

from collections.abc import Callable, Iterator
from functools import cache, reduce
from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.base import describe
from hyposel_ref.candidates.mixed import parts_of
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array, Indices, Rng

# Points in one call of a density.
BLOCK = 512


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

    def drawer(self, rng: Rng) -> Callable[[int], tuple[Any, Array]]:
        """Return a function from a candidate to a fresh draw of it, and the profile there."""

        @cache
        def stream(index: int) -> Iterator[tuple[Any, Array]]:
            # Blocks spare calls of the densities; doubling them keeps the unused draws few.
            size = 2
            while True:
                yield from zip(*self.draws(np.full(size, index), rng), strict=True)
                size = min(2 * size, BLOCK)

        return lambda index: next(stream(index))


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
