"""The methods that every law of ours on the line derives from a few of its own."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError


class Law(ABC):
    """A law with the methods of a frozen SciPy distribution."""

    @abstractmethod
    def cdf(self, x: Any) -> Any: ...

    @abstractmethod
    def ppf(self, levels: Any) -> Any: ...

    @abstractmethod
    def rvs(self, size: Any = None, random_state: Any = None) -> Any: ...

    @abstractmethod
    def mean(self) -> Any: ...

    @abstractmethod
    def var(self) -> Any: ...

    def sf(self, x: Any) -> Any:
        return 1 - self.cdf(x)

    def logcdf(self, x: Any) -> Any:
        return log(self.cdf(x))

    def logsf(self, x: Any) -> Any:
        return log(self.sf(x))

    def isf(self, levels: Any) -> Any:
        return self.ppf(np.subtract(1, levels))

    def median(self) -> Any:
        return self.ppf(0.5)

    def std(self) -> Any:
        return np.sqrt(self.var())

    def interval(self, confidence: Any) -> tuple[Any, Any]:
        """Return the ends of the interval that has this mass, with equal tails outside it."""
        mass = np.asarray(confidence, float)
        if ((mass < 0) | (mass > 1)).any():
            raise InputError(f"confidence must lie between 0 and 1, not {confidence}")
        return self.ppf((1 - mass) / 2), self.ppf((1 + mass) / 2)


@np.errstate(divide="ignore")
def log(value: Any) -> Any:
    return np.log(value)
