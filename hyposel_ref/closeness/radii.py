"""How far the empirical distribution p̂ may be from P. Nothing here depends on Q."""

import math
from typing import Any

import numpy as np

from hyposel_ref.numeric import Array, Real


def interval_radius(samples: Real, delta: Real, lib: Any = math) -> Real:
    """Return 2k: with probability 1 − delta, p̂ is that close to P on every interval.

    Claim: ``closeness.radii``.
    """
    return 2 * lib.sqrt((lib.log(2) - lib.log(delta)) / (2 * samples))


def fixed_radius(cells: Real, samples: Real, delta: Real, lib: Any = math) -> Real:
    """Bound TV(P, p̂) on so many cells, which were fixed before sampling.

    Claim: ``closeness.radii``.
    """
    return lib.sqrt((cells * lib.log(2) - lib.log(delta)) / (2 * samples))


def counted_radius(roots: Real, samples: Real, delta: Real, lib: Any = math) -> Real:
    """Bound TV(P, p̂) on any domain; ``roots`` is the sum of the counts' square roots.

    Claim: ``closeness.radii``.
    """
    return roots / samples + 3 * lib.sqrt((lib.log(2) - lib.log(delta)) / (2 * samples))


def sparing_delta(lib: Any = math) -> Real:
    """Return the delta up to which the interval radius risks only half of it.

    Claim: ``closeness.either-kind``.
    """
    return 2 * lib.exp(-lib.pi)


def variation_radius(
    counts: Array, delta: float, cells: int | None = None, spilled: float | None = None
) -> float:
    """Bound TV(P, p̂) with probability 1 − delta. Claim: ``closeness.budget``.

    ``cells`` counts outcomes fixed before sampling, and one for all others. Those others are one
    outcome, unless ``spilled`` gives their share of the sample. Only the numbers of cells and of
    samples decide how delta is divided.
    """
    samples = int(counts.sum())
    fixed = math.inf if cells is None else fixed_radius(cells, samples, delta)
    if spilled is None and fixed <= counted_radius(0, samples, delta):
        return fixed
    roots = float(np.sqrt(counts, dtype=float).sum())
    if cells is None or fixed >= 1:
        return float(counted_radius(roots, samples, delta))
    fixed = fixed_radius(cells, samples, delta / 2) + (spilled or 0)
    return float(min(fixed, counted_radius(roots, samples, delta / 2)))


def class_radii(counts: Array, delta: float, cells: int, is_ordered: bool) -> tuple[float, float]:
    """Bound p̂'s error on every set, and on every interval. Claim: ``closeness.budget``."""
    samples = int(counts.sum())
    if is_ordered and (on_intervals := interval_radius(samples, delta / 2)) < fixed_radius(
        cells, samples, delta
    ):
        on_sets = variation_radius(counts, delta / 2, cells)
        return on_sets, min(on_sets, on_intervals)
    on_sets = variation_radius(counts, delta, cells)
    return on_sets, on_sets
