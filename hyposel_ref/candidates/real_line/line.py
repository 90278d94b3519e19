"""Distributions on the real line, as a table of their masses on a partition."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np

from hyposel_ref import bounds
from hyposel_ref.candidates.base import describe
from hyposel_ref.candidates.densities.density import Distributions
from hyposel_ref.candidates.laws import family_of
from hyposel_ref.candidates.mixed import parts_of
from hyposel_ref.candidates.real_line.named import Lattice
from hyposel_ref.candidates.real_line.partition import Partition, partition, quantiles_of
from hyposel_ref.candidates.real_line.pieces import Atoms, Piece, as_piece
from hyposel_ref.candidates.tables.table import DenseTable, TableProblem
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.problem import Approximation
from hyposel_ref.progress import announce
from hyposel_ref.samples import Sample, as_written, require_numbers, tally

RESERVE = 0.1
MAX_CANDIDATES = 100_000
# Quantiles and draws for each candidate grow with √s, so that the loss falls as the error does.
MIN_LEVELS, MAX_LEVELS = 128, 2048
MIN_DRAWS, MAX_DRAWS = 4_000, 400_000
# Limits on the table's entries, and on the quantiles and the draws of all candidates together.
MAX_ENTRIES = 10**8
MAX_QUANTILES = 2 * 10**6
MAX_ALL_DRAWS = 5 * 10**7
# A piece with no more mass than this in merging cells loses at most that, and needs no draws.
SURE_LOSS = 1e-4
CIRCLES = {"vonmises": [-math.pi, math.pi], "wrapcauchy": [0, 2 * math.pi]}


class LineCandidates(Distributions):
    """Objects with a CDF and quantiles, and mixtures of them. Claim: ``model.line``."""

    def __init__(self, members: list[Any], names: list[str] | None) -> None:
        super().__init__(members, names)
        require_few_enough(self.n)
        self.pieces: list[list[tuple[float, Piece | Atoms]]] = []
        for index in self._each("candidates checked"):
            with self.blaming(index):
                self.pieces.append([(w, _checked(part)) for w, part in parts_of(members[index])])
        self.densities = [p for parts in self.pieces for _, p in parts if isinstance(p, Piece)]
        if len({piece.lattice.step for piece in self.densities if piece.lattice}) > 1:
            raise InputError("the discrete candidates must all have the same step between values")
        self._latest: tuple[int, Partition, DenseTable] | None = None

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
        except (ArithmeticError, RuntimeError, TypeError, ValueError) as error:
            raise InputError(f"{describe(index, self.names)} cannot be used: {error}") from error

    def observe(self, sample: Sample, rng: Rng) -> "LineProblem":
        # A power of two, so that samples of about the same size share a table.
        count = 2 ** round(math.log2(3 * math.sqrt(sample.total)))
        count = max(min(count, MAX_LEVELS, MAX_QUANTILES // self.n), MIN_LEVELS)
        latest = self._latest
        if latest is None or latest[0] != count:
            cells = self._partition(count)
            self._latest = latest = count, cells, self.table_on(cells)
        return LineProblem(self, *latest[1:], sample, rng)

    def _partition(self, count: int) -> Partition:
        rows: dict[Lattice | None, list[Array]] = {}
        points, most = [np.empty(0)], min(16 * count, MAX_QUANTILES // self.n)
        for index in self._each("candidates cut into cells"):
            with self.blaming(index):
                for _, piece in self.pieces[index]:
                    if isinstance(piece, Atoms):
                        points.append(piece.points)
                    else:
                        rows.setdefault(piece.lattice, []).append(quantiles_of(piece, count, most))
        listed = np.unique(np.concatenate(points))
        # Candidates that hardly overlap need many cells; fewer quantiles only raise the loss.
        for stride in (2**k for k in range(count.bit_length() - 2)):
            cells = partition(rows, listed, stride)
            if self.n * cells.size <= MAX_ENTRIES:
                return cells
        raise InputError(
            f"these {self.n:,} candidates overlap so little that their table would have over "
            f"{MAX_ENTRIES:,} entries; use fewer, nearer to the data"
        )

    def fits_on(self, cells: Partition) -> bool:
        """Say whether these cells, chosen elsewhere, have a place for all the candidates' mass."""
        if set(cells.spans) != {piece.lattice for piece in self.densities}:
            return False
        listed = [p.points for parts in self.pieces for _, p in parts if isinstance(p, Atoms)]
        return all(cells.locate(points).max() < cells.size for points in listed)

    def table_on(self, cells: Partition) -> DenseTable:
        """Return each candidate's masses of these cells."""
        masses = np.zeros((self.n, cells.size))
        for index in self._each("candidates tabulated"):
            with self.blaming(index):
                for weight, piece in self.pieces[index]:
                    cells.add(masses[index], weight, piece)
                if np.isnan(masses[index]).any():
                    raise ValueError("its CDF is undefined at some points")
        table = DenseTable(masses, self.names)
        table.alpha, table.allows_outside = self.alpha, True
        return table


