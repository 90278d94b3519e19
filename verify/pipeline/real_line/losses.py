"""What the cells of the line lose: the terms ρ, β, λ and r that the reference reports."""

import math
from typing import Any

import numpy as np
from scipy import special, stats

from hyposel_ref.candidates.real_line.line import LineProblem
from hyposel_ref.numeric import Array
from hyposel_ref.samples import Sample
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, holds, require
from verify.evidence.record import Record
from verify.pipeline.real_line import line_laws
from verify.pipeline.real_line.expected import Figures, observed, prepared, rounding, watch_draws
from verify.pipeline.real_line.line_laws import (
    Candidate,
    Spread,
    alone,
    dense,
    listed,
    rounded,
    whole,
)

DELTA = 0.003
# The most points that a table holds.
TABLE = 2**18


def _require_terms(
    record: Record,
    name: str,
    candidates: list[Candidate],
    samples: int = 2_000,
    dtype: Any = float,
    told: float = DELTA,
) -> tuple[Any, Any]:
    """Compare the mass error, σ and the share of δ with the spec's."""
    line = prepared(candidates)
    draws = watch_draws(line)
    problem = observed(line, np.array([-77.7], dtype), [samples])
    found, figures = (
        problem.approximation(len(candidates) - 1, told),
        Figures.of(candidates, problem.cells),
    )
    is_sure = (figures.rows @ figures.merging).max() <= 1e-4
    require(
        problem.reserve(1) == (0 if is_sure else 0.1), f"{name}: another share of δ is set aside"
    )
    require(not (is_sure and draws), f"{name}: a loss is drawn with no share of δ")
    rho, beta, r = rounding(problem.table.masses), figures.rounding_mass(dtype), figures.missed
    loss = figures.loss(draws, samples, DELTA)
    # Two sums of a table differ in their last digits, and in where they stop.
    leeway = 1e-9 if any(part.missed is not None for part in figures.spreads) else 1e-15
    is_right = abs(found.mass_error - (rho + beta + r)) <= leeway + 1e-6 * beta + 1e-13 * bool(beta)
    slack = 2 * rho + 2 * beta + 2 * loss + 4 * r
    is_right &= (
        abs(found.slack - slack) <= 10 * leeway + 2e-6 * beta + 2e-13 * bool(beta) + 1e-7 * loss
    )
    detail = f"ρ = {rho:.1e}, β = {beta:.2g}, λ = {loss:.3g}, r = {r:.2g}; σ = {found.slack:.3g}"
    holds(record, name.capitalize(), is_right, detail)
    return problem, found


class _Faulty:
    """The uniform law, with a density that cannot be had on a quarter of it."""

    def __init__(self, fault: float | None) -> None:
        law = stats.uniform()
        self.fault, self.cdf, self.ppf, self.rvs = fault, law.cdf, law.ppf, law.rvs

    def pdf(self, x: Array) -> Array:
        if self.fault is None:
            raise OverflowError
        return np.where(x < 0.25, self.fault, 1)


@claim(
    "way.line-losses",
    "tested",
    "On the line, the mass error and σ are the spec's: each loss is bounded from the stated number "
    "of the component's own draws, with δ divided among all components, and the largest counts.",
    control("each loss may fail with twice the probability", told=2 * DELTA),
)
def _losses(record: Record, told: float = DELTA) -> None:
    comb = dense(stats.rv_histogram((np.arange(4000) % 2, np.linspace(0, 1, 4001)), density=False))
    smooth = [dense(stats.norm(x)) for x in (0, 1)]
    tiny: Candidate = [(0.01, dense(stats.norm(0, 1e-3))), (0.99, listed({5.0: 1}))]
    slight: Candidate = [(5e-5, smooth[0]), (1 - 5e-5, listed({5.0: 1}))]
    sets = line_laws.densities() | line_laws.lattices()
    sets |= {
        f"the worst loss in place {k}": alone(*smooth[:k], comb, *smooth[k:]) for k in range(3)
    }
    for fault in (0, math.inf, math.nan, None):
        sets[f"a density of {fault}"] = alone(smooth[0], dense(_Faulty(fault)))
    sets["little mass in merging cells"] = [tiny, *alone(listed({4.0: 1}))]
    sets["too little to draw"] = [*alone(listed({4.0: 1})), slight]
    sets["just enough to draw"] = [[(1.5e-4, smooth[0]), (1 - 1.5e-4, listed({5.0: 1}))], slight]
    for name, candidates in sets.items():
        _require_terms(record, name, candidates, told=told)
    even = alone(dense(stats.uniform()), listed({4.0: 1}))
    for samples in (1, 10**8):
        _require_terms(record, f"{samples:,} samples", even, samples, told=told)

    def slack(value: float, seed: int) -> Any:
        return observed(prepared(alone(*smooth)), [value], [9], seed).approximation(1, DELTA).slack

    is_seeded = slack(0, 1) == slack(5, 1) != slack(0, 2)
    holds(record, "The draws depend on the generator, and not on the samples' values", is_seeded)


