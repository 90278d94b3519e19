"""The two parts of the data, for numbers and for classes, and what is measured on each kind."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import Any

import numpy as np

from hyposel_ref.algorithms.all_pairs import max_semi_distances
from hyposel_ref.candidates import laws
from hyposel_ref.candidates.base import Candidates
from hyposel_ref.candidates.gate import NEGLIGIBLE_DOUBT, Gate
from hyposel_ref.candidates.mixed import Mixture, parts_of
from hyposel_ref.candidates.real_line.line import LineCandidates
from hyposel_ref.candidates.real_line.named import NOISE
from hyposel_ref.candidates.tables.table import DenseTable, TableProblem
from hyposel_ref.classes import Classes
from hyposel_ref.closeness import Closeness, on_classes, on_the_line
from hyposel_ref.errors import InputError
from hyposel_ref.fitting.grid import Grid, find_grid
from hyposel_ref.numeric import Array, Real, Rng
from hyposel_ref.samples import Sample, as_written, require_numbers, tally

# Proposals gain little from more, and the guarantee gains from every further sample.
MAX_PROPOSING = 10**6
# The candidates are few, so their cells can be as fine as those for so many samples.
FINE_CELLS = 20_000


def refit_epsilon(epsilon: Real, distance: Real) -> Real:
    """Return epsilon for a law within this distance of the selected one. Claim: ``fit.refit``."""
    return epsilon + distance


def distance_range(on_cells: Real, slack: Real) -> tuple[Real, Real]:
    """Bound the distance of two laws on both sides. Claim: ``fit.refit``."""
    return on_cells, on_cells + slack


def class_table(members: list[Any], edges: Array, names: list[str] | None = None) -> DenseTable:
    """Return each law's masses below, in and above the classes."""
    finite = np.isfinite(edges)
    below = np.tile(1.0 * (edges > 0), (len(members), 1))
    below[:, finite] = [_cdf(law, edges[finite]) for law in members]
    return DenseTable(
        np.diff(np.maximum.accumulate(below.clip(0, 1), 1), prepend=0, append=1), names
    )


def _cdf(law: Any, edges: Array) -> Any:
    """Return a law's CDF, with that of each density by way of its gate."""
    total = np.zeros(len(edges))
    for weight, part in parts_of(law):
        if laws.is_discrete(part):
            total += weight * laws.cdf(part, edges)
            continue
        try:
            gate = Gate(part)
            total += weight * gate.cdf(edges)
            if gate.doubt > NEGLIGIBLE_DOUBT:
                raise ValueError("its CDF, its density and its draws disagree")
        except ValueError as error:
            raise InputError(f"{part!r} cannot be used: {error}") from error
    return total


def class_numbers(data: Classes) -> Sample:
    """Return the observations as the numbers of their columns in ``class_table``."""
    return Sample(np.arange(len(data.counts)) + 1, data.counts).recounted(data.counts)


