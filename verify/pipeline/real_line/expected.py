"""What the spec says of a partition, computed from its cuts and from the laws alone."""

import math
from copy import deepcopy
from functools import cached_property
from typing import Any

import numpy as np

from hyposel_ref import prepare
from hyposel_ref.candidates.real_line.partition import Partition
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.samples import read_sample
from verify.evidence.exact import require
from verify.pipeline.real_line.line_laws import (
    Candidate,
    Grid,
    Listed,
    Spread,
    member,
    position,
    spreads,
    value_at,
)

# For a candidate and one of its components: how many draws were made, and from what state.
Draws = dict[tuple[int, int], tuple[int, Rng]]


def prepared(candidates: list[Candidate]) -> Any:
    return prepare([member(candidate) for candidate in candidates])


def observed(line: Any, values: Any, counts: Any, seed: int = 0) -> Any:
    return line.observe(read_sample(values, counts), np.random.default_rng(seed))


def watch_draws(line: Any) -> Draws:
    """Return a record that fills as the prepared candidates are drawn from."""
    draws: Draws = {}

    def watched(key: tuple[int, int], draw: Any) -> Any:
        def noting(size: int, rng: Rng) -> Any:
            require(key not in draws, "a component's loss is drawn twice")
            draws[key] = size, deepcopy(rng)
            return draw(size, rng)

        return noting

    for index, parts in enumerate(line.pieces):
        for k, piece in enumerate(piece for _, piece in parts if hasattr(piece, "draw")):
            piece.draw = watched((index, k), piece.draw)
    return draws


