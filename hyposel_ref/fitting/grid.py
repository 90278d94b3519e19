"""Find the grid that rounded or counted values lie on."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hyposel_ref.candidates.real_line.named import NOISE, Lattice, lattice_through
from hyposel_ref.fitting.summaries import middle_of, spread_of
from hyposel_ref.numeric import Array
from hyposel_ref.samples import Sample, tally

# A grid must hold this share of the observations beside the commonest value.
ON_THE_GRID = 0.95
# A step below this share of the spread is taken for none.
FINEST_STEP = 1e-5
# Fewer distinct whole numbers than this may share a factor by chance, unless each occurs this often.
EVIDENCE = 8
# In steps: how far values that were printed with few digits may always, and at most, miss their grid.
SNUG, LOOSE = 0.02, 0.2
# Values on no grid would come as near to one with at most this probability.
BY_CHANCE = 1e-4
# Grids are first tried on so many distinct values.
LOOKED_AT = 2000


@dataclass(frozen=True)
class Grid:
    """The points offset + k·step. A value within ``tolerance`` steps of one counts as that point."""

    step: float
    offset: float = 0
    tolerance: float = NOISE

    @property
    def lattice(self) -> Lattice:
        return lattice_through(self.offset, self.step)

    def holds(self, values: Array) -> Array:
        return self.lattice.holds(values, self.tolerance)

    def snapped(self, sample: Sample) -> Sample:
        """Move each value that counts as a point onto it. That keeps the order of the values."""
        return tally(self._moved(sample.values), sample.counts)

    def _moved(self, values: Array) -> Array:
        return np.where(self.holds(values), self.lattice.nearest(values), values)

    def merged(self, sample: Sample) -> Sample:
        """Like ``snapped``, but on a tight grid each point keeps its commonest spelling.

        A point mass that is fitted there then lies on the data, and not a rounding error beside.
        """
        values = self._moved(sample.values)
        moved = tally(values, sample.counts)
        if self.tolerance > NOISE:
            return moved
        order = np.lexsort((-sample.counts, values))
        return Sample(sample.values[order[values[order].searchsorted(moved.values)]], moved.counts)

    def fits(self, sample: Sample) -> bool:
        others = sample.counts * (np.arange(len(sample.counts)) != sample.counts.argmax())
        on, allowed_off_grid = self.holds(sample.values), (1 - ON_THE_GRID) * others.sum()
        return bool(on[sample.counts.argmax()] and others @ ~on <= allowed_off_grid)


@np.errstate(all="ignore")
def find_grid(sample: Sample) -> Grid | None:
    """Return the coarsest grid that nearly all observations lie on."""
    seen = middle_of(sample, LOOKED_AT)
    is_informative = len(seen.values) >= EVIDENCE or seen.total >= EVIDENCE * len(seen.values) > 16
    if not is_informative and Grid(1).holds(seen.values).all():
        return Grid(1)
    spread = spread_of(Sample(sample.values, np.ones_like(sample.counts)))
    if not 1e-290 < spread < 1e290:
        return None
    finest = max(FINEST_STEP * spread, 1e-13 * abs(np.median(seen.values)))
    grids = [
        *_round_grids(seen, spread, is_informative),
        *(_measured_grids(seen) if is_informative else []),
    ]
    fitting = [grid for grid in grids if grid.step >= finest and grid.fits(seen)]
    while fitting:
        # Of those with about the largest step, the first is the plainest.
        coarsest = max(grid.step for grid in fitting)
        grid = next(grid for grid in fitting if grid.step > 0.9 * coarsest)
        if grid.fits(sample):
            return grid
        fitting = [other for other in fitting if other != grid]
    return None


def _round_grids(sample: Sample, spread: float, may_shift: bool) -> Iterator[Grid]:
    top, anchor = int(np.floor(np.log10(spread))), sample.values[sample.counts.argmax()]
    for power in range(top, top - 7, -1):
        for step in (float(f"{lead}e{power}") for lead in (5, 2.5, 2, 1)):
            yield Grid(step)
            if may_shift:
                yield Grid(step, round(float(anchor % step), 7 - power) % step)


def _measured_grids(sample: Sample) -> Iterator[Grid]:
    """Yield grids with the spacing of the nearest values: thirds, or inches given in centimetres."""
    repeated = sample.counts > max(1, sample.counts.max() / 200)
    values = sample.values[repeated] if repeated.sum() >= 3 else sample.values
    gaps = np.diff(values)
    gaps = gaps[gaps > 1e-12 * np.abs(values).max()]
    if len(gaps) < 2:
        return
    # Rounded values show their grid only where many are neighbours on it.
    least = np.quantile(gaps, 0.1, method="lower")
    is_dense = len(values) >= 5 and repeated.sum() >= 5 and np.mean(gaps < 1.5 * least) > 0.4
    for first in (gaps.min(), np.median(gaps[gaps < 1.5 * least])):
        places = np.append(0, np.cumsum(np.round(np.diff(values) / first)))
        step = (values[-1] - values[0]) / places[-1]
        yield from _spellings(float(step), values, places, (12, 17))
        if is_dense:
            step, start = np.polyfit(places, values - values[0], 1)
            misses = np.abs(values - values[0] - start - step * places) / step
            reach = 1.5 * np.quantile(misses, ON_THE_GRID, method="higher") + 1e-6
            if reach <= LOOSE and (2 * reach) ** (len(values) - 2) < BY_CHANCE:
                near = _spellings(float(step), values, places, (6, 9))
                close = (g for g in near if g.lattice.holds(values, reach).mean() >= ON_THE_GRID)
                yield from (
                    replace(grid, tolerance=max(round(float(reach), 2), SNUG)) for grid in close
                )


def _spellings(
    step: float, values: Array, places: Array, lengths: tuple[int, int]
) -> Iterator[Grid]:
    """Yield the step as a fraction and in ever more digits, each through 0 and through the values."""
    if not 0 < step < np.inf:
        return
    steps = [1 / max(1, round(min(1 / step, 1e300))), *(float(f"{step:.{k}g}") for k in lengths)]
    for near in (each for each in steps if abs(each / step - 1) < 0.01):
        yield Grid(near)
        offset = np.median(values - near * places) % near
        yield Grid(near, float(f"{offset:.{lengths[0]}g}") % near)