@claim(
    "way.tabulated",
    "tested",
    "The row of a tabulated law is within r of its true masses, also where a heavy tail runs past "
    "the table, and r enters e and σ as the spec says.",
    control("a table is taken to miss half as much", counted=0.5),
)
def _tabulated(record: Record, counted: float = 1) -> None:
    wide = whole(stats.randint(0, 10**15))

    def zipf(a: float, last: int) -> tuple[Spread, Any]:
        def above(cuts: Array) -> Any:
            return special.zeta(a, np.floor(cuts).clip(0) + 1) / special.zeta(a)

        return line_laws.tabulated(stats.zipf(a), 1, last), above

    # An open table gives up its last point, which stands for all that lies beyond.
    for name, (part, above) in {"closed": zipf(2, TABLE), "open": zipf(1.3, TABLE - 1)}.items():
        candidates = alone(wide, part)
        problem = observed(prepared(candidates), [1], [2_000])
        true = -np.diff([1, *above(problem.cells.axes[0].cuts), 0])
        gap = abs(problem.table.masses[1] - true).sum() / 2
        error = problem.approximation(1, DELTA).mass_error * counted
        missed = above(np.array(TABLE - (name == "open")))
        is_right = gap <= error and abs(error - missed) <= 1e-10
        holds(
            record, f"A table that is {name}", is_right, f"off by {gap:.3g}, with r = {error:.3g}"
        )
    problem, _ = _require_terms(record, "the terms of an open table", alone(part, wide))
    rows = Figures.of(alone(part, wide), problem.cells).rows
    holds(
        record, "What it misses is in the last cell", abs(problem.table.masses - rows).max() < 1e-9
    )
    sets = {
        "a table that starts far from the support's end": (
            stats.betabinom(10**6, 4e4, 10),
            999_000,
        ),
        "a table of several blocks": (stats.betabinom(5000, 1, 1), 0),
    }
    for name, (law, first) in sets.items():
        part = line_laws.tabulated(law, first, int(law.support()[1]))
        problem = observed(prepared(alone(part, wide)), [1], [2_000])
        gap = (
            abs(problem.table.masses - Figures.of(alone(part, wide), problem.cells).rows).sum() / 2
        )
        error = problem.approximation(1, DELTA).mass_error
        holds(record, name.capitalize(), max(gap, error) <= 1e-7, f"r = {error:.2g}")


def _piled(low: float, high: float | None) -> Spread:
    """A uniform law whose quantiles show such shares on its ends; or fail near them, for None."""
    law = stats.uniform(-64, 64)

    def ppf(levels: Array) -> Array:
        if high is None and len(levels) == 2:
            raise RuntimeError("the search failed")
        return np.interp(levels, [low, 1 - (high or 0)], [-64, 0])

    law.ppf = ppf
    return dense(law, pile=64 if high is None or max(low, high) >= 1e-9 else 0)


