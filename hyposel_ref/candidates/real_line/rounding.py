"""What it costs that draws are floats: rounding can carry one into another cell."""

from dataclasses import dataclass

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.real_line.partition import Partition
from hyposel_ref.candidates.real_line.pieces import Atoms, Piece
from hyposel_ref.errors import InputError
from hyposel_ref.identity import MAX_RESPELLED, is_narrow, require_unmoved
from hyposel_ref.numeric import Array, Indices
from hyposel_ref.samples import Sample, as_written

# An edge of a cell is recorded if a candidate has more than this mass within rounding of it.
NOTABLE_MASS = 1e-4
# Quantiles this far out equal an end of the support only if draws pile up on it.
END_LEVELS = np.array([1e-9, 1 - 1e-9])


@dataclass(frozen=True, eq=False)
class Blur:
    """A candidate's *rounding mass*, and the intervals in which most of it lies.

    That is the mass which rounding can move into another cell. Pickles fix the name of this class.
    """

    mass: float
    candidate: int
    lows: Array
    highs: Array

    def share_of(self, sample: Sample) -> float:
        """Return the share of the samples that lie in the intervals, whose ends ascend."""
        begun = np.searchsorted(self.lows, sample.values, side="right")
        inside = begun > np.searchsorted(self.highs, sample.values)
        return float(sample.counts @ inside / sample.total)


class Edges:
    """The places where a draw of a density changes its cell, if rounded to floats of this type."""

    def __init__(self, cells: Partition, precision: np.finfo) -> None:
        self.axis = cells.spans[None][0]
        self.precision = precision
        self.lattices = [lattice for lattice in cells.spans if lattice]
        nearest = [lattice.nearest(self.axis.cuts) for lattice in self.lattices]
        self.edges = np.unique(np.concatenate([self.axis.cuts, cells.points, *nearest]))
        self.leeway = max((lattice.leeway for lattice in self.lattices), default=0)
        # A draw that is rounded onto a lattice counts as the lattice's. Far from 0, many are.
        sizes = np.maximum(np.abs(self.axis.cuts[:-1]), np.abs(self.axis.cuts[1:]))
        taken = self._spacing(sizes) + 2 * self.leeway * sizes
        shares = np.minimum(taken * sum(1 / each.step for each in self.lattices), 1)
        # In an unbounded cell, all may be.
        self.captured = np.full(len(self.axis.cuts) + 1, float(bool(self.lattices)))
        self.captured[1:-1] = shares

    def _spacing(self, sizes: Array) -> Array:
        coarser = float(self.precision.eps) / np.finfo(float).eps
        return np.maximum(np.spacing(sizes) * coarser, float(self.precision.tiny))

    def blur(self, index: int, parts: list[tuple[float, Piece | Atoms]], row: Array) -> Blur:
        """Find the rounding mass of a candidate, from its parts and its masses on the densities' axis."""
        densities = [(w, p) for w, p in parts if isinstance(p, Piece) and not p.lattice]
        magnitude = max((end_with_a_pile(piece) for _, piece in densities), default=0)
        reach = self._spacing(np.maximum(np.abs(self.edges), magnitude))
        reach += self.leeway * np.abs(self.edges)
        # Intervals that overlap are cut, so that no mass counts twice.
        highs = np.maximum.accumulate(self.edges + reach)
        lows = np.minimum.accumulate((self.edges - reach)[::-1])[::-1]
        lows[1:] = np.maximum(lows[1:], highs[:-1])
        masses = np.zeros(len(lows))
        for weight, piece in densities:
            below, above = np.split(piece.cdf(np.append(lows, highs)), 2)
            masses += weight * (above - below).clip(0)
        notable, crowded = masses > NOTABLE_MASS, (row * self.captured)[1:-1] > NOTABLE_MASS
        ends = self.axis.cuts
        return Blur(
            min(float(masses.sum() + row @ self.captured), 1),
            index,
            np.sort(np.append(lows[notable], ends[:-1][crowded])),
            np.sort(np.append(highs[notable], ends[1:][crowded])),
        )


def end_with_a_pile(piece: Piece) -> float:
    """Return the size of the support's larger end, if both are finite and draws pile up on one.

    Such draws were rounded before they were shifted, so an end at 0 is as coarse as the other.
    """
    ends = np.array(laws.support(piece.law))
    if not np.isfinite(ends).all():
        return 0
    with laws.optional():  # SciPy's search can fail far out. Then a pile is assumed.
        if not (piece.quantiles(END_LEVELS) == ends).any():
            return 0
    return float(np.abs(ends).max())


def respelled(values: Array, listed: list[Atoms]) -> Array:
    """Return doubles, with the exact value of each single-precision point replaced by the point."""
    pairs = [(atoms.widened, atoms.points) for atoms in listed if atoms.widened is not None]
    if not pairs:
        return values
    widened, points = map(np.concatenate, zip(*pairs, strict=True))
    places, found = _look_up(values, widened)
    return np.where(found, points[places], values)


def _as_decimals(sample: Sample) -> Array:
    """Like ``as_written``, however many values there are."""
    starts = range(0, len(sample.values), MAX_RESPELLED)
    blocks = (slice(start, start + MAX_RESPELLED) for start in starts)
    parts = (Sample(sample.values[block], sample.counts[block]) for block in blocks)
    return np.concatenate([as_written(part).values for part in parts])


def as_listed(sample: Sample, listed: list[Atoms], has_lattice: bool) -> Array:
    """Return the values as doubles; one that is a listed point in another precision becomes it."""
    if listed or has_lattice:
        require_unmoved(sample.values, sample.counts)
    # To a density the spelling is mere rounding, but the exact value of a single misses a lattice.
    values = respelled(_as_decimals(sample) if has_lattice else as_written(sample).values, listed)
    if not (listed and is_narrow(sample.values.dtype)):
        return values
    points = np.unique(np.concatenate([atoms.points for atoms in listed]))
    with np.errstate(over="ignore"):
        narrowed = points.astype(sample.values.dtype)
    shared = np.intersect1d(narrowed[1:][narrowed[1:] == narrowed[:-1]], sample.values)
    if shared.size:
        raise InputError(
            f"the sample {shared[0]!s} may be any of the points "
            f"{points[narrowed == shared[0]][:3].tolist()}, which {narrowed.dtype} cannot tell "
            "apart; give the samples as float64"
        )
    places, found = _look_up(sample.values, narrowed)
    return np.where(found, points[places], values)


def _look_up(values: Array, keys: Array) -> tuple[Indices, Array]:
    """Return a place among the keys for each value, and whether the value is there."""
    order = np.argsort(keys)
    places = order[np.searchsorted(keys[order], values).clip(max=len(keys) - 1)]
    return places, keys[places] == values
