"""Distributions on the real line, as a table of their masses on a partition."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from hyposel_ref import bounds
from hyposel_ref.candidates import laws
from hyposel_ref.candidates.base import describe
from hyposel_ref.candidates.densities.density import Distributions
from hyposel_ref.candidates.mixed import log_density_of, parts_of
from hyposel_ref.candidates.real_line.admission import admitted, check_angles
from hyposel_ref.candidates.real_line.named import Lattice
from hyposel_ref.candidates.real_line.partition import (
    Partition,
    fewest_cells,
    partition,
    quantiles_of,
)
from hyposel_ref.candidates.real_line.pieces import MAX_TABULATED, Atoms, Piece
from hyposel_ref.candidates.real_line.rounding import Blur, Edges, as_listed, respelled
from hyposel_ref.candidates.tables.table import DenseTable, TableProblem
from hyposel_ref.errors import InputError
from hyposel_ref.identity import is_narrow
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.problem import Approximation
from hyposel_ref.progress import announce
from hyposel_ref.samples import Sample, require_numbers, tally, warn
from hyposel_ref.words import percent

Parts = list[tuple[float, Piece | Atoms]]

RESERVE = 0.1
MAX_CANDIDATES = 100_000
# Quantiles and draws for each candidate grow with √s, so that the loss falls as the error does.
MIN_LEVELS, MAX_LEVELS = 128, 2048
MIN_DRAWS, MAX_DRAWS = 4_000, 400_000
# Limits on the table's entries, and on the stored masses, quantiles and draws of all candidates.
MAX_ENTRIES = 10**8
MAX_STORED = 8 * 10**7
MAX_QUANTILES = 2 * 10**6
MAX_ALL_DRAWS = 5 * 10**7
# A piece with no more mass than this in merging cells loses at most that, and needs no draws.
SURE_LOSS = 1e-4
# A warning comes if a rounding mass is over this, and so is the share of the samples that lie there.
NOTABLE_ROUNDING = 0.05
# And if a candidate contradicts itself on more than this.
NOTABLE_DOUBT = 0.01
# In steps: lattices that are nearer than this may both hold a sample.
NEAREST_OFFSETS = 1e-6
# So many of the largest rounding masses are kept, for that warning.
BLURS_KEPT = 16
# So many candidates of a large grid are tried first, for the size of its cells and of its tables.
TRIED_FOR_CELLS, TRIED_FOR_TABLES = 2_000, 32


class LineCandidates(Distributions):
    """Objects with a CDF and quantiles, and mixtures of them. Claim: ``model.line``."""

    # Cells and draws are those for at least so many samples.
    least_samples = 0
    _latest_blurs: tuple[Partition, np.dtype[Any], list[Blur]] | None = None

    def __init__(self, members: list[Any], names: list[str] | None) -> None:
        super().__init__(members, names)
        require_few_enough(self.n)
        self._refuse_a_hopeless_grid()
        self.pieces: list[Parts] = []
        stored = 0
        for index in self._each("candidates checked"):
            self.pieces.append(self._parts(index))
            stored += _stored(self.pieces[-1])
            self._require_room_for_tables(stored)
        if singles := [atoms for atoms in self.listed if atoms.widened is not None]:
            self.pieces = [
                [(w, _respelled(piece, singles)) for w, piece in parts] for parts in self.pieces
            ]
        self.densities = [p for parts in self.pieces for _, p in parts if isinstance(p, Piece)]
        if len({piece.lattice.step for piece in self.densities if piece.lattice}) > 1:
            raise InputError("the discrete candidates must all have the same step between values")
        offsets = sorted({piece.lattice.offset for piece in self.densities if piece.lattice})
        if offsets and np.diff([*offsets, offsets[0] + 1]).min() < NEAREST_OFFSETS:
            raise InputError(
                "two candidates lie on grids that are nearly the same, so a sample may belong to "
                "either; write their offsets with the same digits"
            )
        self._latest: tuple[int, Partition, DenseTable] | None = None

    @property
    def listed(self) -> list[Atoms]:
        return [piece for parts in self.pieces for _, piece in parts if isinstance(piece, Atoms)]

    def _parts(self, index: int) -> Parts:
        with self.blaming(index):
            return [(weight, admitted(part)) for weight, part in parts_of(self.members[index])]

    def _refuse_a_hopeless_grid(self) -> None:
        """Show from a few candidates what would take minutes to find from all."""
        if self.n <= MAX_STORED // MAX_TABULATED:
            return
        order = np.random.default_rng(0).permutation(self.n).tolist()
        tried = {index: self._parts(index) for index in order[:TRIED_FOR_TABLES]}
        # An estimate, so with a margin.
        self._require_room_for_tables(sum(map(_stored, tried.values())) * self.n / len(tried) / 2)
        # From here on, the number of levels is the least whatever the samples.
        if MAX_QUANTILES // self.n <= MIN_LEVELS:
            subset = order[: max(TRIED_FOR_CELLS, MAX_ENTRIES // self.n + 1)]
            found = self._quantiles(((index, self._parts(index)) for index in subset), MIN_LEVELS)
            if self.n * fewest_cells(*found, _strides(MIN_LEVELS)[-1]) > MAX_ENTRIES:
                raise self._too_many_cells()

    def _require_room_for_tables(self, masses: float) -> None:
        if masses > MAX_STORED:
            raise InputError(
                f"SciPy has no formula for the quantiles of these {self.n:,} candidates, and "
                f"listing them would take over {MAX_STORED:,} masses; use fewer"
            )

    def _too_many_cells(self) -> InputError:
        return InputError(
            f"these {self.n:,} candidates overlap so little that their table would have over "
            f"{MAX_ENTRIES:,} entries; use fewer, nearer to the data"
        )

    def _each(self, what: str) -> Iterator[int]:
        for index in range(self.n):
            announce(what, index, self.n)
            yield index

    @contextmanager
    def blaming(self, index: int) -> Iterator[None]:
        """Name the candidate in whatever error its own methods raise."""
        try:
            with np.errstate(all="ignore"):
                yield
        except Exception as error:
            raise InputError(f"{describe(index, self.names)} cannot be used: {error}") from error

    def draw(self, index: int, size: int, rng: Rng) -> Array:
        with self.blaming(index):
            return laws.draw(self.members[index], size, rng).reshape(size)

    def log_density(self, index: int, points: Array) -> Array:
        with self.blaming(index):
            return log_density_of(self.members[index], points)

    def observe(self, sample: Sample, rng: Rng) -> "LineProblem":
        problem = self.problem_for(sample, rng)
        if self.n > 1:
            check_angles(self.members, sample)
            problem.warn_of_rounding(sample)
            self._warn_of_doubt()
        return problem

    def doubts(self) -> list[float]:
        """Return for each candidate the mass on which one of its components contradicts itself."""
        return [
            max((p.gate.doubt for _, p in parts if isinstance(p, Piece) and p.gate), default=0)
            for parts in self.pieces
        ]

    def _warn_of_doubt(self) -> None:
        doubts = self.doubts()
        if max(doubts) > NOTABLE_DOUBT:
            warn(
                f"the CDF, the density and the draws of {describe(int(np.argmax(doubts)), self.names)} "
                f"may disagree on {percent(max(doubts), 0)} of its mass, which widens every bound"
            )

    def problem_for(self, sample: Sample, rng: Rng) -> "LineProblem":
        """Like ``observe``, but with no word on where the samples lie."""
        # A power of two, so that samples of about the same size share a table.
        count = 2 ** round(math.log2(3 * math.sqrt(max(sample.total, self.least_samples))))
        count = max(min(count, MAX_LEVELS, MAX_QUANTILES // self.n), MIN_LEVELS)
        latest = self._latest
        if latest is None or latest[0] != count:
            cells = self._partition(count)
            self._latest = latest = count, cells, self.table_on(cells)
        return LineProblem(self, *latest[1:], sample, rng)

    def _quantiles(
        self, candidates: Iterable[tuple[int, Parts]], count: int
    ) -> tuple[dict[Lattice | None, list[Array]], Array]:
        """Return these candidates' quantiles on each axis, and their listed points."""
        rows: dict[Lattice | None, list[Array]] = {}
        points, most = [np.empty(0)], min(16 * count, MAX_QUANTILES // self.n)
        for index, parts in candidates:
            with self.blaming(index):
                for _, piece in parts:
                    if isinstance(piece, Atoms):
                        points.append(piece.points)
                    else:
                        rows.setdefault(piece.lattice, []).append(quantiles_of(piece, count, most))
        return rows, np.unique(np.concatenate(points))

    def _partition(self, count: int) -> Partition:
        everyone = ((i, self.pieces[i]) for i in self._each("candidates cut into cells"))
        rows, listed = self._quantiles(everyone, count)
        # Candidates that hardly overlap need many cells; fewer quantiles only raise the loss.
        for stride in _strides(count):
            cells = partition(rows, listed, stride)
            if self.n * cells.size <= MAX_ENTRIES:
                return cells
        raise self._too_many_cells()

    def fits_on(self, cells: Partition) -> bool:
        """Say whether these cells, chosen elsewhere, have a place for all the candidates' mass."""
        if set(cells.spans) != {piece.lattice for piece in self.densities}:
            return False
        return all(cells.locate(atoms.points).max() < cells.size for atoms in self.listed)

    def table_on(self, cells: Partition) -> DenseTable:
        """Return each candidate's masses of these cells."""
        masses = np.zeros((self.n, cells.size))
        for index in self._each("candidates tabulated"):
            with self.blaming(index):
                for weight, piece in self.pieces[index]:
                    cells.add(masses[index], weight, piece)
                if np.isnan(masses[index]).any():
                    raise ValueError("its masses are undefined at some points")
        table = DenseTable(masses, self.names)
        table.alpha, table.allows_outside = self.alpha, True
        return table

    def blurs_on(self, cells: Partition, rows: Array, precision: np.dtype[Any]) -> list[Blur]:
        """Return the largest rounding masses under floats of this type, in ascending order."""
        if self.n == 1 or None not in cells.spans:
            return []
        latest = self._latest_blurs
        if latest is None or latest[0] is not cells or latest[1] != precision:
            edges, span = Edges(cells, np.finfo(precision)), cells.spans[None][1]
            blurs = []
            for index in self._each("candidates checked for rounding"):
                with self.blaming(index):
                    blurs.append(edges.blur(index, self.pieces[index], rows[index, span]))
                blurs = sorted(blurs, key=lambda blur: blur.mass)[-BLURS_KEPT:]
            self._latest_blurs = latest = cells, precision, blurs
        return latest[2]


def require_few_enough(n: int) -> None:
    """Refuse none, and more distributions than SciPy evaluates in minutes."""
    if not n:
        raise InputError("there are no candidates")
    if n > MAX_CANDIDATES:
        raise InputError(
            f"there are {min(n, 10**30):,} distributions, past the limit of {MAX_CANDIDATES:,}; "
            "use a coarser grid, or give a table of masses, which may be far larger"
        )


def _strides(count: int) -> list[int]:
    return [2**k for k in range(count.bit_length() - 2)]


def _stored(parts: Parts) -> int:
    return sum(len(getattr(piece, "cumulative", ())) for _, piece in parts)


def _respelled(piece: Piece | Atoms, singles: list[Atoms]) -> Piece | Atoms:
    if isinstance(piece, Atoms) and piece.widened is None:
        return replace(piece, points=respelled(piece.points, singles))
    return piece


class LineProblem(TableProblem):
    """The table, the sample counted by cell, and what the cells lose."""

    is_finite = False

    def __init__(
        self, line: LineCandidates, cells: Partition, table: DenseTable, sample: Sample, rng: Rng
    ) -> None:
        require_numbers(sample)
        values = as_listed(sample, line.listed, has_lattice=any(cells.spans))
        super().__init__(table, tally(cells.locate(values), sample.counts))
        self.line, self.cells, self.seed = line, cells, int(rng.integers(2**63))
        self.rows, self.observed = table.masses, Sample(values, sample.counts)
        self.precision = sample.values.dtype if is_narrow(sample.values.dtype) else np.dtype(float)

    def points(self) -> Sample:
        """Return the sample as numbers. One that counts as a point of a lattice is that point."""
        values = self.observed.values.copy()
        located = self.cells.locate(values)
        for lattice, (_, span) in self.cells.spans.items():
            if lattice:
                on = (span.start <= located) & (located < span.stop)
                values[on] = lattice.nearest(values[on])
        return Sample(values, self.observed.counts)

    @cached_property
    def _blurs(self) -> list[Blur]:
        return self.line.blurs_on(self.cells, self.rows, self.precision)

    def warn_of_rounding(self, sample: Sample) -> None:
        """Say so if rounding may have put many of the samples in the wrong cell."""
        for blur in reversed(self._blurs):
            if blur.mass > NOTABLE_ROUNDING and (share := blur.share_of(sample)) > NOTABLE_ROUNDING:
                warn(
                    f"{percent(share, 0)} of the samples lie where {self.precision} is too coarse for "
                    f"{describe(blur.candidate, self.line.names)}: rounding can move "
                    f"{percent(blur.mass, 0)} of its mass, as onto an end of its support. That widens the "
                    "guarantee, and may decide the choice. Shift the data and the candidates so "
                    "that this place is 0, before anything is rounded"
                )
                return

    def reserve(self, sets: int) -> float:
        return RESERVE if max(self._sure_losses) > SURE_LOSS else 0

    @cached_property
    def _sure_losses(self) -> list[float]:
        """Each candidate's mass in cells of more than one point, which bounds its loss."""
        return [float(row @ self.cells.merging) for row in self.rows]

    def approximation(self, sets: int, delta: float) -> Approximation:
        """Claims: ``model.partition``, ``model.partition-loss``."""
        rng, loss = np.random.default_rng(self.seed), 0.0
        size = max(self.sample.total, self.line.least_samples)
        draws = min(int(100 * math.sqrt(size)), MAX_DRAWS, MAX_ALL_DRAWS // self.n)
        for index in range(self.n if self.n > 1 else 0):
            announce("candidates' losses bounded", index, self.n)
            own = self._sure_losses[index]
            if own > max(SURE_LOSS, loss):
                own = min(own, self._drawn_loss(index, max(draws, MIN_DRAWS), delta, rng))
            loss = max(loss, own)
        rounding_mass = max((blur.mass for blur in self._blurs), default=0)
        misplaced = max((piece.misplaced for piece in self.line.densities), default=0)
        return Approximation(
            *bounds.partition_terms(self.table.rounding, rounding_mass, loss, misplaced)
        )

    def _drawn_loss(self, index: int, draws: int, delta: float, rng: Rng) -> float:
        """A mixture loses no more than the weighted sum of its components' losses."""
        loss, pieces = 0.0, self.line.pieces[index]
        rarity = math.log(len(self.line.densities) / delta) / draws
        with self.line.blaming(index):
            for weight, piece in pieces:
                if isinstance(piece, Piece):
                    axis, span = self.cells.spans[piece.lattice]
                    masses = self.rows[index, span] if len(pieces) == 1 else axis.masses(piece)
                    mean = axis.mean_loss(piece, masses, draws, rng)
                    loss += weight * bounds.mean_upper_bound(mean, rarity)
                else:  # A point too far out for its lattice to tell apart shares a cell.
                    shared = self.cells.merging[self.cells.locate(piece.points)]
                    loss += weight * float(piece.masses @ shared)
        return loss