def _every_float(law: Any, dtype: Any) -> tuple[Array, Array]:
    """Return the floats around a narrow law, each with the mass that is rounded to it."""
    low, high = law.ppf([1e-12, 1 - 1e-12]).astype(dtype)
    bits = f"i{low.itemsize}"
    values = np.arange(low.view(bits), high.view(bits) + 1, dtype=bits).view(dtype)
    # Measured from the median, the points halfway between two floats are floats too.
    offsets = values.astype(float) - law.median()
    return values, np.diff([0, *stats.norm.cdf((offsets[1:] + offsets[:-1]) / 2 / law.std()), 1])


@claim(
    "way.blur",
    "tested",
    "β is the spec's for samples of each precision, and rounding a normal law's draws to floats "
    "moves no more than the mass error into other cells.",
    control("β is not counted", counted=0),
)
def _rounding_mass(record: Record, counted: int = 1) -> None:
    def beside(centre: float, deviation: float, step: str) -> list[Candidate]:
        law = stats.norm(centre, deviation)
        return alone(dense(law), rounded(law, step))

    def twins(centre: float, deviation: float) -> list[Candidate]:
        return alone(*(dense(stats.norm(centre + k * deviation, deviation)) for k in (0, 1)))

    normal = {
        "single precision": (twins(1e4, 1), np.float32),
        "half precision": (twins(30, 1), np.float16),
        "double precision": (twins(1e13, 2), float),
        "beside whole numbers": (beside(3e6, 500, "1"), np.float32),
        "beside whole numbers, in double precision": (beside(1e13, 5, "1"), float),
        "beside tenths": (beside(1e13, 5, "0.1"), float),
        "narrow, on a point of a lattice": (beside(1e5, 2e-11, "0.1"), float),
    }
    for name, (candidates, dtype) in normal.items():
        problem, found = _require_terms(record, name, candidates, 9, dtype)
        values, masses = _every_float(candidates[0][0][1].given, dtype)
        counts = np.round(masses * 1e12).astype(np.int64)
        sample = Sample(values, counts)
        seen = LineProblem(problem.line, problem.cells, problem.table, sample, record.rng())
        moved = abs(problem.table.frequencies(seen.sample) - problem.table.masses[0]).sum() / 2
        error = counted * found.mass_error
        holds(
            record, "Over every float", moved <= error + 1e-8, f"{moved:.3g} moves, of {error:.3g}"
        )

    pole, flat = dense(stats.gamma(0.05, loc=100)), dense(stats.norm())
    spike = dense(stats.norm(1e6, 1e-3))
    others: dict[str, list[Candidate]] = {
        "a pole": alone(flat, pole, flat),
        "a pile on the upper end": alone(flat, dense(stats.beta(2, 0.05, loc=-3, scale=3), pile=3)),
        "the least pile on the lower end": alone(flat, _piled(1.5e-9, 0)),
        "the least pile on the upper end": alone(flat, _piled(0, 1.5e-9)),
        "too little on both ends": alone(flat, _piled(7e-10, 7e-10)),
        "ends that cannot be examined": alone(flat, _piled(0, None)),
        "a pile in a mixture": [[(0.5, flat), (0.5, _piled(1e-3, 0))], *alone(listed({5.0: 1}))],
        "close to 0": twins(0, 1e-6),
        "a mixture": [[(0.3, spike), (0.2, pole), (0.5, listed({1e6: 1}))], *alone(flat)],
        "two lattices": [
            *alone(dense(stats.norm(5e5, 1e4)), whole(stats.poisson(3))),
            [(0.5, whole(stats.poisson(3, loc=0.5), 0.5)), (0.5, flat)],
        ],
        "the worst of many": alone(*(dense(stats.uniform(10.0 * k, 10)) for k in [40, *range(17)])),
    }
    for name, candidates in others.items():
        _require_terms(record, name, candidates, 9, np.float32)
    line = prepared(twins(1e4, 1))

    def is_as_if_fresh(case: tuple[Any, int]) -> bool:
        sample = np.zeros(1, case[0]), [case[1]]
        again, fresh = (observed(each, *sample) for each in (line, prepared(twins(1e4, 1))))
        return bool(again.approximation(1, DELTA) == fresh.approximation(1, DELTA))

    cases = [(float, 9), (np.float32, 9), (np.float32, 10**4)]
    for_each(record, "Prepared candidates, as the samples change", cases, is_as_if_fresh)
