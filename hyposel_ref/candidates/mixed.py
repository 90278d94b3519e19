"""A mixture of distribution objects, as a candidate or as an output."""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array


class Mixture:
    """A weighted mixture of distributions, which may be discrete, continuous or both.

    It has ``pdf`` if some component is continuous and ``pmf`` if some is discrete; each covers
    only those components. ``rvs`` and ``cdf`` cover all.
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
        for name, discrete in (("pdf", False), ("pmf", True)):
            if any(laws.is_discrete(part) == discrete for part in self.components):
                setattr(self, name, partial(self._density, discrete))

    def __repr__(self) -> str:
        return " + ".join(f"{weight:.12g}*{part!r}" for weight, part in parts_of(self))

    def _average(self, value: Callable[[Any], Any]) -> Any:
        return sum(weight * value(part) for weight, part in parts_of(self))

    def _density(self, discrete: bool, x: Any) -> Any:
        return self._average(lambda p: laws.density(p, x) if laws.is_discrete(p) == discrete else 0)

    def cdf(self, x: Any) -> Any:
        return self._average(lambda part: laws.cdf(part, x))

    def mean(self) -> Any:
        return self._average(lambda part: part.mean())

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


def parts_of(law: Any) -> list[tuple[float, Any]]:
    """Return the weights and components of a mixture, ours or SciPy's; any other law has one."""
    if isinstance(law, Mixture) or (type(law).__name__ == "Mixture" and hasattr(law, "components")):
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
    return [(1.0, law)] if laws.has_log_density(law) else [p for p in parts_of(law) if p[0] > 0]
