"""The CDF of a law on the line and its left limit, from the law's pieces."""

import numpy as np

from hyposel_ref.candidates.real_line.line import Parts
from hyposel_ref.candidates.real_line.named import NOISE, Lattice
from hyposel_ref.candidates.real_line.pieces import MAX_POSITION, Atoms, Piece
from hyposel_ref.candidates.real_line.rounding import end_with_a_pile
from hyposel_ref.numeric import GRID_STEP, Array


class Levels:
    """A mixture of pieces, as samples of one precision can show it.

    ``axes`` has the lattices whose points values are snapped to, and None if a density competes.
    """

    def __init__(self, parts: Parts, axes: set[Lattice | None], precision: np.dtype) -> None:
        self.parts, self.precision = parts, np.finfo(precision)
        self.lattices = [lattice for lattice in axes if lattice]
        self.noise = 0 if None in axes else NOISE
        pieces = [(weight, piece) for weight, piece in parts if isinstance(piece, Piece)]
        self.densities = [(w, p, end_with_a_pile(p)) for w, p in pieces if not p.lattice]
        self.on_lattices = [(w, piece, piece.lattice) for w, piece in pieces if piece.lattice]
        listed = [(weight, atoms) for weight, atoms in parts if isinstance(atoms, Atoms)]
        points = self.snapped(np.concatenate([[], *(atoms.points for _, atoms in listed)]))
        order = np.argsort(points)
        masses = np.concatenate([[], *(w * np.asarray(a.masses, float) for w, a in listed)])
        self.points, self.cumulative = points[order], np.append(0, masses[order].cumsum())
        longest = max((len(getattr(piece, "cumulative", ())) for _, piece in pieces), default=0)
        self._rounding = (
            abs(sum(weight for weight, _ in pieces) + self.cumulative[-1] - 1)
            + (len(parts) + len(points) + longest + 8) * GRID_STEP
        )

    @property
    def error(self) -> float:
        """How far the mass of a set, from the values found so far, may be from the law's."""
        misplaced = sum(w * piece.misplaced for w, piece in self.parts if isinstance(piece, Piece))
        return float(misplaced + self._rounding)

    def snapped(self, values: Array) -> Array:
        """Move each value that counts as a point of a lattice onto that point."""
        for lattice in self.lattices:
            values = np.where(lattice.holds(values, self.noise), lattice.nearest(values), values)
        return values

    def at(self, values: Array) -> Array:
        """Return, for snapped values, brackets of F(x−) and of F(x): low, high, low, high."""
        before, through = (
            self.cumulative[self.points.searchsorted(values, side)] for side in ("left", "right")
        )
        found = np.array([before, before, through, through])
        for weight, piece, lattice in self.on_lattices:
            reach = self._reach(np.abs(values))
            # Where floats are coarser than the lattice, a value stands for several points.
            reach[reach <= lattice.step] = 0
            low = _on_lattice(piece, lattice, values - reach)
            high = _on_lattice(piece, lattice, values + reach) if reach.any() else low
            found += weight * np.array([low[0], high[1], low[2], high[3]])
        for weight, piece, magnitude in self.densities:
            reach = self._reach(np.maximum(np.abs(values), magnitude))
            ends = piece.cdf(np.concatenate([values - reach, values + reach]))
            found += weight * np.tile(ends.reshape(2, len(values)), (2, 1))
        return found

    def _reach(self, sizes: Array) -> Array:
        """Return how far rounding to a float, and then snapping, may have moved a draw."""
        coarser = float(self.precision.eps) / np.finfo(float).eps
        spacing = np.maximum(np.spacing(sizes) * coarser, float(self.precision.tiny))
        return np.asarray(spacing + sizes * max((each.leeway for each in self.lattices), default=0))


def _on_lattice(piece: Piece, lattice: Lattice, values: Array) -> Array:
    positions = np.round(lattice.position(values))
    nearest, kept = lattice.value(positions), positions.clip(1 - MAX_POSITION, MAX_POSITION - 1)
    cuts = np.concatenate([kept - 0.5 + (values > nearest), kept + 0.5 - (values < nearest)])
    distinct, places = np.unique(cuts, return_inverse=True)
    before, through = piece.cdf(distinct)[places].reshape(2, -1)
    found = np.array([before, before, through, through])
    # Further out floats cannot tell the points apart, and all that is known is that F rises.
    found[1::2, positions > kept] = 1
    found[0::2, positions < kept] = 0
    return found
