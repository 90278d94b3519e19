"""Laws on the line, each with what the reference is given and with its masses by SciPy alone."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref import Mixture
from hyposel_ref.candidates.real_line.named import Rounded, Scaled
from hyposel_ref.numeric import Array, Rng

# A lattice's step and offset, or None for the rest of the line.
Grid = tuple[Fraction, Fraction] | None


@dataclass(frozen=True, eq=False)
class Spread:
    """A law that cells may merge. A *place* is a position on its lattice, or else a value.

    Attributes:
        given: What the reference is handed.
        below: The mass up to each cut.
        density: The density at each place.
        quantile: The place at each level.
        draw: So many places, from the same random numbers as the reference uses.
        missed: The mass that a table of it leaves out, if it is tabulated.
        pile: The size of its support's larger end, if draws pile up on an end.
    """

    given: Any
    grid: Grid
    below: Callable[[Array], Array]
    density: Callable[[Array], Array]
    quantile: Callable[[Array], Array]
    draw: Callable[[int, Rng], Array]
    missed: float | None = None
    pile: float = 0


@dataclass(frozen=True, eq=False)
class Listed:
    """A law with these masses on these values."""

    given: Any
    masses: dict[float, float]


Candidate = list[tuple[float, Spread | Listed]]


def dense(law: Any, given: Any = None, pile: float = 0) -> Spread:
    def draw(size: int, rng: Rng) -> Array:
        return np.asarray(law.rvs(size=size, random_state=rng))

    return Spread(given or law, None, law.cdf, law.pdf, law.ppf, draw, pile=pile)


def whole(law: Any, offset: float = 0, given: Any = None) -> Spread:
    """A discrete law whose points are whole numbers plus the offset."""
    shift = law.kwds.get("loc", 0) - offset
    return Spread(
        given or law,
        (Fraction(1), Fraction(offset)),
        lambda cuts: law.cdf(np.floor(cuts) + offset),
        lambda places: law.pmf(places + offset),
        lambda levels: law.ppf(levels) - offset,
        # SciPy cuts a shifted draw to a whole number, so the shift is added here.
        lambda size, rng: law.dist.rvs(*law.args, size=size, random_state=rng) + shift,
    )


def rounded(law: Any, step: str) -> Spread:
    width = float(Fraction(step))
    return Spread(
        Rounded(law, width),
        (Fraction(step), Fraction(0)),
        lambda cuts: law.cdf(cuts * width),
        lambda places: law.pdf(places * width) * width,
        lambda levels: np.round(law.ppf(levels) / width),
        lambda size, rng: law.rvs(size=size, random_state=rng) / width,
    )


def scaled(law: Any, step: str, offset: str) -> Spread:
    """A law on the whole numbers, times a step, plus an offset."""
    start, rest = divmod(Fraction(offset) / Fraction(step), 1)
    return Spread(
        Scaled(law, float(Fraction(step)), float(offset)),
        (Fraction(step), rest),
        lambda cuts: law.cdf(np.floor(cuts) - start),
        lambda places: law.pmf(places - start),
        lambda levels: law.ppf(levels) + start,
        lambda size, rng: law.rvs(size=size, random_state=rng) + start,
    )


def tabulated(law: Any, first: int, last: int, offset: float = 0) -> Spread:
    """A discrete law without a formula for its quantiles, as far as these positions hold it."""
    masses = law.pmf(np.arange(first, last + 1) + offset)
    padded, sums = np.append(masses, 0), np.cumsum(np.append(0, masses))

    def quantile(levels: Array) -> Array:
        return np.asarray(first + np.searchsorted(sums[1:], levels), float)

    return Spread(
        law,
        (Fraction(1), Fraction(offset)),
        lambda cuts: sums[np.clip(np.floor(cuts) - first + 1, 0, len(masses)).astype(int)],
        lambda places: padded[(places - first).astype(int)],
        quantile,
        lambda size, rng: quantile(1 - rng.random(size)),
        missed=abs(1 - sums[-1]),
    )


def listed(masses: dict[float, float], shift: float = 0, dtype: Any = float) -> Listed:
    law = stats.rv_discrete(values=(np.array(list(masses), dtype), list(masses.values())))
    return Listed(law(loc=shift) if shift else law, {x + shift: p for x, p in masses.items()})


def alone(*parts: Spread | Listed) -> list[Candidate]:
    """Make a candidate of each law."""
    return [[(1.0, part)] for part in parts]


def member(candidate: Candidate) -> Any:
    weights, laws = zip(*((weight, part.given) for weight, part in candidate), strict=True)
    return laws[0] if len(laws) == 1 else Mixture(laws, weights)


def value_at(grid: Grid, places: Array) -> Array:
    """Return the floats nearest to these places."""
    if grid is None:
        return places
    step, offset = grid
    return np.asarray((places + float(offset)) * step.numerator / step.denominator)


def position(grid: tuple[Fraction, Fraction], point: float) -> float | None:
    """Return where a decimal lies on a lattice, if it does."""
    place = Fraction(str(point)) / grid[0] - grid[1]
    return float(place) if place.denominator == 1 else None


def points_of(candidates: list[Candidate]) -> set[float]:
    parts = (part for candidate in candidates for _, part in candidate)
    return {point for part in parts if isinstance(part, Listed) for point in part.masses}


def spreads(candidate: Candidate) -> list[tuple[float, Spread]]:
    return [(weight, part) for weight, part in candidate if isinstance(part, Spread)]


@cache
def densities() -> dict[str, list[Candidate]]:
    """Return sets of candidates that have a density, by what is special about them."""
    normal, poisson = dense(stats.norm(0.2, 3)), whole(stats.poisson(3))
    points = listed({-1.0: 0.25, 0.3: 0.5, 7.25: 0.25})
    return {
        "densities": alone(
            dense(stats.laplace(4, 0.5)),
            dense(stats.lognorm(2.5)),
            dense(stats.norm(-1, 2), stats.Normal(mu=-1, sigma=2)),
            dense(stats.uniform(-9, 2)),
        ),
        "densities and points": [
            [(0.3, points), (0.7, normal)],
            [(0.5, dense(stats.expon(6))), (0.3, normal), (0.2, listed({0.3: 1}))],
            *alone(listed({-3.5: 0.1, 0.25: 0.9}, shift=7)),
        ],
        "densities, lattices and points": [
            [(0.5, poisson), (0.3, normal), (0.2, points)],
            [(0.9, normal), (0.1, poisson)],
            *alone(whole(stats.randint(0, 10**5)), whole(stats.poisson(2, loc=0.5), 0.5)),
        ],
        "a density beside tenths": [
            *alone(rounded(stats.norm(), "0.1"), normal),
            [(0.6, points), (0.4, rounded(stats.norm(1), "0.1"))],
        ],
    }


@cache
def lattices() -> dict[str, list[Candidate]]:
    """Return sets of discrete candidates, by what is special about them."""
    steps = {
        f"a step of {step}": alone(*(rounded(stats.norm(x, 9), step) for x in (-20, 3)))
        for step in ("0.1", "0.3", "1/3", "2.5", "0.001")
    }
    return steps | {
        "wide, with a step of 20": alone(*(rounded(stats.norm(x, 1e5), "20") for x in (0, 1e5))),
        "counts": alone(
            whole(stats.poisson(3)),
            whole(stats.binom(30, 0.5), given=stats.Binomial(n=30, p=0.5)),
            whole(stats.dlaplace(0.7, loc=-6)),
            listed({2.0: 0.5, 2.5: 0.25, 500.0: 0.25}),
        ),
        "offsets": alone(
            whole(stats.poisson(3)),
            whole(stats.poisson(3, loc=2.5), 0.5),
            whole(stats.binom(9, 0.3, loc=-2.25), 0.75),
            whole(stats.dlaplace(0.7, loc=1.5), 0.5),
        ),
        "scaled counts": alone(
            scaled(stats.poisson(3), "0.5", "-20"),
            scaled(stats.binom(9, 0.3), "0.5", "7.125"),
            scaled(stats.geom(1e-5), "0.5", "30000"),
        ),
        "wide lattices": [
            *alone(whole(stats.randint(-(10**9), 10**6)), whole(stats.geom(1e-7))),
            [(0.8, whole(stats.geom(1e-9))), (0.2, listed({12345.0: 0.5, 0.5: 0.5}))],
        ],
        "tabulated laws": alone(
            tabulated(stats.betabinom(3000, 2, 30, loc=5.5), 5, 3005, 0.5),
            tabulated(stats.betabinom(3000, 900, 300), 0, 3000),
            tabulated(stats.skellam(40, 90, loc=0.25), -250, 150, 0.25),
            tabulated(stats.zipfian(1.3, 3000, loc=-4), -3, 2996),
        ),
        "listed points": alone(
            listed({0.1: 0.2, 0.7: 0.8}), listed({-5.0: 0.6, 0.1: 0.3, 1e30: 0.1})
        ),
        "points too far out for a lattice": [
            *alone(whole(stats.poisson(3)), listed({1e17: 1})),
            [(0.5, listed({2e17: 0.5, -3e17: 0.1, 1.0: 0.4})), (0.5, listed({3e17: 1}))],
        ],
    }
