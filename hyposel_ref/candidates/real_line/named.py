"""Distributions that print as the text which names them in a file of candidates."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cache, cached_property, partial
from types import SimpleNamespace
from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.derived import Law, log
from hyposel_ref.identity import is_narrow
from hyposel_ref.numeric import Array, shortest

# In steps: what arithmetic on rounded values, such as 10.3 − 7.2, leaves behind.
NOISE = 1e-9
_METHODS = {"cdf", "sf", "ppf", "pdf", "pmf", "rvs", "support", "mean", "median", "std", "var"}


@dataclass(frozen=True, eq=False)
class Named:
    """A SciPy family with parameters. SciPy's own freezing is too slow for large grids."""

    dist: Any
    parameters: dict[str, float]

    def __post_init__(self) -> None:
        # SciPy's discrete families cannot draw with a count that is a float.
        for name, value in self.parameters.items() if hasattr(self.dist, "pmf") else ():
            if value % 1 == 0 and abs(value) < 2**53:
                self.parameters[name] = int(value)

    def __getattr__(self, name: str) -> Any:
        if name not in _METHODS:
            raise AttributeError(name)
        return partial(getattr(self.dist, name), **self.parameters)

    def __repr__(self) -> str:
        return laws.name_of(self)


@cache
def _point_at_zero() -> Any:
    """SciPy takes a millisecond to make such a law, so all points shift the same one."""
    from scipy import stats

    return stats.rv_discrete(values=([0.0], [1.0]), name="point")


class Point(Named, Law):
    """All mass on one value."""

    def __init__(self, value: float) -> None:
        super().__init__(_point_at_zero(), {"loc": float(value)})

    def __repr__(self) -> str:
        return f"point({shortest(self.mean())})"

    def cdf(self, x: Any) -> Any:
        return self.dist.cdf(x, **self.parameters)

    def logpmf(self, x: Any) -> Any:
        return log(self.pmf(x))

    def ppf(self, levels: Any) -> Any:
        wanted = np.asarray(levels, float)
        return np.where((wanted >= 0) & (wanted <= 1), self.mean(), np.nan)[()]

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        return np.full(() if size is None else size, self.mean())[()]

    def mean(self) -> float:
        return float(self.dist.xk[0] + self.parameters.get("loc", 0))

    def var(self) -> float:
        return 0.0


@dataclass(frozen=True)
class Lattice:
    """The points (k + offset)·step for whole k, which is the point's *position*."""

    step: float = 1
    offset: float = 0

    @np.errstate(over="ignore")
    def position(self, values: Any) -> Array:
        return np.asarray(np.divide(values, self.step, dtype=float) - self.offset)

    def value(self, positions: Any) -> Array:
        shifted = np.asarray(positions, float) + self.offset
        # 3/10 is the float that people write as 0.3, and 3·0.1 is not.
        inverse = round(1 / self.step)
        is_decimal = inverse and 1 / inverse == self.step
        return np.asarray(shifted / inverse if is_decimal else shifted * self.step)

    @property
    def leeway(self) -> float:
        """By what share of its size a float may miss a point, and still count as that point."""
        return 0 if self.step == 1 and not self.offset * 1024 % 1 else 1e-15

    @np.errstate(all="ignore")
    def holds(self, values: Any, noise: float = NOISE) -> Array:
        """Say which values are within so many steps of a point, or as near as floats get."""
        values, points = np.asarray(values), self.nearest(values)
        if is_narrow(values.dtype):
            points = points.astype(values.dtype)
        return np.asarray(np.isclose(points, values, self.leeway, noise * self.step))

    def nearest(self, values: Any) -> Array:
        return self.value(np.round(self.position(values)))


def lattice_through(point: float, step: float) -> Lattice:
    """Return the lattice with this step that holds the point."""
    return Lattice(step, round(point / step % 1, 11) % 1)


def _grid_text(step: float, offset: float) -> str:
    inverse = round(min(1 / step, 1e6))
    is_fraction = inverse and 1 / inverse == step and len(shortest(step)) > 8
    return (f"1/{inverse}" if is_fraction else shortest(step)) + f", {shortest(offset)}" * bool(
        offset
    )