class Figures:
    """The cells are numbered axis by axis, and then come the listed points on no lattice."""

    def __init__(
        self, candidates: list[Candidate], cuts: dict[Grid, Array], points: list[float]
    ) -> None:
        self.candidates, self.cuts, self.points = candidates, cuts, points
        self.spreads = [part for candidate in candidates for _, part in spreads(candidate)]
        ends = np.cumsum([0, *(len(each) + 1 for each in cuts.values())]).tolist()
        self.first = dict(zip(cuts, ends, strict=False))
        self.size = ends[-1] + len(points)

    @classmethod
    def of(cls, candidates: list[Candidate], cells: Partition) -> "Figures":
        """Take the reference's cuts, if they have the right form."""
        used = {part.grid for candidate in candidates for _, part in spreads(candidate)}
        grids = {grid and (float(grid[0]), float(grid[1])): grid for grid in used}
        cuts = {}
        for axis in cells.axes:
            key = (axis.lattice.step, axis.lattice.offset) if axis.lattice else None
            require(key in grids, f"no candidate lives on {axis.lattice}")
            require((np.diff(axis.cuts) > 0).all(), "the cuts do not ascend")
            require(not key or (axis.cuts % 1 == 0.5).all(), "a cut is not between two points")
            cuts[grids[key]] = axis.cuts
        require(len(cells.axes) == len(cuts) == len(grids), "not one axis for each lattice")
        return cls(candidates, cuts, cells.points.tolist())

    def cells_at(self, grid: Grid, places: Array) -> Array:
        return np.asarray(self.first[grid] + np.searchsorted(self.cuts[grid], places))

    def cell_of(self, point: float) -> int:
        """Return the cell of a listed point."""
        for grid in filter(None, self.cuts):
            if (place := position(grid, point)) is not None:
                return int(self.cells_at(grid, np.array(place)))
        require(point in self.points, f"the point {point} has no cell")
        return int(self.size - len(self.points) + self.points.index(point))

    def masses(self, part: Spread | Listed) -> Array:
        row = np.zeros(self.size)
        if isinstance(part, Listed):
            for point, mass in part.masses.items():
                row[self.cell_of(point)] += mass
        else:
            found = np.diff([0, *part.below(self.cuts[part.grid]), 1])
            row[self.first[part.grid] :][: len(found)] = found
        return row

    @cached_property
    def rows(self) -> Array:
        return np.array([sum(w * self.masses(part) for w, part in c) for c in self.candidates])

    @cached_property
    def widths(self) -> Array:
        each = [np.diff([-np.inf, *cuts, np.inf]) for cuts in self.cuts.values()]
        return np.concatenate([*each, np.zeros(len(self.points))])

    @cached_property
    def merging(self) -> Array:
        """Which cells hold more than one point."""
        merging = self.widths > 0
        for grid in filter(None, self.cuts):
            span = slice(self.first[grid], self.first[grid] + len(self.cuts[grid]) + 1)
            merging[span] = self.widths[span] > 1
        return np.asarray(merging)

    @property
    def missed(self) -> float:
        """The spec's r."""
        return max((part.missed or 0 for part in self.spreads), default=0)

    def loss(self, draws: Draws, samples: int, delta: float) -> float:
        """The spec's λ, on the draws that were made. Without them, mass in merging cells counts."""
        size = min(max(int(100 * math.sqrt(samples)), 4_000), 400_000)
        require(all(made == size for made, _ in draws.values()), f"not {size} draws for each loss")
        losses = []
        for index, candidate in enumerate(self.candidates):
            sure, parts = float(self.rows[index] @ self.merging), spreads(candidate)
            if not parts or any((index, k) not in draws for k in range(len(parts))):
                losses.append(sure)
                continue
            rarity = math.log(len(self.spreads) / delta) / size
            bound: Any = sum(
                w * self.masses(p) @ self.merging for w, p in candidate if isinstance(p, Listed)
            )
            for k, (weight, part) in enumerate(parts):
                a = self._average_loss(part, part.draw(size, deepcopy(draws[index, k][1])))
                bound += weight * (a + math.sqrt(2 * a * rarity) + 2 * rarity)
            losses.append(min(sure, bound))
        return max(losses)

    @np.errstate(all="ignore")
    def _average_loss(self, part: Spread, places: Array) -> float:
        try:
            cells, density = self.cells_at(part.grid, places), part.density(places)
        except OverflowError:
            return 1
        kept = np.minimum(self.masses(part)[cells] / self.widths[cells] / density, 1)
        is_valid = (density > 0) & (density < np.inf)
        return float(np.mean(np.where(is_valid, 1 - kept, 1) * self.merging[cells]))

    def rounding_mass(self, dtype: Any = float) -> float:
        """The spec's β."""
        return (
            max(self.rounding_mass_of(c, dtype) for c in self.candidates)
            if None in self.cuts
            else 0
        )

    def rounding_mass_of(self, candidate: Candidate, dtype: Any) -> float:
        densities = [(w, part) for w, part in spreads(candidate) if part.grid is None]
        cuts, grids = self.cuts[None], list(filter(None, self.cuts))
        nearest = [value_at(g, np.round(cuts / float(g[0]) - float(g[1]))) for g in grids]
        edges = np.concatenate([cuts, self.points, *nearest])
        leeway = 1e-15 if any(step != 1 for step, _ in grids) else 0
        pile = max((part.pile for _, part in densities), default=0)
        reach = _spacing(np.maximum(abs(edges), pile), dtype) + leeway * abs(edges)
        lows, highs = _merged(edges - reach, edges + reach)
        # The size of a cell is that of its further cut.
        sizes = np.maximum(abs(cuts[:-1]), abs(cuts[1:]))
        taken = (_spacing(sizes, dtype) + 2 * leeway * sizes) * sum(1 / float(g[0]) for g in grids)
        shares, total = [bool(grids), *np.minimum(taken, 1), bool(grids)], 0.0
        for weight, part in densities:
            total += weight * (part.below(highs) - part.below(lows)).clip(0).sum()
            total += weight * np.diff([0, *part.below(cuts), 1]) @ shares
        return min(total, 1)


def rounding(rows: Array) -> float:
    """The spec's ρ."""
    return float(abs(rows.sum(axis=1) - 1).max() + rows.shape[1] * 2.0**-50)


def sampling_error(sets: int, samples: int, delta: float) -> float:
    return math.sqrt(math.log(2 * sets / delta) / (2 * samples))


def largest_semi_distances(rows: Array, frequencies: Array) -> Array:
    """Return each row's Ŵ."""
    largest = []
    for j, row in enumerate(rows):
        sets = np.vstack([rows[:j] < row, rows[j + 1 :] <= row])
        largest.append(abs(sets @ (row - frequencies)).max())
    return np.array(largest)


def _spacing(sizes: Array, dtype: Any) -> Array:
    floats = np.finfo(dtype)
    spacing = np.ldexp(float(floats.eps), np.frexp(sizes)[1] - 1) * (sizes > 0)
    return np.asarray(np.maximum(spacing, float(floats.tiny)))


def _merged(lows: Array, highs: Array) -> Array:
    """Return the ends of the disjoint intervals that make up the union of these."""
    merged: list[list[float]] = []
    for low, high in sorted(zip(lows.tolist(), highs.tolist(), strict=True)):
        if merged and low <= merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], high)
        else:
            merged.append([low, high])
    return np.array(merged).T
