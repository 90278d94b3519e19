"""The one way to a law's CDF. It holds the CDF against the law's own density and draws.

A law is an outside object, and even SciPy's can contradict themselves: a CDF may fall back to 0 far
out, underflow, or ignore that the draws wrap round. What is in doubt is counted in every bound.
"""

import math
from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.numeric import Array
from hyposel_ref.words import percent

# The CDF is tested at so many draws. Where each draw costs a search, at fewer quantiles.
DRAWS, QUANTILES = 1024, 64
# One value in so many is kept, to hold later values against.
KEPT_EVERY = 16
# A CDF that is found by numerical integration has errors of this size.
NOISE = 1e-7
# The slope of the CDF is taken over this much mass, and may miss the density by this share.
WINDOW, SLOPE_TOLERANCE = 1e-5, 0.01
# Honest draws are further than this from their CDF with probability 1e-9.
DRAW_TOLERANCE = math.sqrt(math.log(2e9) / (2 * DRAWS))
# A share of the draws is an estimate, so it counts this many times.
MARGIN = 2
# A law is refused if more of its draws miss its support, or if its CDF fails on more mass.
MAX_ASTRAY, MAX_FAILED = 0.01, 0.05
# Where a doubt has no term to be counted in, a law may have this much.
NEGLIGIBLE_DOUBT = NOISE


class Gate:
    """The checked CDF of one law, which is no mixture. Claim: ``figures.line``.

    Attributes:
        disputed: The mass on which the CDF, the density and the draws seem to disagree.
        failed: The most mass on which a call of ``cdf`` has met values that fall or are undefined.
    """

    def __init__(self, law: Any) -> None:
        self.law, self.failed = law, 0.0
        with np.errstate(all="ignore"):
            points, are_draws = _test_points(law)
            distinct, places = np.unique(points, return_inverse=True)
            lows, highs, expected = _windows(law, points, distinct)
            before, through = self._raw(np.append(lows, highs)).reshape(2, -1)[:, places]
            highs, expected = highs[places], expected[places]
            self._checked = _rising(highs[::KEPT_EVERY], through[::KEPT_EVERY])
            # Each test is false where a value is NaN: that is for ``cdf`` to meet, if it is used.
            gaps = np.abs(through - before - expected)
            misses = np.where(gaps > NOISE + SLOPE_TOLERANCE * expected, gaps / expected, 0)
        # The mean relative gap of two densities, at draws of either, bounds their distance.
        self.disputed = MARGIN * float(np.abs(misses).clip(max=1).mean())
        if are_draws:
            self.disputed = max(self.disputed, self._disputed_by_draws(points, before, through))

    @property
    def doubt(self) -> float:
        """How far the CDF that this gate gives may be from the law, in total variation."""
        return min(self.disputed + self.failed, 1)

    def cdf(self, x: Array) -> Array:
        """Return the law's CDF where it rises, and elsewhere the last value that did."""
        values = self._raw(x)
        is_sound = self._fits(x, values)
        if is_sound.all():
            return values
        self._look_further_out()
        is_sound = self._fits(x, values)
        places = np.concatenate([self._checked[0], x[is_sound]])
        order = np.argsort(places)
        levels = np.concatenate([[0], np.append(self._checked[1], values[is_sound])[order], [1]])
        gaps = places[order].searchsorted(x[~is_sound])
        failed = float(np.diff(levels)[np.unique(gaps)].clip(0).sum())
        if failed > MAX_FAILED:
            raise ValueError(f"its CDF falls or is undefined, as at {x[~is_sound][0]:.6g}")
        self.failed = max(self.failed, failed)
        values[~is_sound] = levels[gaps]
        return values

    def _raw(self, x: Array) -> Array:
        return np.asarray(laws.cdf(self.law, x), float).reshape(x.shape).clip(0, 1)

    def _fits(self, x: Array, values: Array) -> Array:
        """Say which values are in order with those that were checked, and with each other."""
        places, levels = self._checked
        ends, gaps = np.concatenate([[0], levels, [1]]), places.searchsorted(x)
        fits = (ends[gaps] - NOISE <= values) & (values <= ends[gaps + 1] + NOISE)
        order = np.flatnonzero(fits)[np.argsort(x[fits], kind="stable")]
        ordered = values[order]
        # Of two values out of order, either may be the wrong one.
        highest, lowest = np.maximum.accumulate(ordered), np.minimum.accumulate(ordered[::-1])[::-1]
        fits[order] = highest - lowest <= NOISE
        return np.asarray(fits)

    def _look_further_out(self) -> None:
        """Follow both tails, so that a failure far out puts only the mass beyond it in doubt."""
        places, levels = self._checked
        if not laws.is_discrete(self.law):
            steps = np.ptp(places) * 2.0 ** np.arange(-6, 40)
            further = np.append(places[0] - steps, places[-1] + steps)
            further = np.setdiff1d(further, places)
            middle = places[levels.searchsorted(0.5).clip(max=len(places) - 1)]
            self._checked = _rising(
                np.append(places, further), np.append(levels, self._raw(further)), middle
            )

    def _disputed_by_draws(self, points: Array, before: Array, through: Array) -> float:
        """Return by how much ascending draws depart from the CDF just before and after each."""
        astray = (through <= 0) | (before >= 1)
        if astray.mean() > MAX_ASTRAY:
            raise ValueError(
                f"{percent(astray.mean(), 0)} of its draws, such as {points[astray][0]:.6g}, lie where its "
                "CDF has no mass; if it wraps around the circle, turn the data so that its loc is 0"
            )
        shares = np.arange(DRAWS + 1) / DRAWS
        apart = np.nan_to_num(np.append(shares[1:] - through, before - shares[:-1])).max()
        return MARGIN * float(max(astray.mean(), apart if apart > DRAW_TOLERANCE else 0))


