"""Synthetic semi-distances for any number of candidates, and generators whose draws are rigged."""

from typing import Any

import numpy as np

from hyposel_ref.numeric import Array, Indices
from verify.harness.fake_oracles import scatter
from verify.harness.transcript import Rule

_NUMBERS = scatter(np.arange(2**16), np.zeros(1, np.intp))


def noise(i: Indices, j: Indices, salt: int = 0) -> Array:
    """Return a fixed number in [0, 1) for each pair. A look-up is faster than ``scatter``."""
    return _NUMBERS.take((40_503 * i + j + 7_919 * salt) & 0xFFFF)


def trait(vertices: Indices, salt: int) -> Array:
    """Return a fixed number in [0, 1) for each vertex."""
    return _NUMBERS.take((vertices + 7_919 * salt) & 0xFFFF)


def uneven(salt: int = 0) -> Rule:
    """Unrelated values, on a scale that differs from one candidate to the next."""
    return lambda i, j: noise(i, j, salt) * (0.1 + 0.4 * trait(j, salt + 1))


def tied(salt: int = 0) -> Rule:
    """The values 0, 1/4 and 1/2 only, so that ties are common."""
    return lambda i, j: np.floor(3 * noise(i, j, salt)) / 4


def close(salt: int = 0) -> Rule:
    """Values that agree in their first six digits."""
    return lambda i, j: 0.3 + noise(i, j, salt) / 10**7


def far_apart(salt: int = 0) -> Rule:
    """Values that are a million times as small into the first candidate as into the others."""
    return lambda i, j: noise(i, j, salt) * np.where(j == 0, 5e-7, 0.5)


def sparing(best: int, rule: Rule) -> Rule:
    """The same values, but 0 into ``best``."""
    return lambda i, j: rule(i, j) * (j != best)


def skewed(density: float, tails: float, heads: float, salt: int = 0) -> Rule:
    """Values over 1/2 on about this share of the pairs, and 0 on the others.

    The higher the powers ``tails`` and ``heads``, the more the out- and in-degrees are spread.
    """

    def rule(i: Indices, j: Indices) -> Array:
        spread = (1 + tails) * trait(i, salt) ** tails * (1 + heads) * trait(j, salt + 1) ** heads
        drawn = noise(i, j, salt + 2)
        return np.where(drawn < density * spread, 1 - drawn / 2, 0)

    return rule


def classes(count: int, hubs: int, best: int) -> Rule:
    """Each of the first ``hubs`` vertices exposes its own class modulo ``count``, but ``best``."""
    return lambda i, j: 0.75 * ((i < hubs) & ((i - j) % count == 0) & (j != best))


def falling(n: int) -> Rule:
    """Each vertex has edges from a share of the later ones, so that there are many stages."""
    return lambda i, j: 0.75 * ((i > j) & (noise(i, j) < 0.3 * (1 - j / n) ** 2))


def one_witness(best: int, salt: int = 0) -> Rule:
    """``best`` is the strongest witness against each other candidate, and shows that it is worse."""
    return lambda i, j: noise(i, j, salt) / 4 + (i == best) / 2


class Unlucky(np.random.Generator):
    """Calls of ``choice`` return only the last element, and only the first, in turn."""

    def __init__(self, seed: int) -> None:
        super().__init__(np.random.PCG64(seed))
        self.place = 0

    def choice(self, a: Any, size: Any = None, *_: Any, **__: Any) -> Any:
        self.place = -1 - self.place
        return np.full(size, a[self.place])


class Stuck(np.random.Generator):
    """Every whole number that is drawn is 1."""

    def __init__(self, seed: int) -> None:
        super().__init__(np.random.PCG64(seed))

    def integers(self, *_: Any, size: Any = None, **__: Any) -> Any:
        return np.ones(size, np.intp)


def bands(n: int, width: int) -> Rule:
    """Each vertex of a cycle has an edge to the next ``width``, so all degrees are equal."""
    return lambda i, j: 0.75 * ((j - i) % n <= width)
