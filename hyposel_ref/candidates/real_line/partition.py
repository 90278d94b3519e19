"""Cells of the real line, chosen from the candidates alone."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hyposel_ref.bounds import lost_share
from hyposel_ref.candidates.real_line.named import NOISE, Lattice
from hyposel_ref.candidates.real_line.pieces import MAX_POSITION, NEGLIGIBLE, Atoms, Piece
from hyposel_ref.numeric import Array, Indices, Rng

# A lattice on which all candidates span no more points gets a cell for each.
MAX_SINGLE_POINTS = 2048


@dataclass(frozen=True, eq=False)
class Axis:
    """Intervals between ascending ``cuts``, on a lattice or on what is left of the line."""

    lattice: Lattice | None
    cuts: Array

    def masses(self, piece: Piece) -> Array:
        rising = np.maximum.accumulate(piece.cdf(self.cuts))
        return np.diff(rising, prepend=0, append=1)

    @cached_property
    def widths(self) -> Array:
        return np.diff(self.cuts, prepend=-np.inf, append=np.inf)

    @cached_property
    def merging(self) -> Array:
        """Which cells hold more than one point, and so can hide a difference."""
        return self.widths > (1 if self.lattice else 0)

    def mean_loss(self, piece: Piece, masses: Array, size: int, rng: Rng) -> float:
        """Average over draws the share of the density that flattening each cell removes."""
        try:
            points, densities = piece.draw(size, rng)
        except OverflowError:  # At a pole. Any loss is at most 1.
            return 1
        cells = np.searchsorted(self.cuts, points)
        # A draw at which either density is undefined or infinite counts as lost.
        ratios = np.nan_to_num((masses / self.widths)[cells] / densities, posinf=0)
        return float(np.mean(lost_share(ratios) * self.merging[cells]))


@dataclass(frozen=True, eq=False)
class Partition:
    """The cells of each axis in turn, then one for each listed point that is on no lattice."""

    axes: list[Axis]
    points: Array

    @cached_property
    def spans(self) -> dict[Lattice | None, tuple[Axis, slice]]:
        """Each axis by its lattice, with the numbers of its cells."""
        ends = np.cumsum([0, *(len(axis.cuts) + 1 for axis in self.axes)])
        return {a.lattice: (a, slice(ends[k], ends[k + 1])) for k, a in enumerate(self.axes)}

    @property
    def size(self) -> int:
        return sum(len(axis.cuts) + 1 for axis in self.axes) + len(self.points)

    @cached_property
    def merging(self) -> Array:
        """Which cells hold more than one point."""
        return np.concatenate([*(a.merging for a in self.axes), np.zeros(len(self.points), bool)])

    def locate(self, values: Array) -> Indices:
        """Return each value's cell, or ``size`` for one that no candidate can give."""
        cells = np.full(len(values), self.size)
        # Beside a density, a value near a point of a lattice may well be the density's.
        noise = 0 if None in self.spans else NOISE
        for axis, span in sorted(self.spans.values(), key=lambda pair: bool(pair[0].lattice)):
            on = axis.lattice.holds(values, noise) if axis.lattice else slice(None)
            places = axis.lattice.position(values[on]) if axis.lattice else values
            cells[on] = span.start + np.searchsorted(axis.cuts, places)
        listed = np.isin(values, self.points)
        cells[listed] = self.size - len(self.points) + np.searchsorted(self.points, values[listed])
        return cells

    def add(self, row: Array, weight: float, piece: Piece | Atoms) -> None:
        """Add a component's masses to its candidate's row."""
        if isinstance(piece, Atoms):
            np.add.at(row, self.locate(piece.points), weight * piece.masses)
        else:
            axis, span = self.spans[piece.lattice]
            row[span] += weight * axis.masses(piece)


def levels(count: int) -> Array:
    """Return levels for quantiles that crowd toward both tails, where densities change fastest."""
    inner = np.sin(np.pi / 2 * np.arange(1, count) / count) ** 2
    return np.concatenate([[10 * NEGLIGIBLE], inner, [1 - 10 * NEGLIGIBLE]])


def quantiles_of(piece: Piece, count: int, most: int) -> Array:
    """Return about ``count`` quantiles, or up to ``most`` if the density changes fast."""
    wanted = levels(count)
    try:
        found = _finite(piece.quantiles(wanted))
    except (ArithmeticError, RuntimeError, ValueError):  # SciPy's search can fail far out.
        return _finite(piece.quantiles(wanted[(wanted > 1e-3) & (wanted < 1 - 1e-3)]))
    if piece.lattice or len(found) < len(wanted) or not np.diff(found).all():
        return found
    # Flattening a cell loses about an eighth of the change of the log density across it.
    change = np.abs(np.diff(np.log(np.diff(wanted) / np.diff(found))))
    finer = min(most, int(count * count * np.nan_to_num(np.diff(wanted)[1:] @ change) / 8))
    return _finite(piece.quantiles(levels(finer))) if finer > 2 * count else found


def _finite(quantiles: Array) -> Array:
    """Leave out the quantiles that overflow."""
    if np.isfinite(quantiles).sum() < 2:
        raise ValueError("its parameters are not valid")
    return np.asarray(quantiles[np.isfinite(quantiles)])


def partition(
    quantiles: dict[Lattice | None, list[Array]], points: Array, stride: int
) -> Partition:
    """Cut between each two of a piece's quantiles that are ``stride`` apart."""
    axes = []
    for lattice, rows in quantiles.items():
        starts, ends = _intervals(rows, stride)
        chosen = _stab(starts, ends)
        if lattice is None:
            axes.append(Axis(None, chosen))
            continue
        if ends.max() - starts.min() < MAX_SINGLE_POINTS / stride:
            chosen = np.arange(starts.min(), ends.max() + 1)
        listed = lattice.holds(points, 0 if None in quantiles else NOISE)
        chosen, points = (
            np.append(chosen, np.round(lattice.position(points[listed]))),
            points[~listed],
        )
        chosen = chosen.clip(-MAX_POSITION, MAX_POSITION)
        axes.append(Axis(lattice, np.union1d(chosen - 0.5, chosen + 0.5)))
    return Partition(axes, points)


def fewest_cells(quantiles: dict[Lattice | None, list[Array]], points: Array, stride: int) -> int:
    """Bound from below the size of any such partition for these pieces and further ones."""
    cuts = sum(len(_stab(*_intervals(rows, stride))) for rows in quantiles.values())
    return max(cuts, len(points))


def _intervals(rows: list[Array], stride: int) -> tuple[Array, Array]:
    kept = [np.append(row[:-1:stride], row[-1]) for row in rows]
    return np.concatenate([r[:-1] for r in kept]), np.concatenate([r[1:] for r in kept])


def _stab(starts: Array, ends: Array) -> Array:
    """Return the fewest points that meet all these closed intervals."""
    order = np.argsort(starts)
    starts = starts[order]
    # The earliest end among the intervals from each start on.
    ends = np.minimum.accumulate(np.maximum(ends[order], starts)[::-1])[::-1]
    chosen, place = [], 0
    while place < len(starts):
        chosen.append(ends[place])
        place = int(np.searchsorted(starts, ends[place], side="right"))
    return np.array(chosen)
