"""Search for a counterexample against the program itself, and confirm it on fresh samples."""

import math
from collections.abc import Callable
from dataclasses import replace
from statistics import median

import numpy as np

from hyposel_ref.numeric import Rng
from verify.conformance.guarantee_tests.selector import MOST_SAMPLES, Trial
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.guarantee_tests.starts import between
from verify.conformance.guarantee_tests.trials import OUT_OF_TIME, Bench, always
from verify.conformance.results import Result
from verify.templates.kit.entry import FEW

DELTA = 0.1
# The first steps draw from the family, and so does every so-manieth after them.
STEPS, FIRST_DRAWS, REDRAW = 200, 24, 5
CONFIRMATIONS, CONFIRMING_TRIALS = 4, 120
MOST_POINTS = 384


Move = Callable[[Shape, Rng], Shape]


def adaptive_search(
    bench: Bench,
    start: Callable[[Rng], Shape],
    exposes: str,
    move: Move | None = None,
    steps: int = STEPS,
) -> Result:
    """Climb toward a larger ratio of the answer's distance to its bound.

    The search decides only which instances are tested. The verdict rests on fresh samples alone.
    """
    best, highest, discriminating, confirmed, step = start(bench.rng), -math.inf, False, 0, 0
    while step < steps and confirmed < CONFIRMATIONS and not bench.is_late():
        step += 1
        is_draw = step <= FIRST_DRAWS or step % REDRAW == 0
        shape = start(bench.rng) if is_draw else (move or _neighbour)(best, bench.rng)
        trials = [bench.selector.trial(shape, DELTA, bench.rng)]
        discriminating |= trials[0].discriminating
        if _ratio(trials[0]) < highest:
            continue
        # One answer may be bad luck, which no nearby instance would repeat.
        trials += [bench.selector.trial(shape, DELTA, bench.rng) for _ in range(2)]
        ratio = median(map(_ratio, trials))
        if ratio > 1:
            confirmed += 1
            tally = bench.count(always(shape), DELTA, CONFIRMING_TRIALS, parts=CONFIRMATIONS)
            if tally.rejected:
                return bench.failed(tally, exposes)
        elif ratio >= highest:
            best, highest = shape, ratio
    limit = OUT_OF_TIME * (step < steps and confirmed < CONFIRMATIONS)
    if not discriminating:
        return replace(bench.cannot_fail(), limit=limit)
    reached = f"its distance reached {max(highest, 0):.3f} of its bound"
    return Result(bench.id, "passed", f"no violation found in {step} steps: {reached}", limit=limit)


def _ratio(trial: Trial) -> float:
    if trial.violation:
        return math.inf
    return min(1, trial.error / trial.bound) if trial.bound else 0


def _neighbour(shape: Shape, rng: Rng) -> Shape:
    """Return the shape with one random change that keeps it small."""
    while True:
        moved = _MOVES[rng.integers(len(_MOVES))](shape, rng)
        fits = 2 <= moved.n <= FEW and moved.widths.min() > 0 and moved.widths.sum() <= MOST_POINTS
        if fits and 16 <= moved.samples <= MOST_SAMPLES:
            return moved


def _with_row(shape: Shape, row: int, masses: np.ndarray) -> Shape:
    """Change a row, and with a candidate all its copies."""
    cells = shape.cells.copy()
    alike = (cells == cells[row]).all(axis=1) & (
        (np.arange(len(cells)) < shape.n) == (row < shape.n)
    )
    cells[alike] = masses
    return replace(shape, cells=cells)


def _normalised(shape: Shape, row: int) -> np.ndarray:
    return np.asarray(shape.cells[row] / shape.cells[row].sum())


def _shift_mass(shape: Shape, rng: Rng) -> Shape:
    row = shape.n if rng.random() < 1 / 3 else int(rng.integers(shape.n))
    masses = _normalised(shape, row)
    source, target = rng.choice(len(masses), p=masses), rng.integers(len(masses))
    amount = masses[source] * min(1, between(rng, 0.005, 2))
    masses[source] -= amount
    masses[target] += amount
    return _with_row(shape, row, masses)


def _stretch(shape: Shape, rng: Rng) -> Shape:
    """Bring the best candidate nearer to P, or take another further away."""
    best = int(shape.errors.argmin())
    row = best if rng.random() < 1 / 2 else int(rng.integers(shape.n))
    truth, change = _normalised(shape, shape.n), between(rng, 0.01, 0.6)
    offset = (_normalised(shape, row) - truth) * (1 - change if row == best else 1 + change)
    return _with_row(shape, row, np.maximum(truth + offset, 0))


def _resize_a_cell(shape: Shape, rng: Rng) -> Shape:
    widths = shape.widths.copy()
    widths[rng.integers(len(widths))] *= rng.choice([1 / 4, 1 / 2, 2, 4, 16])
    return replace(shape, widths=widths)


def _change_the_candidates(shape: Shape, rng: Rng) -> Shape:
    """Shuffle the candidates, and perhaps drop one or copy one."""
    rows = rng.permutation(shape.n)
    rows = np.resize(rows, shape.n + rng.integers(-1, 2))
    return replace(shape, cells=shape.cells[[*rows, shape.n]])


def _resample(shape: Shape, rng: Rng) -> Shape:
    return replace(shape, samples=int(shape.samples * rng.choice([1 / 16, 1 / 4, 4, 16])))


_MOVES = [*[_shift_mass] * 4, *[_stretch] * 3, _resize_a_cell, _change_the_candidates, _resample]
