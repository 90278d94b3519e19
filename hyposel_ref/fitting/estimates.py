"""Estimates that resist outliers, and a grid of candidates around each."""

import math
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from hyposel_ref.candidates.mixed import Mixture
from hyposel_ref.candidates.real_line.admission import admitted
from hyposel_ref.candidates.real_line.named import Named, Point, Rounded
from hyposel_ref.candidates.real_line.partition import levels
from hyposel_ref.candidates.real_line.pieces import as_piece
from hyposel_ref.fitting.families import Model, Parameters
from hyposel_ref.fitting.features import Features
from hyposel_ref.numeric import Array

# With a bounded number of steps on a bounded number of bins, no family can stall the run.
MAX_STEPS = 25
# In standard errors along each principal axis, by the number of coordinates.
GRIDS = {1: [0.0, -1, 1, -2, 2], 2: [0, -1.5, 1.5]}
LONGEST_STRIDE = 0.5
DIGITS = 5


@dataclass(frozen=True)
class Estimate:
    """``misfit`` is the Hellinger distance on the bins. The estimate itself is the first law."""

    misfit: float
    laws: list[Any]


def estimate(family: Any, model: Model, data: Features) -> Estimate:
    """Minimise the Hellinger distance to the histogram between the fences."""

    def residuals(coordinates: Array) -> Array:
        masses = _bin_masses(_law(family, model.parameters(coordinates), data), data)
        return np.asarray(np.sqrt(masses + 1e-12) - np.sqrt(data.shares))

    start, low, high = (
        np.array([shape.coordinate(getattr(shape, end)) for shape in model.shapes])
        for end in ("start", "low", "high")
    )
    points = [start]
    if model.shapes:
        options = {"max_nfev": MAX_STEPS, "ftol": 1e-3, "x_scale": "jac"}
        found = least_squares(residuals, start, bounds=(low, high), **options)
        axes = _principal_axes(found.jac, data.bulk.total)
        points = [(found.x + offset @ axes).clip(low, high) for offset in _offsets(len(start))]
    laws = [_law(family, _printable(model.parameters(at), data), data) for at in points]
    laws = [law for law in laws if _is_usable(law)]
    if not laws:
        raise ValueError("no candidate is usable")
    misfit = float(np.linalg.norm(residuals(points[0])) / math.sqrt(2))
    return Estimate(misfit, [_with_spikes(law, data) for law in laws])


def _is_usable(law: Any) -> bool:
    """Try the law as the selection will, so that none of its faults can stop the run."""
    try:
        piece: Any = admitted(law)
    except ValueError:
        return False
    points = np.append(piece.quantiles(levels(4)), piece.draw(2, np.random.default_rng(0))[0])
    return bool(np.isfinite(piece.cdf(points)).all())


def _offsets(size: int) -> Array:
    """Return a full grid in up to two coordinates, and a cross in more."""
    if size <= 2:
        return np.array(list(product(GRIDS[size], repeat=size)))
    return np.vstack([np.zeros(size), 1.5 * np.eye(size), -1.5 * np.eye(size)])


def _principal_axes(jacobian: Array, samples: int) -> Array:
    """Return a row for each axis, one standard error long: a root of a share has variance 1/4s."""
    _, strengths, directions = np.linalg.svd(jacobian, full_matrices=False)
    errors = 1 / np.maximum(2 * math.sqrt(samples) * strengths, 1 / LONGEST_STRIDE)
    return np.asarray(directions * errors[:, None])


def _law(family: Any, parameters: Parameters, data: Features) -> Any:
    law = Named(family, parameters)
    return Rounded(law, data.step) if data.step and hasattr(family, "pdf") else law


def _masses_of_spikes(law: Any, data: Features) -> Array:
    spikes = np.array(list(data.spikes))
    return np.asarray(law.pmf(spikes)) if data.step and data.spikes else np.zeros(len(spikes))


def _bin_masses(law: Any, data: Features) -> Array:
    """Return the law's shares of the bins, then what it puts past the fences beyond the data's.

    So a law need not explain the outliers, and gains nothing from doing so.
    """
    piece: Any = as_piece(law, data.edges[-1] + 2)
    masses = np.diff(piece.cdf(data.edges / (data.step or 1)), prepend=0, append=1)
    spikes = np.searchsorted(data.edges, list(data.spikes))
    np.subtract.at(masses, spikes, _masses_of_spikes(law, data))
    inside = masses[1:-1].clip(0)
    whole = max(inside.sum(), masses.sum() * data.core.total / data.bulk.total, 1e-6)
    return np.append(inside / whole, max(0, 1 - inside.sum() / whole))


def _with_spikes(law: Any, data: Features) -> Any:
    """Give each spike the share that the law itself does not explain."""
    shares, own = np.array(list(data.spikes.values())), _masses_of_spikes(law, data)
    weights = np.round(shares - own * (1 - shares.sum()) / max(1 - own.sum(), 1e-6), 4).clip(0)
    if not weights.any():
        return law
    rest = max(0, round(1 - weights.sum(), 4))
    return Mixture([*map(Point, data.spikes), law], [*weights, rest] / (weights.sum() + rest))


def _printable(parameters: Parameters, data: Features) -> Parameters:
    """Round to digits that matter, so that the printed name is the very candidate."""
    size = min(data.spread, parameters.get("scale", 1))

    def rounded(name: str, value: float) -> float:
        if not math.isfinite(value) or value == int(value) < 2**53:
            return value
        if name in ("loc", "scale"):
            return round(value, DIGITS - 2 - math.floor(math.log10(size)))
        # A shape that moves the centre needs more digits where the spread is small beside it.
        extra = max(0, int(math.log10(1 + abs(data.centre) / data.spread))) if data.step else 0
        return float(f"{value:.{DIGITS + min(extra, 6)}g}")

    return {name: rounded(name, float(value)) for name, value in parameters.items()}