def require_few_enough(n: int) -> None:
    """Refuse none, and more distributions than SciPy evaluates in minutes."""
    if not n:
        raise InputError("there are no candidates")
    if n > MAX_CANDIDATES:
        raise InputError(
            f"there are {min(n, 10**30):,} distributions, past the limit of {MAX_CANDIDATES:,}; "
            "use a coarser grid, or give a table of masses, which may be far larger"
        )


def _checked(law: Any) -> Piece | Atoms:
    middle = np.asarray(law.support()[0] if hasattr(law, "support") else 0)
    if middle.ndim:
        raise ValueError("its parameters are arrays; give one distribution for each value")
    if np.isnan(middle):
        raise ValueError("its parameters are not valid")
    piece, name = as_piece(law), getattr(family_of(law), "name", None)
    # Otherwise floats blur which point is which, in SciPy's CDF too.
    if isinstance(piece, Piece) and piece.lattice and piece.lattice.offset * 1024 % 1:
        raise ValueError(
            "its loc must be whole, or a binary fraction such as 0.5; shift the data instead"
        )
    # SciPy wraps these laws' draws into a fixed interval, and not their CDFs.
    if name in CIRCLES and np.ptp(law.cdf(CIRCLES[name]).clip(0, 1)) < 1 - 1e-6:
        raise ValueError("it wraps around the circle; turn the data so that its loc is 0")
    return piece


class LineProblem(TableProblem):
    """The table, the sample counted by cell, and what the cells lose."""

    is_finite = False

    def __init__(
        self, line: LineCandidates, cells: Partition, table: DenseTable, sample: Sample, rng: Rng
    ) -> None:
        require_numbers(sample)
        super().__init__(table, tally(cells.locate(as_written(sample).values), sample.counts))
        self.line, self.cells, self.seed = line, cells, int(rng.integers(2**63))
        self.rows = table.masses

    def reserve(self, sets: int) -> float:
        return RESERVE if max(self._sure_losses) > SURE_LOSS else 0

    @cached_property
    def _sure_losses(self) -> list[float]:
        """Each candidate's mass in cells of more than one point, which bounds its loss."""
        spans = self.cells.spans.values()
        return [float(sum(row[span] @ axis.merging for axis, span in spans)) for row in self.rows]

    def approximation(self, sets: int, delta: float) -> Approximation:
        """Claims: ``model.partition``, ``model.partition-loss``."""
        rng, loss = np.random.default_rng(self.seed), 0.0
        draws = min(int(100 * math.sqrt(self.sample.total)), MAX_DRAWS, MAX_ALL_DRAWS // self.n)
        for index in range(self.n if self.n > 1 else 0):
            announce("candidates' losses bounded", index, self.n)
            own = self._sure_losses[index]
            if own > max(SURE_LOSS, loss):
                own = min(own, self._drawn_loss(index, max(draws, MIN_DRAWS), delta, rng))
            loss = max(loss, own)
        misplaced = max((piece.misplaced for piece in self.line.densities), default=0)
        rounding = self.table.rounding
        return Approximation(rounding + misplaced, 2 * rounding + 2 * loss + 4 * misplaced)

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
        return loss
