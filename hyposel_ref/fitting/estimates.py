"""Fit a model to a histogram, by a likelihood in which an outlying value has little weight."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import leastsq

from hyposel_ref.candidates.mixed import Mixture
from hyposel_ref.candidates.real_line.named import Point
from hyposel_ref.fitting.histogram import Histogram
from hyposel_ref.numeric import Array

# So much of the data's own histogram is mixed into the model's, which caps what a value can cost.
BLEND = 0.01
# Among so few values, none can be called outlying, and the blend shrinks.
FEW = 50
# With a bounded number of steps on a bounded number of bins, no family can stall the run.
MAX_STEPS = 30
NUDGE = 1e-6
# A parameter is at an end of its range if it is within this share of the range.
AT_THE_END = 0.002


@dataclass(frozen=True)
class Shape:
    """A coordinate with its range. A positive one is searched on the log scale.

    It has a ``name`` if it is a parameter of the law, and the ends of its range are our choice.
    """

    low: float
    high: float
    name: str = ""


@dataclass(frozen=True)
class Model:
    """One way to fit a family.

    Attributes:
        size: How many numbers it takes from the data.
        starts: Rows of coordinates, of which the best is improved.
        cdf: From rows of coordinates to rows of the CDF at the edges.
        law: From one row to the law, with its parameters rounded.
        spikes: The values that get a mass of their own.
    """

    family: str
    size: int
    shapes: Sequence[Shape]
    starts: Any
    cdf: Callable[[Array], Array]
    law: Callable[[Array], Any]
    spikes: tuple[float, ...] = ()


class _Angles:
    """Coordinates as angles, so that every value of those is within range."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        ends = np.array([(shape.low, shape.high) for shape in shapes]).reshape(-1, 2).T
        self.is_log = ends[0] > 0
        self.low, self.high = self._scaled(ends)

    def _scaled(self, values: Array) -> Array:
        return np.where(self.is_log, np.log(np.where(self.is_log, values, 1).clip(1e-300)), values)

    def shares(self, values: Array) -> Array:
        return np.asarray((self._scaled(values) - self.low) / (self.high - self.low))

    def of(self, values: Array) -> Array:
        return np.asarray(np.arccos(1 - 2 * self.shares(values).clip(1e-3, 1 - 1e-3)))

    def values(self, angles: Array) -> Array:
        scaled = self.low + (self.high - self.low) * (1 - np.cos(angles)) / 2
        return np.asarray(np.where(self.is_log, np.exp(scaled * self.is_log), scaled))


@dataclass(frozen=True, eq=False)
class Estimate:
    """``deviance`` is twice the log-likelihood that it loses against the histogram itself."""

    model: Model
    data: Histogram
    values: Array
    deviance: float

    @property
    def size(self) -> int:
        return self.model.size + len(self.model.spikes)

    @cached_property
    def law(self) -> Any:
        law, data, spikes = self.model.law(self.values), self.data, list(self.model.spikes)
        if data.grid is None:
            spikes, weights = list(data.spikes), np.array(list(data.spikes.values()))
        else:
            own, bins = _masses(self.model, self.values[None])[0], data.bins_of(spikes)
            rest = (1 - data.shares[bins].sum()) / max(1 - own[bins].sum(), 1e-9)
            weights = data.shares[bins] - rest * own[bins]
        weights = np.round(weights, 4).clip(0)
        if not weights.any():
            return law
        left = max(0, round(1 - weights.sum(), 4))
        return Mixture([*map(Point, spikes), law], [*weights, left] / (weights.sum() + left))

    def residuals(self) -> Array:
        """Return for each bin, in standard errors, how far the law is above the data."""
        return np.asarray(_residuals(self.model, self.data, self.values[None])[0])

    def neighbours(self, errors: float) -> list["Estimate"]:
        """Return the points so many standard errors away along each principal axis, on both sides."""
        angles = _Angles(self.model.shapes)
        centre = angles.of(self.values)
        if not centre.size:
            return []
        slopes = _slopes(self.model, self.data, angles, centre)[1]
        _, strengths, axes = np.linalg.svd(slopes, full_matrices=False)
        strides = axes * (errors / np.maximum(strengths, 10))[:, None]
        return [
            replace(self, values=angles.values(centre + step)) for step in (*strides, *-strides)
        ]

    def at_an_end(self) -> list[tuple[str, float]]:
        """Return the parameters that sit at an end of their range, each with that end."""
        shares = _Angles(self.model.shapes).shares(self.values)
        return [
            (shape.name, shape.low if share < 0.5 else shape.high)
            for shape, share in zip(self.model.shapes, shares, strict=True)
            if shape.name and min(share, 1 - share) < AT_THE_END
        ]


