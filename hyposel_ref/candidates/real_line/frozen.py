"""Frozen SciPy distributions that print as their names. Importing this imports SciPy."""

from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.mixed import Mixture
from hyposel_ref.candidates.real_line.named import Named, Rounded, Scaled

# SciPy does not export the classes of its frozen laws.
_Continuous: Any = type(stats.norm())
_Discrete: Any = type(stats.poisson(1))


class Continuous(_Continuous):  # type: ignore[misc]
    def __repr__(self) -> str:
        return laws.name_of(self)


class Discrete(_Discrete):  # type: ignore[misc]
    def __repr__(self) -> str:
        return laws.name_of(self)

    def rvs(self, size: Any = None, random_state: Any = None) -> Any:
        if not self.kwds.get("loc", 0) % 1:
            return super().rvs(size, random_state)
        return laws.draw(self, size, np.random.default_rng(random_state))[()]


def frozen(law: Any) -> Any:
    """Return the law with each named family as SciPy's own object, which has all methods."""
    if isinstance(law, Mixture):
        return Mixture(list(map(frozen, law.components)), law.weights)
    if isinstance(law, Rounded):
        return Rounded(frozen(law.unrounded), law.step, law.offset)
    if isinstance(law, Scaled):
        return Scaled(frozen(law.counted), law.step, law.offset)
    if type(law) is not Named:
        return law
    return (Discrete if laws.is_discrete(law) else Continuous)(law.dist, **law.parameters)
