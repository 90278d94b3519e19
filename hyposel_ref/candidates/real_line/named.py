"""Distributions that print as the text which names them in a file of candidates."""

from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.mixed import Mixture
from hyposel_ref.numeric import Array, shortest

# In steps: what arithmetic on rounded values, such as 10.3 − 7.2, leaves behind.
NOISE = 1e-9
_METHODS = {"cdf", "ppf", "pdf", "pmf", "rvs", "support", "mean", "std"}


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
        listed = ", ".join(f"{name}={shortest(value)}" for name, value in self.parameters.items())
        return f"{self.dist.name}({listed})"


@cache
def _point_at_zero() -> Any:
    """SciPy takes a millisecond to make such a law, so all points shift the same one."""
    from scipy import stats

    return stats.rv_discrete(values=([0.0], [1.0]), name="point")


class Point(Named):
    """All mass on one value."""

    def __init__(self, value: float) -> None:
        super().__init__(_point_at_zero(), {"loc": float(value)})

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        # SciPy's own draws are cut to whole numbers.
        return np.full(() if size is None else size, self.mean())[()]

    def mean(self) -> float:
        return float(self.dist.xk[0] + self.parameters.get("loc", 0))

    def __repr__(self) -> str:
        return f"point({shortest(self.mean())})"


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
        return np.asarray(np.isclose(self.nearest(values), values, self.leeway, noise * self.step))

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


@dataclass(frozen=True, eq=False)
class Rounded:
    """A continuous distribution whose values are rounded to ``offset`` plus multiples of ``step``.

    ``pmf``, ``cdf``, ``sf``, ``ppf`` and ``rvs`` describe the rounded values. ``pdf``, ``mean``,
    ``median``, ``std`` and ``var`` are those of ``unrounded``.
    """

    unrounded: Any
    step: float
    offset: float = 0

    @cached_property
    def lattice(self) -> Lattice:
        return lattice_through(self.offset, self.step)

    def __getattr__(self, name: str) -> Any:
        if name not in ("pdf", "mean", "median", "std", "var"):
            raise AttributeError(name)
        return getattr(self.unrounded, name)

    def __repr__(self) -> str:
        return f"rounded({self.unrounded!r}, {_grid_text(self.step, self.offset)})"

    def cdf(self, x: Any) -> Any:
        below = np.floor(self.lattice.position(x) + 0.5 * self.lattice.holds(x))
        return self.unrounded.cdf(self.lattice.value(below + 0.5))

    def sf(self, x: Any) -> Any:
        return 1 - self.cdf(x)

    def pmf(self, x: Any) -> Any:
        low, high = (self.unrounded.cdf(np.add(x, side * self.step / 2)) for side in (-1, 1))
        return (high - low) * self.lattice.holds(x)

    def ppf(self, levels: Any) -> Any:
        return self.lattice.nearest(laws.quantiles(self.unrounded, levels))[()]

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        rng = np.random.default_rng(random_state)
        return self.lattice.nearest(laws.draw(self.unrounded, size, rng))[()]


@dataclass(frozen=True, eq=False)
class Scaled:
    """The law of offset + step·K, where K has the law ``counted`` on the whole numbers."""

    counted: Any
    step: float
    offset: float = 0

    @cached_property
    def lattice(self) -> Lattice:
        return lattice_through(self.offset, self.step)

    @property
    def start(self) -> float:
        """The position of K = 0."""
        return float(np.round(self.lattice.position(self.offset)))

    def __repr__(self) -> str:
        return f"scaled({self.counted!r}, {_grid_text(self.step, self.offset)})"

    def _count(self, x: Any) -> Any:
        return np.floor(self.lattice.position(x) + 0.5 * self.lattice.holds(x)) - self.start

    def cdf(self, x: Any) -> Any:
        return self.counted.cdf(self._count(x))

    def sf(self, x: Any) -> Any:
        return 1 - self.cdf(x)

    def pmf(self, x: Any) -> Any:
        return self.counted.pmf(self._count(x)) * self.lattice.holds(x)

    def ppf(self, levels: Any) -> Any:
        return self.lattice.value(self.counted.ppf(levels) + self.start)[()]

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        counts = laws.draw(self.counted, size, np.random.default_rng(random_state))
        return self.lattice.value(counts + self.start)[()]

    def mean(self) -> Any:
        return self.offset + self.step * self.counted.mean()

    def median(self) -> Any:
        return self.ppf(0.5)

    def std(self) -> Any:
        return self.step * self.counted.std()

    def var(self) -> Any:
        return self.std() ** 2


def frozen(law: Any) -> Any:
    """Return the law with each named family as SciPy's own object, which has all methods."""
    if isinstance(law, Mixture):
        return Mixture(list(map(frozen, law.components)), law.weights)
    if isinstance(law, Rounded):
        return Rounded(frozen(law.unrounded), law.step, law.offset)
    if isinstance(law, Scaled):
        return Scaled(frozen(law.counted), law.step, law.offset)
    return law.dist(**law.parameters) if type(law) is Named else law
