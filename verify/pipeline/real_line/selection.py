"""``select`` on the real line, from the caller's laws and samples to the reported guarantee."""

from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref import select
from hyposel_ref.candidates.real_line.named import Rounded
from hyposel_ref.numeric import Array
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, holds, require
from verify.evidence.record import Record
from verify.pipeline.real_line import line_laws
from verify.pipeline.real_line.expected import (
    Figures,
    largest_semi_distances,
    observed,
    prepared,
    rounding,
    sampling_error,
    watch_draws,
)
from verify.pipeline.real_line.line_laws import Candidate, Grid, Listed, spreads, value_at
from verify.templates.expected_report import is_refused

SAMPLES, DELTA = 20_000, 0.02
# A component is stood for by this many evenly spread quantiles.
QUANTILES = 500
LEVELS = (np.arange(QUANTILES) + 0.37) / QUANTILES
# The share of the samples that come from the next candidate.
CONTAMINATION = 0.1


def _distances(target: Candidate, candidates: list[Candidate]) -> Array:
    """Return distances on far finer cells, which the reference has no part in."""
    listed = line_laws.points_of(candidates)
    chosen: dict[Grid, list[Array]] = {}
    for part in (part for candidate in candidates for _, part in spreads(candidate)):
        chosen.setdefault(part.grid, []).append(part.quantile(np.arange(1, 4096) / 4096))
    cuts = {grid: np.unique(np.concatenate(places)) for grid, places in chosen.items()}
    for grid in filter(None, chosen):
        on = {x: place for x in listed if (place := line_laws.position(grid, x)) is not None}
        places, listed = np.append(cuts[grid], list(on.values())), listed - set(on)
        cuts[grid] = np.union1d(places - 0.5, places + 0.5)
    rows = Figures([target, *candidates], cuts, sorted(listed)).rows
    return np.asarray(abs(rows[1:] - rows[0]).sum(axis=1) / 2)


def _even_sample(target: Candidate, figures: Figures) -> tuple[Array, Array, Array]:
    """Return values that follow the target closely, their counts, and their cells."""
    found: list[tuple[Any, Any, Any]] = []
    for weight, part in target:
        if isinstance(part, Listed):
            points = part.masses.items()
            found += [(x, weight * mass, figures.cell_of(x)) for x, mass in points]
        else:
            places = part.quantile(LEVELS)
            values, cells = value_at(part.grid, places), figures.cells_at(part.grid, places)
            found += zip(values, [weight / QUANTILES] * QUANTILES, cells, strict=True)
    values, shares, cells = map(np.array, zip(*found, strict=True))
    return values, np.diff(np.round(np.cumsum([0, *shares]) * SAMPLES)), cells


@claim(
    "way.line",
    "tested",
    "On the line, select returns the candidate of smallest Ŵ on the cells, with the spec's ε and "
    "lower bound. Against the true distances, both hold where another candidate would violate ε. "
    "Laws and methods that the cells cannot serve are refused.",
    control("select is asked for twice the δ", delta=2 * DELTA),
    covers=("way.line-refusals",),
)
def _line(record: Record, delta: float = DELTA) -> None:
    sets = line_laws.densities() | line_laws.lattices()
    names = [*line_laws.densities(), "a step of 0.3", "counts", "offsets", "wide lattices"]
    for turn, name in enumerate([*names, "tabulated laws", "listed points"]):
        candidates, n = sets[name], len(sets[name])
        main, other = candidates[turn % n], candidates[(turn + 1) % n]
        target = [(w * (1 - CONTAMINATION), p) for w, p in main] + [
            (w * CONTAMINATION, p) for w, p in other
        ]
        line = prepared(candidates)
        blind = observed(line, [0], [SAMPLES])
        figures, draws = Figures.of(candidates, blind.cells), watch_draws(line)
        values, counts, cells = _even_sample(target, figures)
        found = select(line, values, counts=counts, delta=delta, rng=record.rng())

        share, beta, r = 0.1 * bool(draws), figures.rounding_mass(), figures.missed
        rho, loss = rounding(figures.rows), figures.loss(draws, SAMPLES, DELTA * share)
        error = sampling_error(n - 1, SAMPLES, DELTA * (1 - share)) + rho + beta + r
        epsilon = 2 * error + 2 * rho + 2 * beta + 2 * loss + 4 * r
        # Which of two equal masses is the larger is up to rounding, so the reference's rows decide.
        require(np.allclose(blind.table.masses, figures.rows, 0, 1e-9), f"{name}: other rows")
        seen = np.bincount(cells, counts, figures.size) / SAMPLES
        largest = largest_semi_distances(blind.table.masses, seen)
        reported = found.factor, found.epsilon or 0, found.opt_lower_bound, found.samples
        expected = 3, epsilon, max(largest.min() - error, 0), SAMPLES
        require(np.allclose(reported, expected, 0, 1e-8), f"{name}: {reported}, not {expected}")
        index = int(largest.argmin())
        is_chosen = found.index == index and found.distribution is line.members[index]
        require(is_chosen, f"{name}: another candidate is returned")

        true = _distances(target, candidates)
        require(true.max() > 3 * true.min() + epsilon, f"{name}: nothing would violate the bound")
        is_sound = true[index] <= 3 * true.min() + epsilon and 0 < reported[2] <= true.min()
        detail = f"OPT = {true.min():.3f}, bounded by {reported[2]:.3f}; ε = {epsilon:.3f}"
        holds(record, name.capitalize(), is_sound, detail)

    normal = stats.norm()
    unsound = [
        ([stats.poisson(3, loc=0.1)], "best-first"),
        ([stats.wrapcauchy(0.5, loc=0.5)], "best-first"),
        ([Rounded(stats.norm(1.0001 * 2**51, 1e12), 1)], "best-first"),
        ([Rounded(normal, 0.5), stats.poisson(3)], "best-first"),
        ([normal, stats.norm(1)], "improper"),
    ]
    for_each(
        record,
        "Laws and methods that the cells cannot serve are refused",
        unsound,
        lambda case: is_refused(select, case[0], [1], method=case[1], rng=0),
    )