class HeldOut(ABC):
    """``whole`` and ``proposing`` are as the estimates take them, each with its grid.

    ``set_aside`` and ``selecting`` are the two parts as they were observed.
    """

    whole: Sample | Classes
    proposing: Sample | Classes
    grid: Grid | None = None
    proposing_grid: Grid | None = None
    members: list[Any]
    candidates: Candidates
    problem: TableProblem

    def __init__(self, observed: Sample, rng: Rng) -> None:
        self.observed = observed
        self.set_aside, self.selecting = observed.split(
            min(observed.total // 2, MAX_PROPOSING), rng
        )

    def select_among(self, members: list[Any], rng: Rng) -> None:
        """Pair these proposals with the selecting part."""
        self.members = list(map(_as_printed, members))
        self.candidates, self.problem = self._problem(list(map(repr, members)), rng)

    def max_semi_distances(self) -> Array:
        return max_semi_distances(self.problem.oracle)

    @abstractmethod
    def _problem(self, names: list[str], rng: Rng) -> tuple[Candidates, TableProblem]: ...

    @abstractmethod
    def distance(self, first: Any, second: Any, delta: float, rng: Rng) -> float:
        """Bound the distance of two laws, with probability 1 − delta."""

    @abstractmethod
    def closeness(self, law: Any, delta: float) -> Closeness:
        """Compare a law with all the data."""


class Numbers(HeldOut):
    """Values on the line. P is their law after snapping to the grid of the proposing part."""

    whole: Sample

    def __init__(self, sample: Sample, rng: Rng) -> None:
        require_numbers(sample)
        super().__init__(as_written(sample, for_points=True), rng)
        half, grid = find_grid(self.set_aside), find_grid(self.observed)
        # A measured step differs in its last digits, and laws on two grids would be far apart.
        if half and grid and abs(half.step / grid.step - 1) < 0.01 and half.fits(self.observed):
            grid = half
        self.grid, self.proposing_grid = grid, half
        self.whole = grid.merged(self.observed) if grid else self.observed
        self.proposing = half.merged(self.set_aside) if half else self.set_aside

    @property
    def loose_grid(self) -> Grid | None:
        """The grid that the selecting part is snapped to, if cells alone would not do that."""
        grid = self.proposing_grid
        return grid if grid and grid.tolerance > NOISE else None

    def _problem(self, names: list[str], rng: Rng) -> tuple[Candidates, TableProblem]:
        candidates = _on_fine_cells(self.members, names)
        return candidates, candidates.problem_for(snapped(self.selecting, self.loose_grid), rng)

    def distance(self, first: Any, second: Any, delta: float, rng: Rng) -> float:
        return line_distance(first, second, delta, rng)[1]

    def closeness(self, law: Any, delta: float) -> Closeness:
        return on_the_line(law, self.whole, delta, self.observed, either_kind=True)


class Grouped(HeldOut):
    """Counts of classes. All distances are those between the laws of the class."""

    whole: Classes

    def __init__(self, data: Classes, rng: Rng) -> None:
        super().__init__(class_numbers(data), rng)
        counts = np.zeros_like(data.counts)
        counts[self.set_aside.values - 1] = self.set_aside.counts
        self.whole, self.proposing = data, replace(data, counts=counts)

    def _problem(self, names: list[str], rng: Rng) -> tuple[Candidates, TableProblem]:
        table = class_table(self.members, self.whole.edges, names)
        return table, table.observe(self.selecting, rng)

    def distance(self, first: Any, second: Any, delta: float, rng: Rng) -> float:
        return class_distance(first, second, self.whole.edges)[1]

    def closeness(self, law: Any, delta: float) -> Closeness:
        masses = class_table([law], self.whole.edges).member(0)
        return on_classes(masses[1:-1], self.whole.counts, delta)


def _as_printed(law: Any) -> Any:
    """Give a mixture the very weights that its name is read as, so that a check breaks ties alike."""
    if not isinstance(law, Mixture):
        return law
    return Mixture(law.components, [float(f"{weight:.12g}") for weight in law.weights])


def _on_fine_cells(members: list[Any], names: list[str] | None) -> LineCandidates:
    candidates = LineCandidates(members, names)
    candidates.least_samples = FINE_CELLS
    return candidates


def _apart(rows: Array) -> float:
    return float(np.abs(rows[0] - rows[1]).sum() / 2)


def snapped(sample: Sample, grid: Grid | None) -> Sample:
    return grid.snapped(sample) if grid else sample


def class_distance(first: Any, second: Any, edges: Array) -> tuple[float, float]:
    table = class_table([first, second], edges)
    return distance_range(_apart(table.masses), 2 * table.rounding)


def line_distance(first: Any, second: Any, delta: float, rng: Rng) -> tuple[float, float]:
    """Return a sure lower bound, and an upper one that holds with probability 1 − delta."""
    try:
        # The cells and the draws do not depend on where a sample lies.
        problem = _on_fine_cells([first, second], None).problem_for(tally(np.zeros(1)), rng)
    except InputError:  # They lie on different grids.
        return 0, 1
    return distance_range(_apart(problem.rows), problem.approximation(1, delta).slack)
