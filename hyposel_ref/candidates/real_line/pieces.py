"""The components of candidates on the real line, in the form that a partition needs."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from statistics import NormalDist
from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.gate import Gate
from hyposel_ref.candidates.real_line.named import Lattice, Rounded, Scaled
from hyposel_ref.identity import REMEDY, is_moved, is_narrow
from hyposel_ref.numeric import Array, Rng

# A table of masses stops when this little is left, or at this length.
NEGLIGIBLE = 1e-10
MAX_TABULATED = 2**18
# A table starts with this many points.
HEAD = 256
# Past this, a float cannot stand halfway between two positions.
MAX_POSITION = 2.0**51
# SciPy's search for these laws' quantiles is slow or fails once they are this wide.
BELLS = {"binom", "nbinom", "poisson", "Binomial"}
WIDE_BELL = 1e4


@dataclass(frozen=True)
class Atoms:
    """A distribution on listed points. ``widened`` has their exact values, if they were singles."""

    points: Array
    masses: Array
    widened: Array | None = None


class Piece:
    """A distribution with a density. On a lattice, coordinates are positions."""

    lattice: Lattice | None = None

    def __init__(self, law: Any) -> None:
        self.law = law

    @cached_property
    def gate(self) -> Gate | None:
        """The law's checked CDF, or None if this piece does not use that."""
        return Gate(self.law)

    @property
    def misplaced(self) -> float:
        """How far this piece is from the law that it stands for, in total variation."""
        return self.gate.doubt if self.gate else 0.0

    def quantiles(self, levels: Array) -> Array:
        return laws.quantiles(self.law, levels)

    def cdf(self, cuts: Array) -> Array:
        assert self.gate
        return self.gate.cdf(cuts)

    def draw(self, size: int, rng: Rng) -> tuple[Array, Array]:
        """Return ascending draws, and the density at each."""
        points = np.sort(laws.draw(self.law, size, rng).reshape(size))
        return points, laws.density(self.law, points).reshape(size)


class _OnLattice(Piece):
    """A discrete law, or a continuous one before its rounding. Cuts lie halfway between points."""

    lattice: Lattice

    def __init__(self, law: Any, lattice: Lattice) -> None:
        super().__init__(law)
        self.lattice = lattice

    def quantiles(self, levels: Array) -> Array:
        if laws.family_name(self.law) in BELLS:
            mean, deviation = self.law.mean(), laws.ask(self.law, "std")
            if deviation > WIDE_BELL and mean - self.law.support()[0] > WIDE_BELL * deviation / 2:
                # Quantiles only choose the cells, so those of a normal law will do.
                scores = np.array(list(map(NormalDist().inv_cdf, levels)))
                return np.round(self.lattice.position(mean + deviation * scores))
            # SciPy's search never ends for a quantile where floats skip whole numbers.
            levels = levels[levels <= self.cdf(np.array([MAX_POSITION - 0.5]))]
        return np.round(self.lattice.position(super().quantiles(levels)))

    def cdf(self, cuts: Array) -> Array:
        # SciPy's newer classes interpolate between points.
        return super().cdf(self.lattice.value(cuts - 0.5 * laws.is_discrete(self.law)))

    def draw(self, size: int, rng: Rng) -> tuple[Array, Array]:
        points, densities = super().draw(size, rng)
        return self.lattice.position(points), densities * self.lattice.step


