"""The output of weighted-quantiles and of factor-two where the candidates are no table."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import islice
from typing import Any

import numpy as np

from hyposel_ref.algorithms import multiplicative, weighted_quantiles
from hyposel_ref.algorithms.weighted_quantiles import Block, Constants, Rounds
from hyposel_ref.candidates.densities.profiles import Profiles, Stock, scaled
from hyposel_ref.candidates.derived import Law
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.progress import announce
from hyposel_ref.samples import Sample

# Weights in a block of rounds, and densities in a batch of points.
BLOCK_ENTRIES, BATCH_ENTRIES = 2**16, 2**22
# Up to so many weights are kept. Past that, each use plays the rounds again.
KEPT_WEIGHTS = 2**25
# From so many weights to be summed, the kernel repays loading Numba.
KERNEL_ENTRIES = 2**27
NORMALISER_DRAWS = 2**18


def block_size(n: int) -> int:
    return max(1, BLOCK_ENTRIES // n)


def in_blocks(rounds: Iterator[Rounds], size: int, total: int) -> Iterator[Rounds]:
    """Stack single rounds."""
    for start in range(0, total, size):
        announce("rounds", start, total)
        yield Rounds(*map(np.array, zip(*islice(rounds, size), strict=True)))


def counter(entries: int, compiled: bool = False) -> Callable[[Indices, Block, Array], None]:
    """Return ``count_places``, or its kernel. Claim: ``weighted-quantiles.kernel``."""
    if not compiled and entries < KERNEL_ENTRIES:
        return weighted_quantiles.count_places
    from hyposel_ref.kernels import quantiles, threads

    def count(orders: Indices, played: Block, counts: Array) -> None:
        block = played.weights, played.levels, played.shares
        work = partial(quantiles.count_places, orders, *block, counts)
        threads.in_blocks(work, len(orders), played.weights.size)

    return count


class Played(ABC):
    """The rounds of a run, in blocks of one size: all that a law needs of its method.

    ``numbers`` has the ``floor`` κ, and ``draws`` holds points of the domain, if any.
    """

    profiles: Profiles
    numbers: Any
    draws: Array
    block: int

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def __iter__(self) -> Iterator[Block]: ...

    @abstractmethod
    def proposals(self, size: int, rng: Rng) -> tuple[Rounds, Any]:
        """Return random rounds, each with a scale, such that scale · u is ū on average."""

    @property
    @abstractmethod
    def bound(self) -> float:
        """No scale · u/m is larger."""

    def rounds(self, wanted: Indices) -> Rounds:
        """Return the rounds with these numbers."""
        found = Rounds(np.empty((len(wanted), self.profiles.n)), np.empty(len(wanted)))
        blocks, rows = np.divmod(wanted, self.block)
        order = np.argsort(blocks)
        ends = np.searchsorted(blocks[order], np.arange(1, blocks.max(initial=0) + 1))
        for played, at in zip(self, np.split(order, ends), strict=False):
            found.weights[at], found.levels[at] = played.weights[rows[at]], played.levels[rows[at]]
        return found


class History(Played):
    """Plays the rounds. Their samples and draws are enough to play them again, in O(T + n) memory."""

    def __init__(self, profiles: Profiles, samples: Array, numbers: Constants, rng: Rng) -> None:
        self.profiles, self.samples, self.numbers = profiles, samples, numbers
        self.block = block_size(profiles.n)
        stock, points = Stock(profiles, len(samples), rng), []

        def draw(weights: Array) -> Array:
            row = stock.take(multiplicative.drawn_by(weights, rng.random()), weights)
            points.append(stock.points[row : row + 1].copy())
            return np.asarray(stock.rows[row])

        self.kept: list[Rounds] = []
        self.highest_level = 0.0
        for played in self._play(draw):
            self.highest_level = max(self.highest_level, played.levels.max())
            if len(samples) * profiles.n <= KEPT_WEIGHTS:
                self.kept.append(played)
        self.draws = np.concatenate(points)

    def _play(self, draw: Callable[[Array], Array]) -> Iterator[Rounds]:
        n, samples = self.profiles.n, self.profiles.at(self.samples)
        return in_blocks(
            weighted_quantiles.play(n, samples, draw, self.numbers), self.block, len(self)
        )

    def __len__(self) -> int:
        return len(self.samples)

    def __iter__(self) -> Iterator[Rounds]:
        at_draws = self.profiles.at(self.draws)
        return iter(self.kept) if self.kept else self._play(lambda _: next(at_draws))

    @property
    def bound(self) -> float:
        return float(weighted_quantiles.envelope(self.highest_level))

    def proposals(self, size: int, rng: Rng) -> tuple[Rounds, Any]:
        return self.rounds(rng.integers(len(self), size=size)), 1


class QuantileLaw:
    """The law Q that is proportional to ū + κ·m₀. Claim: ``weighted-quantiles.law``.

    ``rvs`` is exact. ``pdf``, or ``pmf`` for discrete components, divides by ``normaliser``, which
    is a Monte Carlo estimate with the standard error ``normaliser_error``.
    """

    def __init__(self, history: Played, seed: int) -> None:
        self._history, self._profiles, self._seed = history, history.profiles, seed
        self._floor = float(history.numbers.floor)
        self._batch = max(
            2, BATCH_ENTRIES // max(self._profiles.n, math.prod(history.draws.shape[1:]))
        )
        for discrete in self._profiles.kinds:
            name = "pmf" if discrete else "pdf"
            setattr(self, name, partial(self._density, discrete))
            setattr(self, f"log{name}", partial(self._log_density, discrete))

    def __repr__(self) -> str:
        return f"<a law made of quantiles of the densities of {self._profiles.n:,} candidates>"

    @property
    def normaliser(self) -> float:
        return self._mass[0] + self._floor

    @property
    def normaliser_error(self) -> float:
        return self._mass[1]

    @cached_property
    def _mass(self) -> tuple[float, float]:
        """The mean of draws of u/m, which estimates the mass of ū, and its standard error."""
        rng, size = np.random.default_rng(self._seed), min(self._batch, NORMALISER_DRAWS)
        batches = range(-(-NORMALISER_DRAWS // size))
        ratios = np.concatenate([self._propose(size, rng)[1] for _ in batches])
        return float(ratios.mean()), float(ratios.std() / np.sqrt(len(ratios)))

    def _propose(self, size: int, rng: Rng) -> tuple[Array, Array]:
        """Draw from the mixtures of random rounds; return the points and the scaled u/m there."""
        played, scales = self._history.proposals(size, rng)
        reached = played.weights.cumsum(axis=1)
        sources = (reached <= rng.random((size, 1)) * reached[:, -1:]).sum(axis=1)
        points, profiles = self._profiles.draws(sources, rng)
        return points, scales * weighted_quantiles.ratios(profiles, played)

    def _even_draws(self, size: int, rng: Rng) -> Array:
        return self._profiles.draws(rng.integers(self._profiles.n, size=size), rng)[0]

    def _tries(self, size: int, rng: Rng) -> Array:
        """Return, in order, what so many tries give. Claim: ``weighted-quantiles.sampler``."""
        bound = self._history.bound
        points, ratios = self._propose(size, rng)
        is_even = rng.random(size) < weighted_quantiles.floor_chance(self._floor, bound)
        if is_even.any():
            even = self._even_draws(int(is_even.sum()), rng)
            points = points.astype(np.result_type(points, even))
            points[is_even] = even
        return np.asarray(points[is_even | (bound * rng.random(size) < ratios)])

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        rng = np.random.default_rng(random_state)
        shape = () if size is None else tuple(np.atleast_1d(size))
        wanted, parts, tries = int(np.prod(shape)), [self._history.draws[:0]], 8
        while (missing := wanted - sum(map(len, parts))) > 0:
            tries = min(max(2 * tries, 3 * missing), self._batch)
            parts.append(self._tries(tries, rng))
        points = np.concatenate(parts)[:wanted]
        return points.reshape(shape + points.shape[1:])[()]

    def _sketch(self, size: int, rng: Rng) -> Array:
        """Return draws that are good for a picture: resampled, in a time that does not depend on Z."""
        points, weights = self._weighted_draws(min(size, self._batch), rng)
        return np.asarray(rng.choice(points, size, p=weights / weights.sum()))

    def _weighted_draws(self, size: int, rng: Rng) -> tuple[Array, Array]:
        """Return twice so many points, with weights under which they follow this law."""
        proposed, ratios = self._propose(size, rng)
        points = np.concatenate([proposed, self._even_draws(size, rng)])
        return points, np.append(ratios, np.full(size, self._floor))

    def _density(self, discrete: bool, x: Any) -> Any:
        return np.exp(self._log_density(discrete, x))

    def _log_density(self, discrete: bool, x: Any) -> Any:
        given, each = np.asarray(x), self._history.draws.shape[1:]
        shape = given.shape[: given.ndim - len(each)]
        if shape + each != given.shape:
            raise InputError(f"each point must have shape {each}, but x has shape {given.shape}")
        points, values = given.reshape(-1, *each), [np.empty(0)]
        count = counter(len(points) * len(self._history) * self._profiles.n)
        for start in range(0, len(points), self._batch):
            logs = self._profiles.logs(points[start : start + self._batch], discrete)
            raised = weighted_quantiles.raised_average(
                scaled(logs), self._history, self._floor, count
            )
            values.append(np.log(raised) + logs.max(axis=1))
        return (np.concatenate(values) - np.log(self.normaliser)).reshape(shape)[()]


class LineQuantileLaw(QuantileLaw, Law):
    """Such a law on the line. Its CDF, quantiles and moments are estimates from weighted draws."""

    @cached_property
    def _estimate(self) -> tuple[Array, Array]:
        """Ascending points, and the mass below the first and up to each."""
        rng, size = np.random.default_rng(self._seed), min(self._batch, NORMALISER_DRAWS)
        batches = [self._weighted_draws(size, rng) for _ in range(-(-NORMALISER_DRAWS // size))]
        points, weights = map(np.concatenate, zip(*batches, strict=True))
        order = np.flatnonzero(weights)[np.argsort(points[weights > 0])]
        cumulative = np.append(0, weights[order].cumsum())
        return points[order].astype(float), cumulative / cumulative[-1]

    def cdf(self, x: Any) -> Any:
        points, cumulative = self._estimate
        return np.where(np.isnan(x), np.nan, cumulative[points.searchsorted(x, "right")])[()]

    def ppf(self, levels: Any) -> Any:
        (points, cumulative), wanted = self._estimate, np.asarray(levels, float)
        found = points[cumulative[1:-1].searchsorted(wanted)]
        return np.where((wanted >= 0) & (wanted <= 1), found, np.nan)[()]

    def mean(self) -> float:
        points, cumulative = self._estimate
        return float(np.diff(cumulative) @ points)

    def var(self) -> float:
        points, cumulative = self._estimate
        return float(np.diff(cumulative) @ (points - self.mean()) ** 2)


def law_of(history: Played, sample: Sample, rng: Rng) -> QuantileLaw:
    """Return the output of these rounds. It has a CDF if the samples are numbers."""
    is_numeric = sample.values.ndim == 1 and sample.values.dtype.kind in "iuf"
    return (LineQuantileLaw if is_numeric else QuantileLaw)(history, int(rng.integers(2**63)))
