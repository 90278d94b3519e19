"""Play the rounds of factor-two, plain or compiled, and merge them into blocks of stretches.

Both ways take the same coins and the same draws. Claim: ``factor-two.kernel``.
"""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, Protocol

import numpy as np

from hyposel_ref.algorithms import factor_two, multiplicative
from hyposel_ref.algorithms.factor_two import KEPT, Constants, Stretches
from hyposel_ref.algorithms.weighted_quantiles import Rounds
from hyposel_ref.methods import weighted
from hyposel_ref.methods.quantile_law import block_size
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.progress import announce

# The most coins for one call of the kernel.
MAX_COINS = 2**16


class Domain(Protocol):
    """The candidates, as the rounds see them. A draw is a row of ``rows``, which holds profiles."""

    n: int

    @property
    def rows(self) -> Array: ...

    def at(self, points: Array) -> Array:
        """Return the profiles at these points."""

    def take(self, source: int, weights: Array) -> int:
        """Return a fresh draw of this candidate."""

    def for_kernel(self) -> tuple[Array, Array, Indices, Indices, Indices]:
        """Return what the kernel draws from."""

    def refill(self, source: int, weights: Array) -> None:
        """Give the kernel more draws of this candidate."""

    def keep(self, rows: Indices) -> None:
        """Note the draws that changed the weights."""


def play(
    domain: Domain, samples: Array, numbers: Constants, rng: Rng, compiled: bool
) -> Iterator[Stretches]:
    """Yield the stretches in blocks of ``block_size``, given the shuffled samples."""
    return (_compiled if compiled else _plain)(domain, _batches(domain, samples), numbers, rng)


def replay(
    pairs: Array, signs: Indices, profiles: Array, numbers: Constants, compiled: bool
) -> Rounds:
    """Return one block again, and update ``pairs``."""
    if not compiled:
        again = factor_two.replay(pairs, signs, profiles, numbers)
        return Rounds(*map(np.array, zip(*again, strict=True)))
    from hyposel_ref.kernels import factor_two as kernels

    played = Rounds(np.empty(profiles.shape), np.empty(len(signs)))
    kernels.replay(pairs.ravel(), _rates(numbers), signs, profiles, *played)
    return played


def _batches(domain: Domain, samples: Array) -> Iterator[Array]:
    size = max(2, min(2**12, weighted.CALL_ENTRIES // (16 * domain.n)))
    for start in range(0, len(samples), size):
        announce("samples read", start, len(samples))
        yield domain.at(samples[start : start + size])


def _plain(
    domain: Domain, batches: Iterator[Array], numbers: Constants, rng: Rng
) -> Iterator[Stretches]:
    row = 0

    def draw(weights: Array) -> Array:
        nonlocal row
        row = domain.take(multiplicative.drawn_by(weights, rng.random()), weights)
        return np.asarray(domain.rows[row])

    def noted(stretch: Stretches) -> Stretches:
        if stretch.signs == KEPT:
            domain.keep(np.array([row]))
        return stretch

    rounds = factor_two.play(domain.n, chain.from_iterable(batches), draw, rng.random, numbers)
    stretches = map(noted, factor_two.merged(rounds))
    while block := list(islice(stretches, block_size(domain.n))):
        yield Stretches(*map(np.array, zip(*block, strict=True)))


def _compiled(
    domain: Domain, batches: Iterator[Array], numbers: Constants, rng: Rng
) -> Iterator[Stretches]:
    from hyposel_ref.kernels import factor_two as kernels

    n, size, left = domain.n, block_size(domain.n), int(numbers.rounds)
    pairs, rows = np.full(2 * n, 1 / (2 * n)), np.empty(size, np.intp)
    block, filled, coins, at_samples = _blank(size, n), 0, np.empty(0), next(batches)
    while left and len(at_samples):
        if len(coins) < kernels.ROUND_COINS:
            wanted = min(kernels.ROUND_COINS * left, MAX_COINS, weighted.CALL_ENTRIES // n + 4)
            coins = np.append(coins, rng.random(wanted))
        room: Any = tuple(field[filled:] for field in block)
        played, read, spent, done, lacking = kernels.play(
            pairs, _rates(numbers), left, at_samples, coins, domain.for_kernel(), room, rows
        )
        domain.keep(rows[:done][block.signs[filled : filled + done] == KEPT])
        left, coins, filled = left - played, coins[spent:], filled + done
        at_samples = at_samples[read:] if read < len(at_samples) else next(batches, at_samples[:0])
        if lacking >= 0:
            domain.refill(lacking, block.weights[filled])
        if filled == size:
            yield block
            block, filled = _blank(size, n), 0
    if filled := int(np.count_nonzero(block.lengths)):
        yield Stretches(*(field[:filled].copy() for field in block))


def _blank(size: int, n: int) -> Stretches:
    return Stretches(np.empty((size, n)), np.empty(size), *np.zeros((2, size), np.intp))


def _rates(numbers: Constants) -> tuple[float, float, float]:
    return float(numbers.share), float(numbers.step), multiplicative.SMALLEST_WEIGHT
