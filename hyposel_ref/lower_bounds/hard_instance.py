"""The instance on which no mixture beats 3 − 2/n (``sec:expected-lb``), and no output beats 2.

Masses are in units of 1/|X| until a distribution is built. Claims: ``lower-bounds.masses``,
``lower-bounds.distances``.
"""

import numbers
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array, Indices, Real, Rng


def heights(ell: Real) -> tuple[Real, Real, Real, Real]:
    """Return the masses of a raised point, a lowered point, a sink and a spike."""
    beta = 1 / (ell - 1)
    return 1 + beta, 1 - beta, 0, 2


def near_distance(n: Real, ell: Real) -> Real:
    """Return d0, the distance from a true distribution to its own candidate."""
    return 1 / (2 * n * (ell - 1))


def far_distance(n: Real, ell: Real) -> Real:
    """Return d1, its distance to any other candidate."""
    return (3 * ell - 2) / (2 * n * ell * (ell - 1))


def uniform_distance(n: Real, ell: Real) -> Real:
    """Return Δ, its distance to the uniform distribution. Claim: ``lower-bounds.uniform``."""
    return 1 / (n * ell)


def fresh_share(drawn: Real, intervals: Real) -> Real:
    """Return the chance that a sample misses so many intervals. Claim: ``lower-bounds.gamma``."""
    return 1 - drawn / intervals


def coupling_bound(gamma: Real, n: Real) -> Real:
    """Return a bound on the chance of guessing the index. Claim: ``lower-bounds.coupling-lemma``."""
    return gamma + (1 - gamma) / n


def mixture_distance(own_weight: Real, n: Real, ell: Real) -> Real:
    """Return the distance of a mixture with this weight on the right candidate.

    Claim: ``lower-bounds.mixture-distance``.
    """
    return own_weight * near_distance(n, ell) + (1 - own_weight) * far_distance(n, ell)


def improper_distance(tv: Real, n: Real, ell: Real) -> Real:
    """Return a distance that no output beats on average, for some true distribution.

    ``tv`` is the distance between the laws of the samples for two indices.
    Claim: ``lower-bounds.improper-mean``.
    """
    return (1 - tv) * uniform_distance(n, ell)


@dataclass(frozen=True)
class HardInstance:
    """n candidates on 2nk intervals of ``ell`` points each."""

    n: int
    k: int
    ell: int

    def __post_init__(self) -> None:
        for name, least in (("n", 2), ("k", 1), ("ell", 2)):
            value = getattr(self, name)
            if not isinstance(value, numbers.Integral) or value < least:
                raise InputError(f"{name} must be a whole number of {least} or more, not {value}")

    @property
    def intervals(self) -> int:
        return 2 * self.n * self.k

    @property
    def size(self) -> int:
        return self.intervals * self.ell

    @property
    def d0(self) -> Fraction:
        return Fraction(near_distance(Fraction(self.n), Fraction(self.ell)))

    @property
    def d1(self) -> Fraction:
        return Fraction(far_distance(Fraction(self.n), Fraction(self.ell)))

    def candidates(self) -> Array:
        """Return the n × |X| table, in Fractions."""
        return np.array([self._masses(i, []) for i in range(self.n)])

    def truth(self, index: int, extremes: Sequence[int]) -> Array:
        """Return P_(i,F,G). ``extremes`` places the k sinks, then the k spikes, in their intervals."""
        if len(extremes) != 2 * self.k or not all(0 <= place < self.ell for place in extremes):
            raise InputError(f"extremes must be {2 * self.k} positions below {self.ell}")
        return self._masses(index, extremes)

    def truths(self, index: int) -> Iterator[Array]:
        """Yield all ell^(2k) members of the family of this index."""
        return (self.truth(index, e) for e in product(range(self.ell), repeat=2 * self.k))

    def random_truth(self, index: int, rng: Rng) -> Array:
        """Return a uniformly random member of the family of this index."""
        return self.truth(index, rng.integers(self.ell, size=2 * self.k).tolist())

    def sample(self, index: int, size: int, rng: Rng) -> Indices:
        """Draw from D_i^s: a random member of the family, then ``size`` samples of it."""
        return rng.choice(self.size, size, p=self.random_truth(index, rng).astype(float))

    def gamma(self, samples: int) -> Fraction:
        """Return the probability that two samples share an interval."""
        apart = Fraction(1)
        for drawn in range(min(samples, self.intervals + 1)):
            apart *= fresh_share(Fraction(drawn), self.intervals)
        return 1 - apart

    def _masses(self, index: int, extremes: Sequence[int]) -> Array:
        if not 0 <= index < self.n:
            raise InputError(f"the index must be from 0 to {self.n - 1}, not {index}")
        raised, lowered, sink, spike = heights(Fraction(self.ell))
        masses = np.full((self.n, 2 * self.k, self.ell), Fraction(1))
        masses[index, : self.k], masses[index, self.k :] = raised, lowered
        for interval, place in enumerate(extremes):
            masses[index, interval, place] = Fraction(sink if interval < self.k else spike)
        return np.asarray(masses.ravel() / self.size)
