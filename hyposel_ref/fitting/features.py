"""What the proposals need to know about their part of the data: grid, spikes, centre and spread."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hyposel_ref.candidates.real_line.named import Lattice
from hyposel_ref.numeric import Array
from hyposel_ref.samples import Sample, tally

# A step must fit this share of the distinct values, and be at least this share of the spread.
ON_THE_GRID = 0.95
FINEST_STEP = 1e-5
# Fewer whole numbers than this may share a factor by chance.
EVIDENCE_OF_A_STEP = 8
MAX_SPIKES = 3
SPIKE_SHARE = 0.02
MAX_BINS = 40
# In spreads from the centre.
FENCE = 6


def quantiles(sample: Sample, levels: Array | list[float]) -> Array:
    cumulative = np.cumsum(sample.counts)
    places = np.searchsorted(cumulative, np.multiply(levels, cumulative[-1]))
    return np.asarray(sample.values[places.clip(max=len(cumulative) - 1)], float)


def spread_of(sample: Sample) -> float:
    """Return the distance between the quartiles, or between wider quantiles where that is 0."""
    gaps = (np.ptp(quantiles(sample, [tail, 1 - tail])) for tail in (0.25, 0.1, 0.01, 0))
    return float(next((gap for gap in gaps if gap > 0), 0))


def is_positive(sample: Sample) -> bool:
    """Say whether all but a few values are 0 or more."""
    return bool(quantiles(sample, [0.06])[0] >= 0)


@dataclass(frozen=True)
class Features:
    """``bulk`` is the sample less ``spikes``, which maps each such value to its share."""

    bulk: Sample
    step: float | None
    spikes: dict[float, float]

    @cached_property
    def centre(self) -> float:
        return float(quantiles(self.bulk, [0.5])[0])

    @cached_property
    def spread(self) -> float:
        return max(spread_of(self.bulk), self.step or 0)

    @cached_property
    def fences(self) -> Array:
        """Values beyond these are gross outliers, or a heavy tail."""
        return np.array([self.centre + side * self.spread for side in (-FENCE, FENCE)])

    @cached_property
    def core(self) -> Sample:
        """The bulk between the fences."""
        values, (low, high) = self.bulk.values, self.fences
        return self.bulk.recounted(self.bulk.counts * ((low <= values) & (values <= high)))

    @cached_property
    def edges(self) -> Array:
        """Edges of bins from fence to fence: about equally filled, and finer in the tails."""
        count = int(np.clip(np.sqrt(self.core.total), 4, MAX_BINS))
        tails = [t for t in (1 / count / 3, 1 / count / 10) if t * self.core.total >= 4]
        inner = quantiles(self.core, [*tails, *np.arange(1, count) / count, *np.subtract(1, tails)])
        ends = self.core.values[[0, -1]]
        if self.step:
            chosen = np.round(np.concatenate([inner, ends, self.fences]) / self.step)
            return np.asarray(np.union1d(chosen - 0.5, chosen + 0.5) * self.step)
        margin = np.array([-1, 1]) * self.spread / count
        return np.unique(np.concatenate([inner, ends + margin, self.fences + margin]))

    @cached_property
    def shares(self) -> Array:
        """The core's share in each bin, then a 0."""
        bins = np.searchsorted(self.edges, self.core.values).clip(1, len(self.edges) - 1) - 1
        return np.bincount(bins, self.core.counts, len(self.edges)) / self.core.total


@np.errstate(over="ignore")
def readings(sample: Sample) -> list[Features]:
    """Return the ways to model the sample: without its spikes and, on a grid, also with them."""
    step = find_step(sample)
    if step:
        grid = Lattice(step)
        sample = tally(
            np.where(grid.holds(sample.values), grid.nearest(sample.values), sample.values),
            sample.counts,
        )
    spiked = _spikes(sample, step)
    shares = dict(
        zip(sample.values[spiked].tolist(), sample.counts[spiked] / sample.total, strict=True)
    )
    apart = Features(sample.recounted(sample.counts * ~spiked), step, shares)
    # On a grid, a tall bar may be a family's own peak.
    return [Features(sample, step, {}), apart] if step and shares else [apart]


def find_step(sample: Sample) -> float | None:
    """Return the largest round number of which nearly all values are multiples."""
    distinct = Sample(sample.values, np.ones_like(sample.counts))
    values, spread = sample.values[:: 1 + len(sample.values) // 2000], spread_of(distinct)

    def fits(step: float) -> bool:
        return bool(Lattice(step).holds(values).mean() >= ON_THE_GRID)

    if len(values) < EVIDENCE_OF_A_STEP and fits(1):
        return 1
    if not 1e-290 < spread < 1e290:
        return None
    top = int(np.floor(np.log10(spread)))
    steps = [
        float(f"{lead}e{power}") for power in range(top, top - 7, -1) for lead in (5, 2.5, 2, 1)
    ]
    # Thirds, or inches given in centimetres.
    gap = float(f"{np.diff(values).min():.12g}")
    steps += [gap, 1 / max(1, round(min(1 / gap, 1e300)))]
    finest = max(FINEST_STEP * spread, 1e-13 * abs(np.median(values)))
    return max((step for step in steps if step >= finest and fits(step)), default=None)


def _spikes(sample: Sample, step: float | None) -> Array:
    """Mark the few values that occur far more often than their neighbours."""
    counts = sample.counts.astype(float)
    adjacent = np.diff(sample.values) < 1.5 * (step or 0)
    beside = np.maximum(np.append(0, counts[:-1] * adjacent), np.append(counts[1:] * adjacent, 0))
    excess = counts - 1.5 * beside - 3 * np.sqrt(counts + beside) * bool(step)
    tall = (excess > 0) & (counts >= max(3, SPIKE_SHARE * sample.total))
    if len(counts) == 1:
        return np.ones(1, bool)
    tall[np.argsort(-counts * tall, kind="stable")[MAX_SPIKES:]] = False
    return np.asarray(tall)