class _Tabulated(Piece):
    """A discrete law whose quantiles SciPy finds by a search, which a heavy tail makes endless."""

    # Whether the mass that the table misses lies past every cut, and not on its last point.
    is_open = False
    gate, misplaced = None, 0.0

    def __init__(self, law: Any, start: float, longest: float) -> None:
        super().__init__(law)
        masses = _masses(law, start, 0, HEAD)
        if masses.sum() < NEGLIGIBLE and (skipped := np.floor(_bulk_start(law) - start)) > 0:
            start += skipped
            masses = _masses(law, start, 0, HEAD)
        self.lattice, self.start = Lattice(1, start % 1), np.floor(start)
        length = min(float(law.support()[1]) - start + 1, longest, MAX_TABULATED)
        while len(masses) < length and masses.sum() < 1 - NEGLIGIBLE and not _has_died(masses):
            masses = np.append(masses, _masses(law, start, len(masses), 4 * len(masses)))
        self.misplaced = float(abs(1 - masses.sum()))
        self.cumulative = np.concatenate([[0], np.cumsum(masses)[:-1].clip(max=1), [1]])

    def open(self) -> None:
        """Move the last point, with all that the table misses, past every cut."""
        self.is_open, self.misplaced = True, float(1 - self.cumulative[-2])

    def has_heavy_tail(self) -> bool:
        """Say whether the table is full, although its head holds a good part of what it has."""
        is_full = len(self.cumulative) > MAX_TABULATED
        return bool(is_full and self.cumulative[HEAD] > self.cumulative[-2] / 10)

    def quantiles(self, levels: Array) -> Array:
        return np.asarray(self.start + np.searchsorted(self.cumulative, levels) - 1)

    def cdf(self, cuts: Array) -> Array:
        below = np.ceil(cuts - self.start).clip(0, len(self.cumulative) - 1 - self.is_open)
        return np.asarray(self.cumulative[below.astype(np.intp)])

    def draw(self, size: int, rng: Rng) -> tuple[Array, Array]:
        points = self.quantiles(np.sort(1 - rng.random(size)))
        return points, self.cdf(points + 0.5) - self.cdf(points - 0.5)


class Moved(Piece):
    """A piece on the whole numbers, carried over to the lattice of a ``Scaled`` law."""

    def __init__(self, law: Scaled, counted: Piece) -> None:
        super().__init__(law)
        self.counted, self.start, self.lattice = counted, law.start, law.lattice

    @cached_property
    def gate(self) -> Gate | None:
        return self.counted.gate

    @property
    def misplaced(self) -> float:
        return self.counted.misplaced

    def quantiles(self, levels: Array) -> Array:
        return self.counted.quantiles(levels) + self.start

    def cdf(self, cuts: Array) -> Array:
        return self.counted.cdf(cuts - self.start)

    def draw(self, size: int, rng: Rng) -> tuple[Array, Array]:
        points, masses = self.counted.draw(size, rng)
        return points + self.start, masses


def _masses(law: Any, start: float, first: int, stop: int) -> Array:
    points = start + np.arange(first, stop)
    if laws.family_name(law) != "zipfian":
        return laws.density(law, points)
    # SciPy would add up the normalising constant again at each point.
    low, high = law.support()
    power = -float(laws.parameters_of(law)["a"])
    return np.where(points <= high, _first_mass(law) * (points - low + 1) ** power, 0)


@lru_cache(1)
def _first_mass(law: Any) -> float:
    return float(law.pmf(law.support()[0]))


def _has_died(masses: Array) -> bool:
    """Say whether only SciPy's rounding keeps the sum from 1, so that more points add nothing."""
    return bool(masses.sum() > 1 - 1e-4 and masses[-HEAD // 2 :].max() < 1e-20)


def _bulk_start(law: Any) -> Any:
    """Return a point with next to no mass below it, or NaN if the moments are not finite."""
    return law.mean() - 10 * law.std() - 30


def _listed(law: Any) -> Atoms:
    family, shift = laws.family_of(law), float(laws.parameters_of(law).get("loc", 0))
    if moved := [point for point in family.xk.tolist() if is_moved(point)]:
        raise ValueError(f"its point {moved[0]} is no floating-point number; {REMEDY}")
    exact = np.asarray(family.xk, float) + shift
    if is_narrow(family.xk.dtype):
        return Atoms(family.xk.astype(str).astype(float) + shift, family.pk, exact)
    return Atoms(exact, family.pk)


def as_piece(law: Any, longest: float = MAX_TABULATED) -> Piece | Atoms:
    """Return the form that suits a law which is no mixture; a table needs only so many masses."""
    if isinstance(law, Rounded):
        return _OnLattice(law.unrounded, law.lattice)
    if not laws.is_discrete(law):
        return Piece(law)
    family = laws.family_of(law)
    if hasattr(family, "xk"):
        return _listed(law)
    start = float(law.support()[0])
    if laws.uses_default(law, "_ppf"):
        if not np.isfinite(start):
            start = np.floor(_bulk_start(law)) + laws.parameters_of(law).get("loc", 0) % 1
        return _Tabulated(law, start, longest)
    point = start if np.isfinite(start) else float(laws.quantiles(law, 0.5))
    return _OnLattice(law, Lattice(1, point % 1))