class OnGrid(Law):
    """A discrete law on ``offset`` plus the multiples of ``step``.

    ``pdf`` is the density of ``spread_out``, a continuous law that rounds to this one.
    """

    step: float
    offset: float

    @cached_property
    def lattice(self) -> Lattice:
        return lattice_through(self.offset, self.step)

    @property
    @abstractmethod
    def spread_out(self) -> Any: ...

    @abstractmethod
    def pmf(self, x: Any) -> Any: ...

    def logpmf(self, x: Any) -> Any:
        return log(self.pmf(x))

    def pdf(self, x: Any) -> Any:
        return laws.density(self.spread_out, x)[()]

    def logpdf(self, x: Any) -> Any:
        return laws.log_density(self.spread_out, np.asarray(x))[()]

    def _position_at_or_below(self, x: Any) -> Any:
        return np.floor(self.lattice.position(x) + 0.5 * self.lattice.holds(x))


@dataclass(frozen=True, eq=False)
class Rounded(OnGrid):
    """A continuous distribution whose values are rounded to ``offset`` plus multiples of ``step``.

    ``pdf``, ``mean``, ``median``, ``std`` and ``var`` are those of ``unrounded``. The other methods
    describe the rounded values.
    """

    unrounded: Any
    step: float
    offset: float = 0

    def __repr__(self) -> str:
        return f"rounded({laws.name_of(self.unrounded)}, {_grid_text(self.step, self.offset)})"

    @property
    def spread_out(self) -> Any:
        return self.unrounded

    def cdf(self, x: Any) -> Any:
        return self.unrounded.cdf(self.lattice.value(self._position_at_or_below(x) + 0.5))

    def sf(self, x: Any) -> Any:
        return laws.sf(self.unrounded, self.lattice.value(self._position_at_or_below(x) + 0.5))

    def pmf(self, x: Any) -> Any:
        law, points = self.unrounded, self.lattice.nearest(x)
        low, high = points - self.step / 2, points + self.step / 2
        below = law.cdf(low)
        # In the upper tail, a difference of two values near 1 would lose its digits.
        masses = np.where(
            below > 0.5, laws.sf(law, low) - laws.sf(law, high), law.cdf(high) - below
        )
        return masses * self.lattice.holds(x)

    def ppf(self, levels: Any) -> Any:
        return self.lattice.nearest(laws.quantiles(self.unrounded, levels))[()]

    def isf(self, levels: Any) -> Any:
        return self.lattice.nearest(laws.upper_quantiles(self.unrounded, levels))[()]

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        rng = np.random.default_rng(random_state)
        return self.lattice.nearest(laws.draw(self.unrounded, size, rng))[()]

    def mean(self) -> Any:
        return self.unrounded.mean()

    def median(self) -> Any:
        return self.unrounded.median()

    def var(self) -> Any:
        return laws.ask(self.unrounded, "var")


@dataclass(frozen=True, eq=False)
class Scaled(OnGrid):
    """The law of offset + step·K, where K has the law ``counted`` on the whole numbers.

    ``pdf`` spreads each point's mass evenly over the step around it, as a histogram does.
    """

    counted: Any
    step: float
    offset: float = 0

    def __repr__(self) -> str:
        return f"scaled({laws.name_of(self.counted)}, {_grid_text(self.step, self.offset)})"

    @property
    def start(self) -> float:
        """The position of K = 0."""
        return float(np.round(self.lattice.position(self.offset)))

    @property
    def spread_out(self) -> Any:
        return SimpleNamespace(pdf=lambda x: self.pmf(self.lattice.nearest(x)) / self.step)

    def _count(self, x: Any) -> Any:
        return self._position_at_or_below(x) - self.start

    def cdf(self, x: Any) -> Any:
        return self.counted.cdf(self._count(x))

    def sf(self, x: Any) -> Any:
        return laws.sf(self.counted, self._count(x))

    def pmf(self, x: Any) -> Any:
        return self.counted.pmf(self._count(x)) * self.lattice.holds(x)

    def ppf(self, levels: Any) -> Any:
        return self.lattice.value(laws.quantiles(self.counted, levels) + self.start)[()]

    def isf(self, levels: Any) -> Any:
        return self.lattice.value(laws.upper_quantiles(self.counted, levels) + self.start)[()]

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        counts = laws.draw(self.counted, size, np.random.default_rng(random_state))
        return self.lattice.value(counts + self.start)[()]

    def mean(self) -> Any:
        return self.offset + self.step * self.counted.mean()

    def var(self) -> Any:
        return self.step**2 * laws.ask(self.counted, "var")
