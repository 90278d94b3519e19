"""The data as the estimates see them: in bins, with spikes marked and gross outliers set aside."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hyposel_ref.classes import Classes
from hyposel_ref.fitting.grid import Grid
from hyposel_ref.fitting.summaries import quantiles, spread_of
from hyposel_ref.numeric import Array, Indices
from hyposel_ref.samples import Sample

MAX_BINS, EVEN_CUTS = 50, 12
MAX_SPIKES, SPIKE_SHARE = 5, 0.02
# Up to so many distinct values, each seen so often on average, may be all that there are.
FEW_VALUES, REPEATS = 20, 5
# Outliers lie over so many spreads from the median, and are at most this share of the data.
FENCE, MOST_OUTLIERS = 4, 0.11
# They show as a gap: of the values beyond some distance, this share is also beyond twice that.
GAP = 0.75


@dataclass(frozen=True)
class Histogram:
    """``shares`` has one entry below, between and above the ``edges``, and they are of ``total``.

    Attributes:
        grid: What continuous laws are rounded to.
        counting: The grid on which counts would lie.
        spikes: Values that may have a mass of their own, with their shares of all the data. On a
            grid each has a bin to itself. Elsewhere they are in no bin.
        core: The observations in the bins; None for grouped data.
        outliers: Those that were set aside.
        beyond: How many of them lie below and above, as shares of ``total``.
    """

    edges: Array
    shares: Array
    total: int
    centre: float
    spread: float
    grid: Grid | None = None
    counting: Grid | None = None
    spikes: dict[float, float] = field(default_factory=dict)
    core: Sample | None = None
    outliers: Sample | None = None
    beyond: tuple[float, float] = 0, 0

    @cached_property
    def standard_edges(self) -> Array:
        """The edges in spreads from the centre, so that no estimate depends on the units."""
        return np.asarray((self.edges - self.centre) / self.spread)

    def standard_quantiles(self, levels: Array | list[float]) -> Array:
        return np.asarray(np.interp(levels, np.cumsum(self.shares)[:-1], self.standard_edges))

    def bins_of(self, values: Array | list[float]) -> Indices:
        return np.searchsorted(self.edges, values)


def has_few_values(sample: Sample) -> bool:
    return len(sample.values) <= min(FEW_VALUES, sample.total / REPEATS)


def of_classes(data: Classes) -> Histogram:
    edges, shares = data.edges, np.pad(data.counts, 1) / data.total
    shares = shares[int(np.isinf(edges[0])) : len(shares) - int(np.isinf(edges[-1]))]
    edges = edges[np.isfinite(edges)]
    low, centre, high = np.interp([0.25, 0.5, 0.75], np.cumsum(shares)[:-1], edges)
    spread = high - low or np.ptp(edges) or abs(centre) or 1
    counting = Grid(1) if (edges % 1 == 0.5).all() else None
    return Histogram(edges, shares, data.total, centre, spread, counting=counting)


@np.errstate(over="ignore")
def of_sample(sample: Sample, grid: Grid | None) -> Histogram | None:
    """Return the histogram of the snapped values on the grid; None if it would hold only one."""
    kept = sample.recounted(sample.counts * grid.holds(sample.values)) if grid else sample
    is_spike = _spikes(kept, grid)
    bulk = kept.recounted(kept.counts * ~is_spike)
    if len(bulk.values) < 2:
        bulk = kept
    if len(bulk.values) < 2:
        return None
    centre, spread = quantiles(bulk, [0.5])[0], max(spread_of(bulk), grid.step if grid else 0)
    is_far = _outliers(kept, is_spike, (kept.values - centre) / spread)
    shares = kept.counts[is_spike] / kept.counts[~is_far].sum()
    spikes = dict(zip(kept.values[is_spike].tolist(), shares.tolist(), strict=True))
    core = kept.recounted(kept.counts * ~(is_far | is_spike * (grid is None)))
    if len(core.values) < 2:
        return None
    edges = _edges(core, grid, np.array([*spikes, core.values[0]]))
    counts = np.diff(
        np.append(0, np.cumsum(core.counts))[core.values.searchsorted(edges)], prepend=0
    )
    shares, far = np.append(counts, 0) / core.total, kept.recounted(kept.counts * is_far)
    low, high = (far.counts @ (side * (far.values - centre) > 0) / core.total for side in (-1, 1))
    return Histogram(
        edges, shares, core.total, centre, spread, grid, grid, spikes, core, far, (low, high)
    )


def _spikes(sample: Sample, grid: Grid | None) -> Array:
    """Mark the few values that occur far more often than their neighbours."""
    counts = sample.counts.astype(float)
    adjacent = np.diff(sample.values) < 1.5 * (grid.step if grid else 0)
    beside = np.maximum(np.append(0, counts[:-1] * adjacent), np.append(counts[1:] * adjacent, 0))
    excess = counts - 1.5 * beside - 3 * np.sqrt(counts + beside) * bool(grid)
    tall = np.where(excess > 0, counts, 0)
    # Among many tall values, as when people round, a spike must stand out from those too.
    crowd = np.sort(tall)[-MAX_SPIKES - 1] if len(tall) > MAX_SPIKES else 0
    return np.asarray(tall >= max(3, SPIKE_SHARE * sample.total, 2 * crowd + 1))


def _outliers(sample: Sample, is_spike: Array, standard: Array) -> Array:
    """Mark what lies past a gap in a tail. A heavy tail thins out steadily, and is kept."""
    # The spread of a few values is often far too small.
    fence = FENCE * (1 + FEW_VALUES / sample.total)
    is_far, steps = np.zeros(len(standard), bool), fence * 2 ** (np.arange(-2, 160) / 4)
    for side in (1, -1):
        away, counts = (side * standard)[::side], (sample.counts * ~is_spike)[::side]
        beyond = np.append(np.cumsum(counts[::-1])[::-1], 0)[away.searchsorted(steps)]
        kept = beyond[4:] / np.maximum(beyond[:-4], 1)
        kept[beyond[2:-2] > MOST_OUTLIERS * sample.total] = 0
        if (gaps := np.flatnonzero(kept >= GAP)).size:
            # The gap goes on while the share that is kept still rises.
            place = gaps[0] + int(np.argmin(np.append(np.diff(kept[gaps[0] :]) > 0, False)))
            is_far |= side * standard >= steps[place + 2]
    return np.asarray(is_far & ~is_spike)


def _edges(core: Sample, grid: Grid | None, alone: Array) -> Array:
    """Cut between values: into bins of equal counts, of equal widths, and ever finer in the tails."""
    values, total = core.values, core.total
    count = int(min(2 * np.sqrt(total), MAX_BINS))
    tails = 2.0 ** np.arange(np.log2(total / count))
    ranks = np.concatenate([np.arange(1, count) * total / count, tails, total - tails])
    even = np.linspace(values[0], values[-1], EVEN_CUTS * (count > 2 * EVEN_CUTS))
    places = np.union1d(np.cumsum(core.counts).searchsorted(ranks), values.searchsorted(even) - 1)
    places = places[(places >= 0) & (places < len(values) - 1)]
    ends = values[[0, -1]] + (values[[0, -1]] - values[[1, -2]]) / 2
    edges = np.append(values[places] / 2 + values[places + 1] / 2, ends)
    if grid is None:
        return np.unique(edges)
    lattice = grid.lattice
    own = np.round(lattice.position(values if has_few_values(core) else alone))
    halves = np.concatenate([np.floor(lattice.position(edges) + 0.25) + 0.5, own - 0.5, own + 0.5])
    return lattice.value(np.unique(halves))
