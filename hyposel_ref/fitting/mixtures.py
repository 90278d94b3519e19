"""Mixtures of normal components, or of lognormal ones that share their lower end.

Both are normal mixtures in t = ln(1 + κz)/κ, where z counts spreads from the median. The support
starts at z = −1/κ, and normal components have κ = 0.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special, stats

from hyposel_ref.candidates.mixed import Mixture
from hyposel_ref.fitting.estimates import Estimate, Model, Shape
from hyposel_ref.fitting.families import member
from hyposel_ref.fitting.histogram import Histogram
from hyposel_ref.numeric import Array

MAX_COMPONENTS = 5
MIXTURES = {f"{kind}-mixture": kind for kind in ("norm", "lognorm")}
# The distance from the lower end to the first edge, a component's width, and its weight over the first's.
GAP, WIDTH, ODDS = Shape(1e-9, 100), Shape(1e-6, 1e4), Shape(1e-5, 1e5)


@dataclass(frozen=True)
class Components:
    """Mixtures of one kind. Coordinates are any gap, then the means, the widths and the odds.

    ``end`` fixes the lower end at that value of the data.
    """

    kind: str
    data: Histogram
    end: float | None = None

    @property
    def _has_gap(self) -> bool:
        return self.kind == "lognorm" and self.end is None

    def _reach(self, gap: Any) -> Any:
        """Return 1/κ."""
        if self.end is None:
            return gap - min(self.data.standard_edges[0], 0)
        return (self.data.centre - self.end) / self.data.spread

    def _warped(self, z: Array, gap: Any) -> Array:
        if self.kind == "norm":
            return z
        reach = self._reach(gap)
        return np.asarray(reach * np.log((1 + z / reach).clip(1e-300)))

    def _parts(self, rows: Array) -> tuple[Any, Array, Array, Array]:
        count = (rows.shape[-1] + 1) // 3
        gap, means, widths, odds = np.split(rows, self._has_gap + count * np.arange(3), axis=-1)
        odds = np.concatenate([np.ones_like(means[..., :1]), odds], axis=-1)
        return gap, means, widths, odds / odds.sum(axis=-1, keepdims=True)

    def _cdf(self, rows: Array) -> Array:
        gap, means, widths, weights = self._parts(rows)
        edges = np.atleast_2d(self._warped(self.data.standard_edges, gap))[:, None]
        below = special.ndtr((edges - means[:, :, None]) / widths[:, :, None])
        return np.asarray((weights[:, None] @ below)[:, 0])

    def _law(self, values: Array) -> Any:
        gap, means, widths, weights = self._parts(values)
        centre, spread, order, laws = self.data.centre, self.data.spread, np.argsort(means), []
        for mean, width in zip(means[order], widths[order], strict=True):
            if self.kind == "norm":
                laws.append(
                    member(stats.norm, {}, centre + mean * spread, width * spread, self.data)
                )
                continue
            reach, exact = (
                float(np.squeeze(self._reach(gap))),
                None if self.end is None else {"loc": self.end},
            )
            loc, scale = centre - reach * spread, reach * spread * math.exp(mean / reach)
            laws.append(member(stats.lognorm, {"s": width / reach}, loc, scale, self.data, exact))
        shares = np.round(weights[order], 4)
        shares[shares.argmax()] = round(1 - shares.sum() + shares.max(), 4)
        return Mixture(laws, shares)

    def _model(self, starts: list[tuple[Any, Array, Array, Array]]) -> Model:
        count, far = len(starts[0][1]), 2 * np.abs(self.data.standard_edges).max() + 10
        rows = [
            [*gap, *means, *widths, *weights[1:] / weights[0]]
            for gap, means, widths, weights in starts
        ]
        shapes = (
            [GAP] * self._has_gap
            + [Shape(-far, far)] * count
            + [WIDTH] * count
            + [ODDS] * (count - 1)
        )
        return Model(f"{self.kind}-mixture", len(shapes), shapes, rows, self._cdf, self._law)

    def _sliced(self, cuts: Array, gap: Any) -> tuple[Any, Array, Array, Array]:
        """Give each slice between these shares of the data a component."""
        weights = np.diff(cuts)
        levels = cuts[:-1] + np.outer([0.16, 0.5, 0.84], weights)
        low, middle, high = self._warped(self.data.standard_quantiles(levels), gap)
        return gap, middle, 0.55 * (high - low), weights

    def models(self, count: int, fewer: Estimate | None) -> Iterator[Model]:
        """Yield a start from slices of the data, and one from the mixture of one component fewer."""
        gaps = [np.array([gap]) for gap in (0.01, 0.1, 1)] if self._has_gap else [np.zeros(0)]
        evenly = np.linspace(0, 1, count + 1)
        # The sparsest bins may lie between clusters.
        sparsest = np.argsort(self.data.shares[1:-1] / np.diff(self.data.standard_edges))
        levels = np.cumsum(self.data.shares)[1:-1][sparsest]
        valleys = [0.0, 1.0]
        for level in levels:
            valleys += [level] * bool(
                len(valleys) <= count and np.abs(np.subtract(valleys, level)).min() > 0.06
            )
        cuts = [
            evenly,
            evenly**2,
            1 - evenly[::-1] ** 2,
            *[np.sort(valleys)] * (len(valleys) > count),
        ]
        yield self._model([self._sliced(each, gap) for each in cuts for gap in gaps])
        if fewer:
            yield self._model(list(self._grown(fewer)))

    def _grown(self, fewer: Estimate) -> Iterator[tuple[Any, Array, Array, Array]]:
        """Add a component where the data most exceed the law, over one bin or several."""
        gap, means, widths, weights = self._parts(fewer.values)
        edges, lack = self._warped(self.data.standard_edges, gap), -fewer.residuals()[1:-1]
        for span in (span for span in (1, 2, 4, 8) if span < len(lack)):
            first = int(np.convolve(lack, np.ones(span), "valid").argmax())
            low, high = edges[[first, first + span]]
            share = np.clip(self.data.shares[first + 1 : first + span + 1].sum() / 3, 1e-3, 0.3)
            wider = np.append(means, (low + high) / 2), np.append(widths, (high - low) / 3)
            yield gap, *wider, np.append(weights, share / (1 - share))

    def from_zero(self, found: Estimate) -> Model:
        """Return the same lognormal mixture, started afresh with its lower end at 0."""
        pinned = Components(self.kind, self.data, 0)
        gap, means, widths, weights = self._parts(found.values)
        reach = self._reach(gap)
        medians = reach * np.expm1(means / reach)
        stretch = (1 + medians / reach) / (1 + medians / pinned._reach(0)).clip(1e-9)
        return pinned._model([((), pinned._warped(medians, 0), widths * stretch, weights)])
