"""A mixture of distribution objects, as a candidate or as an output."""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.derived import Law, log
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array


class Mixture(Law):
    """A weighted mixture of distributions, which may be discrete, continuous or both.

    ``pmf`` and ``logpmf`` cover the discrete components, and ``pdf`` and ``logpdf`` the continuous
    ones. If all are discrete, the last two cover those that have a ``pdf``, as rounded laws do. A
    method that would cover no component is absent. All other methods cover every component.
    """

    def __init__(self, components: Sequence[Any], weights: Any) -> None:
        shares = np.asarray(weights, float)
        if shares.shape != (len(components),) or not all(map(laws.is_distribution, components)):
            raise InputError("a mixture needs distributions, and one weight for each")
        if not ((shares >= 0).all() and abs(shares.sum() - 1) <= 1e-6):
            raise InputError(f"mixture weights must be 0 or more and sum to 1, unlike {weights}")
        flat = [
            (share * inner, part)
            for share, component in zip(shares / shares.sum(), components, strict=True)
            for inner, part in parts_of(component)
            if share * inner > 0
        ]
        self.weights = np.array([weight for weight, _ in flat])
        self.components = [part for _, part in flat]

    def __repr__(self) -> str:
        return " + ".join(f"{weight:.12g}*{laws.name_of(part)}" for weight, part in parts_of(self))

    def __getattr__(self, name: str) -> Any:
        if name in ("pdf", "logpdf", "pmf", "logpmf") and self._covered("pmf" in name):
            return partial(self._log_density if "log" in name else self._density, "pmf" in name)
        raise AttributeError(f"this mixture has no {name}")

    def _covered(self, discrete: bool) -> list[tuple[float, Any]]:
        parts = [(w, part) for w, part in parts_of(self) if laws.is_discrete(part) == discrete]
        if parts or discrete:
            return parts
        return [(w, part.spread_out) for w, part in parts_of(self) if hasattr(part, "spread_out")]

    def _density(self, discrete: bool, x: Any) -> Any:
        return sum(weight * laws.density(part, x) for weight, part in self._covered(discrete))

    def _log_density(self, discrete: bool, x: Any) -> Any:
        logs = (
            log(w) + laws.log_density(part, np.asarray(x)) for w, part in self._covered(discrete)
        )
        return reduce(np.logaddexp, logs)

    def _average(self, value: Callable[[Any], Any]) -> Any:
        return sum(weight * value(part) for weight, part in parts_of(self))

    def cdf(self, x: Any) -> Any:
        return self._average(lambda part: np.clip(laws.cdf(part, x), 0, 1))

    def sf(self, x: Any) -> Any:
        return self._average(lambda part: np.clip(laws.sf(part, x), 0, 1))

    def mean(self) -> Any:
        return self._average(lambda part: laws.ask(part, "mean"))

    def var(self) -> Any:
        mean = self.mean()
        return self._average(lambda p: laws.ask(p, "var") + (laws.ask(p, "mean") - mean) ** 2)

    def ppf(self, levels: Any) -> Any:
        """Return the least x whose CDF reaches each level."""
        # Sums of weights miss a level such as 0.3 by their rounding.
        wanted = np.multiply(levels, 1 - 1e-15)
        return self._search(laws.quantiles, levels, 1, lambda x: self.cdf(x) >= wanted)

    def isf(self, levels: Any) -> Any:
        wanted = np.multiply(levels, 1 + 1e-15)
        return self._search(laws.upper_quantiles, levels, 0, lambda x: self.sf(x) <= wanted)

    def _search(self, quantiles: Any, levels: Any, last: int, holds: Callable[[Array], Any]) -> Any:
        """A quantile of a mixture lies among those of its components."""
        own = np.array([quantiles(part, np.asarray(levels, float)) for part in self.components])
        found = np.where(np.equal(levels, last), own.max(0), _least(holds, own.min(0), own.max(0)))
        for part in self.components:  # Its CDF jumps a rounding error before each of its points.
            if lattice := getattr(part, "lattice", None):
                found = np.where(lattice.holds(found), lattice.nearest(found), found)
        return found[()]

    def rvs(self, size: Any = None, random_state: Any = None) -> Array:
        rng = np.random.default_rng(random_state)
        shape = () if size is None else tuple(np.atleast_1d(size))
        counts = rng.multinomial(int(np.prod(shape)), self.weights)
        # At least two draws, because SciPy drops the first axis of a single one.
        drawn = [
            laws.draw(part, max(count, 2), rng)[:count]
            for part, count in zip(self.components, counts, strict=True)
        ]
        points = rng.permutation(np.concatenate(drawn))
        return points.reshape(shape + points.shape[1:])[()]


def _least(holds: Callable[[Array], Any], low: Array, high: Array) -> Array:
    """Find the least float from ``low`` to ``high`` at which a rising test holds.

    The bisection runs over the ranks of the floats, so it ends within 64 steps on any scale.
    """
    sign = np.int64(-(2**63))

    def flipped(bits: Array) -> Array:
        return np.where(bits < 0, sign - np.minimum(bits, -1), bits)

    first, last = (flipped(np.array(end, float).view(np.int64)) for end in (low, high))
    while (first < last).any():
        middle = (first >> 1) + (last >> 1) + (first & last & 1)
        reached = holds(flipped(middle).view(float))
        first, last = np.where(reached, first, middle + 1), np.where(reached, middle, last)
    return flipped(last).view(float)


def parts_of(law: Any) -> list[tuple[float, Any]]:
    """Return the weights and components of a mixture, ours or SciPy's; any other law has one."""
    if isinstance(law, Mixture) or laws.family_name(law) == "Mixture":
        return [
            (weight * inner, part)
            for weight, component in zip(law.weights, law.components, strict=True)
            for inner, part in parts_of(component)
        ]
    return [(1.0, law)]


def log_density_of(law: Any, points: Array) -> Array:
    """Return the log density at each point. A mixture is summed by logarithms, lest it underflow."""
    terms = [
        np.log(weight) + laws.log_density(part, points).reshape(len(points))
        for weight, part in evaluated_parts(law)
    ]
    return np.asarray(reduce(np.logaddexp, terms))


def evaluated_parts(law: Any) -> list[tuple[float, Any]]:
    """Return the parts whose densities ``log_density_of`` adds up."""
    if laws.has_log_density(law) and not isinstance(law, Mixture):
        return [(1.0, law)]
    return [part for part in parts_of(law) if part[0] > 0]
