"""The cells of the line: where a sample is counted, and what mass a candidate has there."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref.numeric import Array, Rng
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, holds, require
from verify.evidence.record import Record
from verify.pipeline.real_line import line_laws
from verify.pipeline.real_line.expected import Figures, observed, prepared
from verify.pipeline.real_line.line_laws import (
    Candidate,
    Listed,
    alone,
    dense,
    listed,
    points_of,
    rounded,
    value_at,
)

SAMPLES = 10_000
# The spec's number of levels for so many samples.
LEVELS = 256
# Cuts of one axis beside which a sample is placed.
PROBED = 200


def _probes(figures: Figures, rng: Rng) -> dict[float, int]:
    """Return values on both sides of cuts, far out, listed and impossible, each with its cell."""
    probes: dict[float, int] = {}
    for grid, cuts in figures.cuts.items():
        chosen = np.append(rng.permutation(cuts)[:PROBED], cuts[[0, -1]])
        gap, far = (0.5, 1e6) if grid else (np.diff(cuts).min() / 7, 1e6 + 1 / 7)
        gaps = np.maximum(gap, 0 if grid else 1e-13 * abs(chosen))
        places = np.concatenate([chosen - gaps, chosen + gaps, cuts[[0, -1]] + [-far, far]])
        places[-2:] += 0.5 * bool(grid)
        cells = figures.cells_at(grid, places)
        probes |= zip(value_at(grid, places).tolist(), cells.tolist(), strict=True)
    for grid in filter(None, figures.cuts):
        for miss in (7e-10, -1e-12, 1.5e-9, -0.1):
            value = value_at(grid, np.array(7 + miss))
            if None in figures.cuts:
                probes[float(value)] = int(figures.cells_at(None, value))
            else:
                is_near = abs(miss) < 1e-9
                cell = int(figures.cells_at(grid, np.array(7)))
                probes[float(value)] = cell if is_near else figures.size
    if None not in figures.cuts:
        probes[math.pi] = figures.size
    return probes | {point: figures.cell_of(point) for point in points_of(figures.candidates)}


def _require_counted(problem: Any, cells: Any, counts: Any) -> None:
    size = problem.cells.size
    expected = np.bincount(cells, counts, size + 1)
    found = np.bincount(problem.sample.values, problem.sample.counts, size + 1)
    require(np.array_equal(found, expected), "samples are counted in other cells than their own")


def _cells_of(problem: Any) -> list[Any]:
    axes = [(axis.lattice, axis.cuts.tolist()) for axis in problem.cells.axes]
    return [*axes, problem.cells.points.tolist()]


def _require_fine_enough(figures: Figures, levels: int) -> None:
    """Between two cuts lie at most two steps from level to level, of up to π/2m each."""
    for part in figures.spreads:
        merged = figures.masses(part)[figures.merging].max()
        require(merged <= math.pi / levels + (part.missed or 0), f"one cell merges {merged:.3g}")


def _check(record: Record, sets: dict[str, list[Candidate]], moved: Callable[[Array], Any]) -> None:
    rng = record.rng()
    for name, candidates in sets.items():
        blind = observed(prepared(candidates), [0.123], [SAMPLES])
        figures = Figures.of(candidates, blind.cells)
        probes = _probes(figures, rng)
        counts = 1 + rng.multinomial(SAMPLES - len(probes), np.ones(len(probes)) / len(probes))
        problem = observed(prepared(candidates), moved(np.array(list(probes))), counts)
        require(_cells_of(problem) == _cells_of(blind), f"{name}: the cells depend on the samples")
        require(problem.cells.size == figures.size, f"{name}: the cells are miscounted")
        require(
            set(figures.points) <= points_of(candidates), f"{name}: an unlisted point has a cell"
        )
        _require_counted(problem, list(probes.values()), counts)
        _require_fine_enough(figures, LEVELS)
        gap = abs(problem.table.masses - figures.rows).sum(axis=1).max() / 2
        detail = f"{len(probes):,} values, {figures.size:,} cells; rows within {gap:.0e}"
        holds(record, name.capitalize(), gap <= 1e-9, detail)


@claim(
    "way.cells",
    "tested",
    "With densities, alone or mixed with lattices and listed points, the cells depend on the number "
    "of samples alone, each sample is counted in its own cell, and the rows are the cells' masses.",
    control("each sample is moved by a thousandth", moved=lambda values: values + 1e-3),
)
def _cells(record: Record, moved: Any = np.asarray) -> None:
    _check(record, line_laws.densities(), moved)
    candidates = alone(dense(stats.uniform()), dense(stats.uniform(3, 2)))
    line = prepared(candidates)

    def is_as_if_fresh(case: tuple[int, int]) -> bool:
        samples, levels = case
        again, fresh = (observed(each, [0.5], [samples]) for each in (line, prepared(candidates)))
        figures = Figures.of(candidates, again.cells)
        _require_fine_enough(figures, levels)
        is_right = np.allclose(again.table.masses, figures.rows, 0, 1e-12)
        return is_right and _cells_of(again) == _cells_of(fresh) and figures.size <= 2 * levels + 3

    sizes = [(1, 128), (10**4, 256), (10**5, 1024), (10**9, 2048), (10**4, 256)]
    for_each(record, "Prepared candidates, as the number of samples changes", sizes, is_as_if_fresh)


@claim(
    "way.lattices",
    "tested",
    "The same holds for discrete laws: on lattices with any step or offset, wide or narrow, "
    "tabulated or listed. A sample that no candidate can give is counted in no cell.",
    control("each sample is moved by one", moved=lambda values: values + 1),
)
def _lattices(record: Record, moved: Any = np.asarray) -> None:
    _check(record, line_laws.lattices(), moved)
    near = [listed({2.0: 1}), listed({2.5: 0.5, 3.5: 0.5}), listed({2.5: 0.5, 4.5: 0.5})]
    counting = line_laws.whole(stats.poisson(3))
    cells = observed(prepared(alone(counting, near[1])), [0], [1]).cells
    others = [alone(counting, part) for part in near] + [alone(near[1])]
    fitting = [prepared(candidates).fits_on(cells) for candidates in others]
    text = "Stored cells are taken only for candidates whose lattices and points they have"
    holds(record, text, fitting == [True, True, False, False])
    narrow = alone(*(line_laws.whole(stats.randint(x, x + 1000)) for x in (-2000, -960)))
    figures = Figures.of(narrow, observed(prepared(narrow), [0], [1]).cells)
    merged = figures.rows @ figures.merging
    holds(record, "On fewer than 2,048 points, no cell merges any mass", not merged.any())
    bells = alone(*(line_laws.whole(stats.poisson(mean)) for mean in (2e8, 1e6)))
    problem = observed(prepared(bells), [0], [1])
    figures = Figures.of(bells, problem.cells)
    _require_fine_enough(figures, 128)
    holds(record, "Wide bells", np.allclose(problem.table.masses, figures.rows, 0, 1e-9))


@claim(
    "way.narrow-floats",
    "tested",
    "Samples and listed points of single or half precision stand for their shortest decimals, and "
    "match the same point in another precision.",
    control("the samples are widened first", read=lambda values: values.astype(float)),
)
def _narrow_floats(record: Record, read: Any = np.asarray) -> None:
    masses = {-0.7: 0.1, 0.1: 0.2, 0.3: 0.3, 2.6: 0.4}
    decimals, counts = list(masses), [1, 2, 4, 8]

    def check(candidates: list[Candidate], values: Array, meant: list[float]) -> bool:
        problem = observed(prepared(candidates), values, counts)
        figures = Figures.of(candidates, problem.cells)
        _require_counted(problem, list(map(figures.cell_of, meant)), counts)
        return bool(np.allclose(problem.table.masses, figures.rows, 0, 1e-12))

    def agrees(dtype: Any) -> bool:
        narrow = np.array(decimals, dtype)
        tenths = alone(rounded(stats.norm(), "0.1"), rounded(stats.norm(1), "0.1"))
        exact = listed(dict(zip(narrow.tolist(), masses.values(), strict=True)))
        # The exact values of narrow points mean those points, in a sample and in another list.
        both = alone(listed(masses, dtype=dtype), Listed(exact.given, masses), listed({9.0: 1}))
        thirds = listed({x / 3: p for x, p in masses.items()})
        shifted = listed(masses, shift=0.5, dtype=dtype)
        return all(
            [
                check(tenths, read(narrow), decimals),
                check(alone(listed(masses), dense(stats.norm())), read(narrow), decimals),
                *(check(both, values, decimals) for values in (narrow, np.array(decimals))),
                check(both, narrow.astype(float), decimals),
                check(alone(shifted), narrow.astype(float) + 0.5, list(shifted.masses)),
                check(alone(thirds), np.array(list(thirds.masses), dtype), list(thirds.masses)),
            ]
        )

    for_each(record, "Each sample is counted on its point", [np.float32, np.float16], agrees)

    places, wide = np.arange(1_100_000), rounded(stats.uniform(0, 1.1e5), "0.1")
    problem = observed(prepared(alone(wide)), read((places / 10).astype(np.float32)), None)
    cells = Figures.of(alone(wide), problem.cells).cells_at(wide.grid, places)
    _require_counted(problem, cells, None)
    holds(record, "So is each of over a million distinct ones", problem.sample.total == len(places))
