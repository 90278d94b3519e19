"""SciPy's continuous families, each in coordinates in which it is easy to estimate."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from hyposel_ref.candidates.real_line.named import Named, Rounded
from hyposel_ref.fitting.estimates import Model, Shape
from hyposel_ref.fitting.histogram import Histogram
from hyposel_ref.numeric import Array

DIGITS = 5
# A location, and a size, in spreads.
PLACE, SIZE = Shape(-8, 8), Shape(1e-3, 1e3)
# An end of the support is tried at the last value, if that is within so many spreads of the median.
NEAR = 2


class Parameter(NamedTuple):
    """A shape parameter's range, and the values from which a search may start."""

    name: str
    low: float
    high: float
    starts: tuple[float, ...]


CONTINUOUS: dict[str, list[Parameter]] = {
    "norm": [],
    "uniform": [],
    "expon": [],
    "logistic": [],
    "laplace": [],
    "gumbel_r": [],
    "gumbel_l": [],
    "halfnorm": [],
    "rayleigh": [],
    "cauchy": [],
    "lognorm": [Parameter("s", 0.02, 8, (0.1, 0.3, 0.6, 1, 2))],
    "gamma": [Parameter("a", 0.05, 2000, (0.4, 1, 2, 5, 20, 200))],
    "weibull_min": [Parameter("c", 0.15, 60, (0.6, 1, 1.6, 2.5, 4, 10))],
    "t": [Parameter("df", 0.3, 100, (1.5, 4, 20))],
    "genextreme": [Parameter("c", -2, 0.9, (-0.7, -0.2, 0.05, 0.25, 0.5))],
    "fisk": [Parameter("c", 0.3, 100, (1, 2, 4, 15))],
    "triang": [Parameter("c", 0, 1, (0.1, 0.3, 0.5, 0.7, 0.9))],
    "gennorm": [Parameter("beta", 0.4, 12, (1.2, 2, 5))],
    "lomax": [Parameter("c", 0.2, 100, (1, 3, 20))],
    "invgamma": [Parameter("a", 0.3, 2000, (1, 3, 10, 100))],
    "weibull_max": [Parameter("c", 0.15, 60, (0.6, 1, 1.6, 2.5, 4))],
    "pearson3": [Parameter("skew", -2, 2, (-1.5, -0.8, -0.2, 0.8))],
    "beta": [Parameter(name, 0.1, 300, (0.6, 2, 6, 30)) for name in "ab"],
    "johnsonsu": [Parameter("a", -10, 10, (-1.5, 0, 1.5)), Parameter("b", 0.25, 20, (0.7, 1.5, 3))],
}
# From columns of shapes and of further coordinates, to loc and scale in spreads from the centre.
Placing = Callable[[Array, Array], tuple[Any, Any]]


def models(name: str, data: Histogram) -> Iterator[Model]:
    """Yield the ways to fit a family. None of them depends on where 0 is, or on the units."""
    family, size = getattr(stats, name), len(CONTINUOUS[name]) + 2

    quartiles: Any = partial(family.ppf, [0.25, 0.5, 0.75])
    if not CONTINUOUS[name]:
        quartiles = cache(quartiles)

    def by_quartiles(shapes: Array, rest: Array) -> tuple[Any, Any]:
        """No shape moves the median or the spread."""
        low, middle, high = quartiles(*shapes).T.reshape(3, -1, 1)
        scale = rest[1] / (high - low)
        return rest[0] - scale * middle, scale

    yield _model(
        name, data, size, by_quartiles, [PLACE, SIZE], [(0, 1), (0, 1.2), (0, 0.85), (0, 2)]
    )
    # The search above cannot find a sharp end, or a pole, to the last digit.
    ends, (first, last) = (family.a, family.b), data.standard_edges[[0, -1]]
    if ends == (0, 1) and first < last:
        yield _between(name, data, size, first, last)
    elif ends == (0, math.inf) and -NEAR < first < 0:
        yield _from(name, data, size, first)
    elif ends == (-math.inf, 0) and 0 < last < NEAR:
        yield _from(name, data, size, last)