def _masses(model: Model, rows: Array) -> Array:
    below = model.cdf(rows)
    masses = np.empty((len(below), below.shape[1] + 1))
    masses[:, :-1], masses[:, -1] = below, 1
    masses[:, 1:] -= below
    return np.fmax(masses, 0)


def _residuals(model: Model, data: Histogram, rows: Array) -> Array:
    """Return the roots of each bin's part of the deviance, with their signs."""
    masses, seen = _masses(model, rows), data.shares
    if any(data.beyond):
        # A law may explain the outliers at no cost, and gains nothing from doing so.
        masses[:, [0, -1]] = (masses[:, [0, -1]] - data.beyond).clip(0)
        masses /= masses.sum(axis=1, keepdims=True)
    if model.spikes:
        bins = data.bins_of(list(model.spikes))
        masses *= (1 - seen[bins].sum()) / (1 - masses[:, bins].sum(axis=1, keepdims=True)).clip(
            1e-9
        )
        masses[:, bins] = np.maximum(masses[:, bins], seen[bins])
        masses /= masses.sum(axis=1, keepdims=True)
    blend = BLEND * (data.total / (data.total + FEW)) ** 3
    blended = (1 - blend) * masses + blend * seen + 1e-14
    parts = blended - seen - seen * np.log(blended / (seen + 1e-300))
    return np.asarray(np.copysign(np.sqrt(2 * data.total * np.abs(parts)), blended - seen))


def _slopes(model: Model, data: Histogram, angles: _Angles, at: Array) -> tuple[Array, Array]:
    """Return the residuals and their Jacobian from one call of SciPy, whose overhead dominates."""
    nudged = np.vstack([at, at + NUDGE * np.eye(len(at))])
    found = _residuals(model, data, angles.values(nudged))
    return found[0], (found[1:] - found[0]).T / NUDGE


def estimate(model: Model, data: Histogram) -> Estimate:
    """Minimise the deviance, from the best of the model's starts."""
    angles, latest = _Angles(model.shapes), {}

    def evaluated(at: Array) -> tuple[Array, Array]:
        if (key := at.tobytes()) not in latest:
            # The solver needs no fewer residuals than coordinates.
            found, slopes = _slopes(model, data, angles, at)
            spare = max(0, len(at) - len(found))
            latest[key] = (
                np.append(found, np.zeros(spare)),
                np.vstack([slopes, np.zeros((spare, len(at)))]),
            )
        return latest[key]

    starts = angles.of(np.array(model.starts, float).reshape(len(model.starts), -1))
    deviances = (_residuals(model, data, angles.values(starts)) ** 2).sum(axis=1)
    best, deviance = starts[deviances.argmin()], float(deviances.min())
    if model.shapes:
        options = {
            "maxfev": MAX_STEPS + 2 * len(best),
            "ftol": 2e-4,
            "factor": 0.1,
            "diag": np.ones(len(best)),
        }
        best = leastsq(
            lambda at: evaluated(at)[0],
            best,
            Dfun=lambda at: evaluated(at)[1],
            full_output=True,
            **options,
        )[0]
        deviance = float((evaluated(best)[0] ** 2).sum())
    if not math.isfinite(deviance):
        raise ValueError("its distribution function is not finite on these values")
    return Estimate(model, data, angles.values(best), deviance)
