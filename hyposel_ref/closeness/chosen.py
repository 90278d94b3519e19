"""The closeness of a method's output, for each kind of problem."""

from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.densities.density import DensityProblem
from hyposel_ref.candidates.mixed import log_density_of, parts_of
from hyposel_ref.candidates.real_line.line import LineProblem, Parts
from hyposel_ref.candidates.real_line.pieces import Atoms, Piece
from hyposel_ref.candidates.tables.table import TableProblem
from hyposel_ref.closeness import radii
from hyposel_ref.closeness.classes import on_a_table
from hyposel_ref.closeness.figures import Closeness, Gap, figures
from hyposel_ref.closeness.levels import Levels
from hyposel_ref.closeness.line import MAX_EVALUATIONS, compared, precision_of
from hyposel_ref.identity import is_narrow
from hyposel_ref.numeric import GRID_STEP, Array
from hyposel_ref.problem import Problem
from hyposel_ref.samples import Sample, as_written

# The candidates that make up an output, and their weights.
Members = tuple[Any, Any]


def of_the_choice(
    problem: Problem, law: Any, index: int | None, weights: Array | None, delta: float
) -> Closeness:
    """Compare an output with the sample. It is one candidate, a mixture, or else masses."""
    members: Members | None = None
    if index is not None:
        members = [index], [1.0]
    elif weights is not None:
        members = np.flatnonzero(weights), weights[weights != 0]
    if isinstance(problem, LineProblem):
        return _on_a_partition(problem, members, delta) if members else Closeness()
    if isinstance(problem, TableProblem):
        entries = problem.table.entries(*members) if members else None
        columns, masses = entries or (None, law)
        return on_a_table(problem.table, columns, masses, problem.sample, delta)
    if isinstance(problem, DensityProblem) and members and not _misses_points(problem, members):
        # A fitted model is returned as it came, but measured by its law.
        measured = law if index is None else problem.candidates.members[index]
        return _on_any_domain(measured, problem.sample, delta)
    return Closeness()


def _on_a_partition(problem: LineProblem, members: Members, delta: float) -> Closeness:
    pieces, cells = problem.line.pieces, problem.cells
    parts = [(float(w) * v, p) for i, w in zip(*members, strict=True) for v, p in pieces[i]]
    levels, on_sets = Levels(parts, set(cells.spans), problem.precision), None
    if not levels.densities:
        # The cells of one point were fixed before sampling.
        is_single = np.append(~cells.merging, False)
        spilled = problem.sample.counts @ ~is_single[problem.sample.values] / problem.sample.total
        size = int(is_single.sum()) + 1
        on_sets = radii.variation_radius(problem.observed.counts, delta / 2, size, spilled)
    return compared(levels, problem.observed, delta, on_sets, any(map(_is_discrete, pieces)))


def _is_discrete(parts: Parts) -> bool:
    return all(isinstance(piece, Atoms) or piece.lattice for _, piece in parts)


def _misses_points(problem: DensityProblem, members: Members) -> bool:
    """Say whether narrow floats cannot hold the points on which the output has its masses."""
    first = parts_of(problem.candidates.members[0])[0][1]
    may_miss = is_narrow(problem.sample.values.dtype) and laws.is_discrete(first)
    return may_miss and any(problem.doubtful_draws(index).any() for index in members[0])


def _on_any_domain(law: Any, sample: Sample, delta: float) -> Closeness:
    """Masses give the distance anywhere. A density gives nothing, without a CDF on the line."""
    parts = parts_of(law)
    is_numeric = sample.values.ndim == 1 and sample.values.dtype.kind in "iuf"
    if laws.is_discrete(parts[0][1]):
        with laws.optional():  # Samples of some kinds cannot be sorted.
            gap = _on_points(law, sample, delta)
            return figures(gap, gap if is_numeric else None)
        return Closeness()
    if not (is_numeric and all(laws.has_cdf(part) for _, part in parts)):
        return Closeness()
    levels = Levels([(w, Piece(part)) for w, part in parts], {None}, precision_of(sample))
    return compared(levels, as_written(sample), delta, None, either_kind=False)


def _on_points(law: Any, sample: Sample, delta: float) -> Gap:
    axis = 0 if sample.values.ndim > 1 else None
    points, places = np.unique(sample.values, axis=axis, return_inverse=True)
    counts = np.bincount(places.ravel(), sample.counts)
    size = len(parts_of(law))
    kept = np.argsort(-counts, kind="stable")[: max(2, MAX_EVALUATIONS // size)]
    shares = counts[kept] / sample.total
    with np.errstate(all="ignore"):
        masses = np.exp(log_density_of(law, points[kept]))
    if not masses.sum() <= 1 + 1e-6:
        raise ValueError("these are no masses of single points")
    least = (shares - masses).clip(0).sum()
    rounding = max(masses.sum() - 1, 0) + len(kept) * (size + 4) * GRID_STEP
    return Gap(least, least + 1 - shares.sum(), radii.variation_radius(counts, delta) + rounding)