def pinned(name: str, data: Histogram) -> Iterator[Model]:
    """Yield simpler members of a family: those that start at 0, and proportions or percentages."""
    family, size = getattr(stats, name), len(CONTINUOUS[name]) + 2
    # A value of 0 that was rounded stands for those up to half a step below it too.
    margins = {0, data.grid.step / 2} if data.grid else {0}
    if (family.a, family.b) == (0, math.inf) and data.centre > 0:
        yield _from(name, data, size - 1, -data.centre / data.spread, 0)
    for top, margin in product((1, 100), sorted(margins)) if name == "beta" else ():
        if 0 < data.centre < top:
            low, high = (np.array([-margin, top + margin]) - data.centre) / data.spread
            yield _between(
                name, data, size - 2, low, high, {"loc": -margin, "scale": top + 2 * margin}
            )


def _between(
    name: str, data: Histogram, size: int, low: float, high: float, exact: Any = None
) -> Model:
    return _model(name, data, size, lambda *_: (low, high - low), [], [()], exact)


def _from(name: str, data: Histogram, size: int, end: float, loc: float | None = None) -> Model:
    def by_median(shapes: Array, rest: Array) -> tuple[Any, Any]:
        return end, rest[0] * -end / getattr(stats, name).ppf(0.5, *shapes)

    return _model(
        name, data, size, by_median, [SIZE], [(1,)], None if loc is None else {"loc": loc}
    )


def _model(
    name: str,
    data: Histogram,
    size: int,
    placing: Placing,
    further: list[Shape],
    starts: Any,
    exact: Any = None,
) -> Model:
    family, own = getattr(stats, name), CONTINUOUS[name]

    def cdf(rows: Array) -> Array:
        shapes, rest = np.split(rows.T[:, :, None], [len(own)])
        loc, scale = placing(shapes, rest)
        return np.atleast_2d(family.cdf((data.standard_edges - loc) / scale, *shapes))

    def law(values: Array) -> Any:
        shapes, rest = np.split(values[:, None, None], [len(own)])
        loc, scale = (float(np.squeeze(part)) * data.spread for part in placing(shapes, rest))
        given = dict(zip((each.name for each in own), values.tolist(), strict=False))
        return member(family, given, data.centre + loc, scale, data, exact)

    # Where a range is the family's own, its ends are no news.
    shapes = [Shape(each.low, each.high, each.name * (name != "triang")) for each in own]
    rows = [(*first, *rest) for first in product(*(each.starts for each in own)) for rest in starts]
    return Model(name, size, [*shapes, *further], rows, cdf, law)


def member(
    family: Any,
    shapes: dict[str, float],
    loc: float,
    scale: float,
    data: Histogram,
    exact: Any = None,
) -> Any:
    """Return a law with the digits that matter, so that its printed name is the very law."""
    # Beside a pole or a sharp end, the nearest bin says how exact loc must be.
    nearest = np.sort(np.abs(data.edges - loc))[: 2 + len(data.edges) // 16][-1]
    size = min(data.spread, scale, 100 * nearest or math.inf)
    places = DIGITS - 2 - math.floor(math.log10(size))
    parameters = {name: float(f"{value:.{DIGITS}g}") for name, value in shapes.items()}
    own_places = max(
        DIGITS - 1 - math.floor(math.log10(scale)), DIGITS - 2 - math.floor(math.log10(data.spread))
    )
    parameters |= {"loc": round(float(loc), places), "scale": round(float(scale), own_places)} | (
        exact or {}
    )
    if exact and not parameters["loc"]:
        del parameters["loc"]
    law = Named(family, parameters)
    return Rounded(law, data.grid.step, data.grid.offset) if data.grid else law
