"""Candidates on the real line."""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np
import z3
from scipy import stats

from hyposel_ref import Mixture, bounds
from hyposel_ref.candidates.real_line.line import LineCandidates, LineProblem
from hyposel_ref.candidates.real_line.named import Rounded
from hyposel_ref.candidates.real_line.partition import Axis, Partition
from hyposel_ref.distances import pointwise_variation
from hyposel_ref.numeric import Rng
from hyposel_ref.samples import tally
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.templates.assumptions import CHERNOFF, INTEGRATION, UNION


@claim(
    "model.partition",
    "proved",
    "The distance of two candidates exceeds their distance on the cells by at most the sum of their "
    "losses.",
    control("the loss is halved", lost=lambda ratio: bounds.lost_share(ratio) / 2),
    assumes=[INTEGRATION],
)
def _partition(record: Record, lost: Any = bounds.lost_share) -> None:
    h, g, flat_h, flat_g = reals("h g f_h f_g")
    variation = pointwise_variation
    entails(
        record,
        "At a point, go from h to g by way of their flattened densities",
        [flat_h >= 0, flat_g >= 0],
        variation(h, g) <= variation(h, flat_h) + variation(flat_h, flat_g) + variation(flat_g, g),
    )
    entails(
        record,
        "A step of flattening is the loss, less a term whose sum is 0 or more",
        [h > 0, flat_h >= 0],
        variation(h, flat_h) == h * lost(flat_h / h) - (h - flat_h) / 2,
    )
    entails(
        record,
        "Where h is 0, nothing is lost",
        [h == 0, flat_h >= 0],
        variation(h, flat_h) == -(h - flat_h) / 2,
    )


@claim(
    "model.partition-loss",
    "proved",
    "If M draws of a variable in [0, 1] average a, its mean is at most a + √(2aL) + 2L with "
    "probability 1 − exp(−LM).",
    control(
        "the last term is dropped",
        upper=lambda a, L, lib: bounds.mean_upper_bound(a, L, lib) - 2 * L,
    ),
    assumes=[CHERNOFF, UNION],
)
def _partition_loss(record: Record, upper: Any = bounds.mean_upper_bound) -> None:
    mean, average, rarity, t, root = reals("mu a L t r")
    premises = [mean > 0, average >= 0, rarity > 0, t > 0, mean * t * t / 2 == rarity]

    def sqrt(square: Any) -> Any:
        premises.append(z3.And(root >= 0, root * root == square))
        return root

    bound = upper(average, rarity, SimpleNamespace(sqrt=sqrt))
    entails(
        record,
        "Outside Chernoff's lower tail",
        [*premises, average >= (1 - t) * mean],
        mean <= bound,
    )


def _pairs() -> dict[str, tuple[Any, Any, float]]:
    """Return pairs of distributions, each with its distance in closed form."""
    teeth = stats.rv_histogram((np.arange(20_000) % 2, np.linspace(0, 1, 20_001)), density=False)
    shift = 2 * stats.norm.cdf(0.5) - 1
    half = Mixture([stats.randint(0, 1), stats.norm()], [0.5, 0.5])
    return {
        "normal, scale 1e-9": (stats.norm(0, 1e-9), stats.norm(1e-9, 1e-9), shift),
        "Cauchy, scale 1e12": (stats.cauchy(0, 1e12), stats.cauchy(2e12, 1e12), 0.5),
        "unbounded density": (stats.beta(0.5, 1), stats.uniform(), 0.25),
        "a spike": (half, stats.norm(), 0.5),
        "rounded": (Rounded(stats.norm(), 0.001), Rounded(stats.norm(1), 0.001), shift),
        "wide and discrete": (stats.randint(0, 10**9), stats.randint(0, 4 * 10**9), 0.75),
        "a comb finer than the cells": (teeth, stats.uniform(), 0.5),
    }


def _other_cells(cells: Partition, rng: Rng) -> Iterator[Partition]:
    """Yield partitions with no cut, one, a random few, and those of one half only."""
    for kept in (0, 1, 12):
        few = [Axis(a.lattice, np.sort(rng.permutation(a.cuts)[:kept])) for a in cells.axes]
        yield Partition(few, cells.points)
    yield Partition([Axis(a.lattice, a.cuts[len(a.cuts) // 2 :]) for a in cells.axes], cells.points)


@claim(
    "model.line",
    "tested",
    "For distributions with a CDF, the distance on the cells is at most the true one, and falls "
    "short of it by at most the reported σ, however badly the cuts are chosen.",
    control("σ is taken to be 0.01", counted=False),
)
def _line(record: Record, counted: bool = True) -> None:
    rng, sample = record.rng(), tally(np.zeros(1), np.array([10_000]))

    def compared(problem: LineProblem, truth: float) -> tuple[bool, str]:
        rows, slack = problem.oracle.distances(0, 1)[0], problem.approximation(1, 1e-6).slack
        is_covered = rows - 1e-6 <= truth <= rows + (slack if counted else 0.01)
        return is_covered, f"true {truth:.4f}, rows {rows:.4f}, σ = {slack:.4f}"

    others = []
    for name, (first, second, truth) in _pairs().items():
        line = LineCandidates([first, second], None)
        problem = line.observe(sample, rng)
        holds(record, name.capitalize(), *compared(problem, truth))
        for cells in _other_cells(problem.cells, rng):
            coarse = LineProblem(line, cells, line.table_on(cells), sample, rng)
            others.append((name, *compared(coarse, truth)))
    for_each(record, "With most cuts left out", others, lambda case: case[1])
