"""SciPy's count families, on any grid."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import special, stats

from hyposel_ref.candidates.real_line.named import Lattice, Named, Scaled
from hyposel_ref.fitting.estimates import Model, Shape
from hyposel_ref.fitting.families import DIGITS
from hyposel_ref.fitting.histogram import Histogram
from hyposel_ref.numeric import Array

DISCRETE = ["poisson", "geom", "logser", "zipf", "randint", "binom", "nbinom", "betabinom"]
FROM_ONE = {"geom", "logser", "zipf"}
# The masses of these two are summed one by one, up to so many.
SUMMED, MAX_SUMMED = {"logser", "betabinom"}, 2000
# A lowest value that occurs this often may be where counting starts.
PILED_UP = 3
# In steps: the widest spread of what may be counts, for whole numbers and on other grids.
WIDEST_WHOLE, WIDEST_OTHER = 10_000, 20
# Values further from 0 than so many spreads, or spread over more steps, look like measurements.
FAR_FROM_ZERO, WIDE = 8, 200


def may_be_counts(data: Histogram) -> bool:
    grid = data.counting
    if grid is None:
        return False
    widest = WIDEST_WHOLE if grid.lattice == Lattice() else WIDEST_OTHER
    return bool(data.spread <= grid.step * widest)


def look_like_counts(data: Histogram) -> bool:
    """Say whether count families go before continuous ones that fit as well."""
    assert data.counting
    is_near = 0 <= data.centre < FAR_FROM_ZERO * data.spread and not data.counting.offset
    return is_near and data.spread <= WIDE * data.counting.step


def models(name: str, data: Histogram) -> Iterator[Model]:
    """Yield the ways to fit a family: counting from 0, from 1, or from the lowest value."""
    if data.counting is None:
        raise ValueError("the values are not whole numbers in steps of 1")
    lattice, filled = data.counting.lattice, np.flatnonzero(data.shares)
    positions = np.floor(lattice.position(data.edges))
    lowest = positions[filled[0] - 1] + 1 if filled[0] else min(0, positions[0])
    origins = {lowest} if data.shares[filled[0]] * data.total >= PILED_UP else set()
    if (lattice == Lattice() or look_like_counts(data)) and lowest >= 0 and name != "randint":
        # Ratings start at 1, and so do counts of things that were seen at all.
        origins |= {0, 1} if 1 <= lowest <= 3 else {min(lowest, name in FROM_ONE)}
    for origin in sorted(origins):
        yield from _models_from(name, data, float(origin), positions - origin)


def _models_from(name: str, data: Histogram, origin: float, ends: Array) -> Iterator[Model]:
    """``ends`` are the last counts of the bins."""
    middles = np.append(ends[0], np.append((ends[1:] + ends[:-1] + 1) / 2, ends[-1] + 1)).clip(0)
    mean = max(float(data.shares @ middles), 0.01)
    variance, top = (
        float(data.shares @ (middles - mean) ** 2),
        max(1.0, ends[np.flatnonzero(data.shares)[-1].clip(max=len(ends) - 1)]),
    )
    average, model = Shape(mean / 100, mean * 100), partial(_model, name, data, origin, ends)
    if name in SUMMED and top > MAX_SUMMED:
        return
    if name == "poisson":
        yield model(1, [average], [mean], lambda mu: {"mu": mu})
    elif name == "geom":
        yield model(1, [average], [mean], lambda mu: {"p": 1 / (1 + mu)})
    elif name == "logser":
        yield model(
            1,
            [Shape(1e-3, 5e3, "p/(1 − p)")],
            [mean, 5 * mean],
            lambda odds: {"p": odds / (1 + odds)},
        )
    elif name == "zipf":
        # A heavier tail cannot be tabulated closely enough.
        yield model(1, [Shape(1.4, 12, "a")], [1.6, 2, 3], lambda a: {"a": a})
    elif name == "randint":
        yield model(2, [], [()], lambda: {"low": 0, "high": top + 1})
    elif name == "nbinom":
        start = mean**2 / max(variance - mean, mean / 10), mean
        shapes = [Shape(0.02, 1e4 * (1 + mean), "n"), average]
        yield model(2, shapes, [start], lambda n, mu: {"n": n, "p": n / (n + mu)})
    elif name == "binom":
        by_moments = round(mean**2 / (mean - variance)) if variance < 0.98 * mean else top
        for n in sorted({top, *(max(top, by_moments + k) for k in (-1, 0, 1))}):
            chance = Shape(1e-12, 1e6)
            yield model(
                1 + (n > 1),
                [chance],
                [mean / max(n - mean, 0.01)],
                lambda odds, n=n: {"n": n, "p": odds / (1 + odds)},
            )
    else:
        for n in (top, top + 1):
            share, shapes = min(mean / n, 0.99), [Shape(0.02, 1e4, each) for each in "ab"]
            starts = [(size * share, size * (1 - share)) for size in (2, 10, 50)]
            yield model(3, shapes, starts, lambda a, b, n=n: {"n": n, "a": a, "b": b})


def _model(
    name: str,
    data: Histogram,
    origin: float,
    ends: Array,
    size: int,
    shapes: list[Shape],
    starts: Any,
    rule: Callable[..., dict[str, Any]],
) -> Model:
    family, first = getattr(stats, name), int(name in FROM_ONE)

    def cdf(rows: Array) -> Array:
        parameters = rule(*rows.T[:, :, None])
        if name == "zipf":
            return np.asarray(
                1
                - special.zeta(parameters["a"], (ends + 2).clip(1)) / special.zeta(parameters["a"])
            )
        if name not in SUMMED:
            return np.atleast_2d(family.cdf(ends + first, **parameters))
        points = np.arange(-1, min(ends[-1], 2 * MAX_SUMMED) + 1)
        below = family.pmf(points + first, **parameters).cumsum(axis=1)
        return np.asarray(below[:, (ends + 1).clip(0, len(points) - 1).astype(int)])

    def law(values: Array) -> Any:
        assert data.counting
        # A parameter that moves the centre needs more digits where the spread is small beside it.
        digits = DIGITS + min(
            6, int(np.log10(1 + max(ends[-1], 0) * data.counting.step / data.spread))
        )
        parameters = {
            key: value if value % 1 == 0 else float(f"{value:.{digits}g}")
            for key, value in rule(*values.tolist()).items()
        }
        grid, start = data.counting, origin - first
        if name == "randint":
            parameters = {key: value + start for key, value in parameters.items()}
        elif start:
            parameters["loc"] = start
        counted = Named(family, parameters)
        return counted if grid.lattice == Lattice() else Scaled(counted, grid.step, grid.offset)

    return Model(name, size, shapes, starts, cdf, law)