def _test_points(law: Any) -> tuple[Array, bool]:
    """Return ascending points from all over the law, and whether they are its own draws."""
    if not laws.draws_by_search(law):
        with laws.optional():
            points = laws.draw(law, DRAWS, np.random.default_rng(0)).astype(float).reshape(DRAWS)
            return np.sort(np.nan_to_num(points)), True
    return np.sort(laws.quantiles(law, (np.arange(QUANTILES) + 0.5) / QUANTILES)), False


def _windows(law: Any, all_points: Array, points: Array) -> tuple[Array, Array, Array]:
    """Return a short interval at each distinct point, and the density's mass on it where that is clear."""
    if laws.is_discrete(law):
        masses = np.where(np.abs(points) < 2**52, _density(law, points), np.nan)
        return np.minimum(points - 1, np.nextafter(points, -np.inf)), points, masses
    # A law may shift a point by its own centre or by an end of its support, which costs digits.
    shifts = np.abs([*all_points[len(all_points) // 4 :: len(all_points) // 2], *laws.support(law)])
    least = 1000 * np.spacing(np.abs(points) + shifts[np.isfinite(shifts)].sum())
    middle = _density(law, points)
    reach = np.nan_to_num(WINDOW / 2 / middle, posinf=0)
    lows, highs = points - np.maximum(reach, least), points + np.maximum(reach, least)
    left, right = _density(law, np.array([lows, highs]).ravel()).reshape(2, -1)
    is_even = np.abs(left - middle) + np.abs(right - middle) < 0.1 * middle
    simpson = (highs - lows) * (left + 4 * middle + right) / 6
    return lows, highs, np.where(is_even & (reach >= least), simpson, np.nan)


def _density(law: Any, points: Array) -> Array:
    """A density that cannot be had tests nothing here. Whatever needs it counts that as a loss."""
    with laws.optional():
        return laws.density(law, points).reshape(points.shape)
    return np.full(points.shape, np.nan)


def _rising(places: Array, levels: Array, middle: float | None = None) -> tuple[Array, Array]:
    """Keep the values that rise, going outward from the middle."""
    known = np.flatnonzero(~np.isnan(levels))
    if not known.size:
        raise ValueError("its CDF is undefined at its own draws")
    order = known[np.argsort(places[known], kind="stable")]
    places, levels = places[order], levels[order]
    start = len(order) // 2 if middle is None else int(places.searchsorted(middle))
    lower = np.minimum.accumulate(levels[start::-1])[:0:-1]
    kept = levels == np.append(lower, np.maximum.accumulate(levels[start:]))
    return places[kept], levels[kept]


def piled_up(points: Array, logs: Array) -> Array:
    """Say which draws of a density on the line repeat more often than its own values explain."""
    _, places, counts = np.unique(points, return_inverse=True, return_counts=True)
    with np.errstate(all="ignore"):
        expected = len(points) * np.exp(logs) * np.spacing(np.abs(points))
    return np.asarray(counts[places] > 8 + 100 * expected)
