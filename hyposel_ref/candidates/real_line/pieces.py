"""The components of candidates on the real line, in the form that a partition needs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.real_line.named import Lattice, Rounded
from hyposel_ref.numeric import Array, Rng

# A table of masses stops when this little is left, or at this length.
NEGLIGIBLE = 1e-10
MAX_TABULATED = 2**18


@dataclass(frozen=True)
class Atoms:
    """A distribution on listed points."""

    points: Array
    masses: Array


class Piece:
    """A distribution with a density. On a lattice, coordinates are positions."""

    lattice: Lattice | None = None
    # How far this piece is from the law that it stands for, in total variation.
    misplaced = 0.0

    def __init__(self, law: Any) -> None:
        self.law = law

    def quantiles(self, levels: Array) -> Array:
        return laws.quantiles(self.law, levels)

    def cdf(self, cuts: Array) -> Array:
        return np.asarray(self.law.cdf(cuts), float)

    def draw(self, size: int, rng: Rng) -> tuple[Array, Array]:
        """Return ascending draws, and the density at each."""
        points = np.sort(laws.draw(self.law, size, rng))
        return points, laws.density(self.law, points)


class _OnLattice(Piece):
    """A discrete law, or a continuous one before its rounding. Cuts lie halfway between points."""

    lattice: Lattice

    def __init__(self, law: Any, lattice: Lattice) -> None:
        super().__init__(law)
        self.lattice = lattice

    def quantiles(self, levels: Array) -> Array:
        return np.round(self.lattice.position(super().quantiles(levels)))

    def cdf(self, cuts: Array) -> Array:
        # SciPy's newer classes interpolate between points.
        return super().cdf(self.lattice.value(cuts - 0.5 * laws.is_discrete(self.law)))

    def draw(self, size: int, rng: Rng) -> tuple[Array, Array]:
        points, densities = super().draw(size, rng)
        return self.lattice.position(points), densities * self.lattice.step


class _Tabulated(Piece):
    """A discrete law whose quantiles SciPy finds by a search, which a heavy tail makes endless."""

    def __init__(self, law: Any, start: float, longest: float) -> None:
        super().__init__(law)
        self.lattice, self.start = Lattice(1, start % 1), np.floor(start)
        masses = laws.density(law, start + np.arange(256))
        length = min(law.support()[1] - start + 1, longest, MAX_TABULATED)
        while len(masses) < length and masses.sum() < 1 - NEGLIGIBLE:
            masses = laws.density(law, start + np.arange(4 * len(masses)))
        self.misplaced = float(abs(1 - masses.sum()))
        self.cumulative = np.concatenate([[0], np.cumsum(masses)[:-1].clip(max=1), [1]])

    def quantiles(self, levels: Array) -> Array:
        return np.asarray(self.start + np.searchsorted(self.cumulative, levels) - 1)

    def cdf(self, cuts: Array) -> Array:
        below = np.ceil(cuts - self.start).clip(0, len(self.cumulative) - 1)
        return np.asarray(self.cumulative[below.astype(np.intp)])

    def draw(self, size: int, rng: Rng) -> tuple[Array, Array]:
        points = self.quantiles(np.sort(1 - rng.random(size)))
        return points, self.cdf(points + 0.5) - self.cdf(points - 0.5)


def as_piece(law: Any, longest: float = MAX_TABULATED) -> Piece | Atoms:
    """Return the form that suits a law which is no mixture; a table needs only so many masses."""
    if isinstance(law, Rounded):
        return _OnLattice(law.unrounded, Lattice(law.step))
    if not laws.is_discrete(law):
        return Piece(law)
    family, start = laws.family_of(law), float(law.support()[0])
    if hasattr(family, "xk"):
        return Atoms(np.asarray(family.xk, float) + (start - family.xk[0]), family.pk)
    # SciPy's families override this method if they have a formula.
    if getattr(type(family), "_ppf", as_piece).__qualname__ == "rv_generic._ppf":
        if not np.isfinite(start):
            start = np.floor(law.mean() - 10 * law.std() - 30) + laws.quantiles(law, 0.5) % 1
        return _Tabulated(law, start, longest)
    point = start if np.isfinite(start) else float(laws.quantiles(law, 0.5))
    return _OnLattice(law, Lattice(1, point % 1))
