"""Closeness on the real line."""

from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.real_line.line import LineCandidates
from hyposel_ref.candidates.real_line.rounding import as_listed
from hyposel_ref.closeness import radii
from hyposel_ref.closeness.figures import Closeness, Gap, figures
from hyposel_ref.closeness.levels import Levels
from hyposel_ref.identity import is_narrow
from hyposel_ref.numeric import GRID_STEP, Array, Indices
from hyposel_ref.samples import Sample, require_numbers, tally

# The CDF is found at so many values first, and at about so many at most.
FIRST_POINTS, MAX_POINTS = 256, 20_000
# A mixture of many pieces gets fewer: this many values, over all pieces.
MAX_EVALUATIONS = 2 * 10**6
# A stretch of values that may hold the largest error is cut into so many.
BRANCHES = 8


def on_the_line(
    law: Any, sample: Sample, delta: float, raw: Sample | None = None, *, either_kind: bool = False
) -> Closeness:
    """Compare a law on the line with a sample. Only a law with no density has an upper bound.

    Args:
        law: Anything that ``LineCandidates`` accepts. It may have been fitted to the sample.
        sample: The observations, or their image under a monotone map. P is the law of that image.
        delta: The probability that any of the figures is wrong.
        raw: The observations themselves, if that map was chosen from them.
        either_kind: Whether the sample also decided if the law has a density. That costs nothing
            unless delta is over 0.086.
    """
    require_numbers(sample)
    line = LineCandidates([law], None)
    axes = {piece.lattice for piece in line.densities}
    values = as_listed(sample, line.listed, has_lattice=any(axes))
    levels = Levels(line.pieces[0], axes, precision_of(sample))
    counts = (sample if raw is None else raw).counts
    on_sets = None if levels.densities else radii.variation_radius(counts, delta / 2)
    return compared(levels, Sample(values, sample.counts), delta, on_sets, either_kind)


def precision_of(sample: Sample) -> np.dtype[Any]:
    return sample.values.dtype if is_narrow(sample.values.dtype) else np.dtype(float)


def compared(
    levels: Levels, sample: Sample, delta: float, on_sets: float | None, either_kind: bool
) -> Closeness:
    """Return the figures. ``on_sets``, if any, bounds TV(P, p̂) with probability 1 − delta/2.

    Claim: ``closeness.budget``.
    """
    is_shared = on_sets is not None or (either_kind and delta > radii.sparing_delta())
    on_intervals = radii.interval_radius(sample.total, delta / (1 + is_shared))
    budget = min(MAX_POINTS, max(FIRST_POINTS, MAX_EVALUATIONS // len(levels.parts)))
    errors = None
    with laws.optional(), np.errstate(all="ignore"):
        sample = tally(levels.snapped(sample.values), sample.counts)
        places = _first_places(sample, 0 if on_sets is None else budget)
        found = levels.at(sample.values[places])
        errors = _on_intervals(levels, sample, places, found, budget)
    if errors is None:  # The law's CDF cannot be had at these samples.
        return Closeness()
    if on_sets is None:
        return figures(None, Gap(*errors, on_intervals + levels.error))
    # TV(p̂, Q) adds up what p̂ has more than Q. A value that was left out adds 0 to all its share.
    shares = sample.counts[places] / sample.total
    least = (shares - (found[3] - found[0])).clip(0).sum()
    most = (shares - (found[2] - found[1]).clip(0)).clip(0).sum() + 1 - shares.sum()
    rounding = levels.error + len(places) * (len(levels.parts) + 4) * GRID_STEP
    return figures(
        Gap(least, most, on_sets + rounding),
        Gap(*errors, min(on_sets, on_intervals) + levels.error),
    )


def _first_places(sample: Sample, heaviest: int) -> Indices:
    """Choose among the values: both ends, evenly spaced quantiles, and the most frequent."""
    size = len(sample.counts)
    if size <= max(heaviest, FIRST_POINTS):
        return np.arange(size)
    ranks = np.linspace(1, sample.total, FIRST_POINTS)
    quantiles = sample.counts.cumsum().searchsorted(ranks)
    frequent = np.argpartition(-sample.counts, heaviest)[:heaviest] if heaviest else quantiles
    return np.union1d(quantiles, frequent)


def _on_intervals(
    levels: Levels, sample: Sample, places: Indices, found: Array, budget: int
) -> tuple[float, float]:
    """Bracket V = sup(F̂ − F) + sup(F − F̂), given the levels at some of the values.

    Both CDFs rise, so the ends of a stretch of values bound the differences within it. Stretches
    that may hold a supremum are cut, until none is left or the budget is spent.
    Claim: ``closeness.measured``.
    """
    empirical = np.append(0, sample.counts.cumsum()) / sample.total
    while True:
        before, through = empirical[places], empirical[places + 1]
        over, under = (through - found[2]).max(), (found[1] - before).max()
        over_within, under_within = before[1:] - found[2, :-1], found[1, 1:] - through[:-1]
        lengths = np.diff(places)
        is_open = (lengths > 1) & ((over_within > over) | (under_within > under))
        cuts = lengths[is_open, None] * np.arange(1, BRANCHES) // BRANCHES
        more = np.setdiff1d(places[:-1][is_open, None] + cuts, places)
        if not more.size or len(places) + len(more) > budget:
            break
        places = np.append(places, more)
        order = np.argsort(places)
        places, found = places[order], np.hstack([found, levels.at(sample.values[more])])[:, order]
    least = (through - found[3]).max(initial=0) + (found[0] - before).max(initial=0)
    most = over_within.max(initial=max(over, 0)) + under_within.max(initial=max(under, 0))
    return float(least), float(most)
