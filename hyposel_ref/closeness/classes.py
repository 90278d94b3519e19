"""Closeness on finitely many outcomes that were fixed before sampling."""

from typing import Any

import numpy as np

from hyposel_ref.candidates.tables.table import Table
from hyposel_ref.closeness import radii
from hyposel_ref.closeness.figures import Closeness, Gap, figures
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import GRID_STEP, Array
from hyposel_ref.samples import Sample, as_counts


def on_classes(masses: Any, counts: Any, delta: float) -> Closeness:
    """Compare Q's masses of ordered classes, fixed before sampling, with the classes' counts.

    What the masses lack of 1 lies in no class. The distance is that between the laws of the class,
    and ``interval_error`` is about runs of classes.
    """
    masses = np.asarray(masses, float)
    if masses.ndim != 1 or not ((masses >= 0).all() and masses.sum() <= 1 + 1e-6):
        raise InputError("the masses of classes must be 0 or more, and sum to at most 1")
    counts = as_counts(counts, len(masses))
    if not counts.any():
        raise InputError("there are no samples")
    on_sets, on_runs = radii.class_radii(counts, delta, len(masses) + 1, is_ordered=True)
    excess = counts / counts.sum() - masses
    rounding = max(masses.sum() - 1, 0) + _float_error(excess)
    distance, error = excess.clip(0).sum(), np.ptp(np.append(0, excess.cumsum()))
    return figures(
        Gap(distance, distance, on_sets + rounding), Gap(error, error, on_runs + rounding)
    )


def on_a_table(
    table: Table, columns: Array | None, masses: Array, sample: Sample, delta: float
) -> Closeness:
    """Compare Q with a sample of column numbers. Q has these masses of these columns, or of all."""
    seen, shares, unknown = sample.values, sample.counts / sample.total, 0.0
    if seen[-1] == table.d:
        seen, shares, unknown = seen[:-1], shares[:-1], float(shares[-1])
    # What p̂ has more than Q, outcome by outcome.
    if columns is None:
        excess = -masses.astype(float, copy=False)
        excess[seen] += shares
    else:
        places = np.unique(np.concatenate([columns, seen]), return_inverse=True)[1]
        excess = np.bincount(places, np.concatenate([-masses, shares]))
    order = table.ascending
    running = (excess if order is None else excess[order]).cumsum()
    # Q may miss 1 by a little, and stands for its normalised self.
    rounding = abs(float(running[-1]) + unknown) + _float_error(excess)
    on_sets, on_runs = radii.class_radii(sample.counts, delta, table.d + 1, order is not None)
    distance = float(np.maximum(excess, 0).sum()) + unknown
    return figures(
        Gap(distance, distance, on_sets + rounding),
        None if order is None else Gap(*_on_intervals(running, unknown), on_runs + rounding),
    )


def _on_intervals(running: Array, unknown: float) -> tuple[float, float]:
    """Bracket V from the running sums of p̂ − Q, wherever the unknown samples lie."""
    if not unknown:
        error = max(float(running.max()), 0) - min(float(running.min()), 0)
        return error, error
    running = np.append(0, running)
    over = float((running - np.minimum.accumulate(running)).max())
    under = float((np.maximum.accumulate(running) - running).max())
    return max(over, under - unknown), max(over + unknown, under)


def _float_error(terms: Array) -> float:
    """Bound the error of a few sums of these terms, whose sizes add up to about 2 at most."""
    return 2 * (len(terms) + 4) * GRID_STEP
