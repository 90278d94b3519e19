"""``select`` on the real line, from the caller's laws and samples to the reported guarantee."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref import InputError, select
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

SAMPLES, DELTA = 20_000, 0.02
# A component is stood for by this many evenly spread quantiles.
QUANTILES = 500
LEVELS = (np.arange(QUANTILES) + 0.37) / QUANTILES
# The share of the samples that come from the next candidate.
STRAY = 0.1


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
    "lower bound. Against the true distances, both hold where another candidate would violate ε.",
    control("select is asked for twice the δ", delta=2 * DELTA),
)
def _line(record: Record, delta: float = DELTA) -> None:
    sets = line_laws.densities() | line_laws.lattices()
    names = [*line_laws.densities(), "a step of 0.3", "counts", "offsets", "wide lattices"]
    for turn, name in enumerate([*names, "tabulated laws", "listed points"]):
        candidates, n = sets[name], len(sets[name])
        main, stray = candidates[turn % n], candidates[(turn + 1) % n]
        target = [(w * (1 - STRAY), p) for w, p in main] + [(w * STRAY, p) for w, p in stray]
        line = prepared(candidates)
        blind = observed(line, [0], [SAMPLES])
        figures, draws = Figures.of(candidates, blind.cells), watch_draws(line)
        values, counts, cells = _even_sample(target, figures)
        found = select(line, values, counts=counts, delta=delta, rng=record.rng())

        share, beta, r = 0.1 * bool(draws), figures.blur(), figures.missed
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


Run = tuple[str, list[Any], Any]


def _borders() -> Iterator[tuple[Run, Run | None]]:
    """Yield a run that is refused or warned of, by a word of the message, and a like one beside it."""
    normal, angles = stats.norm(), stats.vonmises(1)
    # Quantiles only choose the cells, and SciPy's search for these takes a second.
    angles.ppf = stats.uniform(-np.pi, 2 * np.pi).ppf

    def law(word: str, refused: Any, taken: Any = None) -> tuple[Run, Run | None]:
        return (word, [refused], [1]), taken and ("", [taken], [1])

    yield law("binary fraction", stats.poisson(3, loc=0.1), stats.poisson(3, loc=2**-10))
    yield law("wraps", stats.vonmises(1, loc=1e-4), angles)
    yield law("wraps", stats.wrapcauchy(0.5, loc=0.5), stats.wrapcauchy(0.5))
    for side in (-1, 1):
        far, near = (Rounded(stats.norm(side * x * 2**51, 1e12), 1) for x in (1.0001, 0.9999))
        yield law("steps from 0", far, near)
    yield law(
        "does not hold its mass", stats.betabinom(266_000, 1, 1), stats.betabinom(263_500, 1, 1)
    )
    yield law("is above", stats.poisson(1.01e12), stats.poisson(0.99e12))
    yield ("same step", [Rounded(normal, 0.5), stats.poisson(3)], [1]), None
    yield law("is above", stats.skellam(6e6, 4.1e6))
    yield law("is above", stats.hypergeom(10**9 + 1, 3, 3))
    yield law("is above", stats.zipfian(1.005, 10**8 + 1))
    for family in (stats.nchypergeom_fisher, stats.nchypergeom_wallenius):
        yield law("is above", family(2 * 10**6 + 2, 10**6 + 1, 10**6 + 1, 2))
    for circle, inside, outside in [(angles, 3.14, -3.15), (stats.wrapcauchy(0.5), 6.28, -0.01)]:
        for off in (outside, inside + 0.01):
            most, many, few = ([inside] * (200 - k) + [off] * k for k in (51, 50, 2))
            yield ("outside", [circle, circle], most), ("warns: outside", [circle, circle], many)
            pair = [circle, stats.uniform()]
            yield ("warns: outside", pair, most), ("", pair, few)
    wrapping = [[stats.vonmises_line(0.5, loc=loc), normal] for loc in (1.5, 0)]
    for each, _ in wrapping:
        each.ppf = stats.uniform(each.support()[0], 2 * np.pi).ppf
    yield ("no mass", wrapping[0], [0]), ("", wrapping[1], [0])
    bells = [[stats.gennorm(shape), normal] for shape in (200, 50)]
    yield ("warns: may disagree", bells[0], [0]), ("", bells[1], [0])
    # The first law's blur is over 5%, and the second's is under it.
    blurred, sharper = ([normal, stats.gamma(shape, loc=100)] for shape in (0.082, 0.11))
    yield ("warns: too coarse", blurred, [100] * 6 + [0, 101] * 47), ("", sharper, [100])
    yield ("warns: too coarse", blurred, [100]), ("", blurred, [100] * 4 + [0, 101] * 48)
    crowded, single = [stats.norm(3e6, 5e4), stats.poisson(3)], partial(np.array, dtype=np.float32)
    yield ("warns: too coarse", crowded, single([3e6 + 0.25])), ("", crowded, single([0.25]))


@claim(
    "way.line-refusals",
    "tested",
    "On the line, select refuses or warns of the laws and samples that the spec lists as beyond "
    "SciPy or floats, and refuses improper; and it takes like ones just within the limits.",
    control("select is given only the first candidate", kept=slice(1)),
)
def _refusals(record: Record, kept: slice = slice(None)) -> None:
    def said(run: Callable[[], Any]) -> tuple[str, str]:
        """Return the refusal, and the warnings."""
        with warnings.catch_warnings(record=True, action="always") as heard:
            try:
                run()
            except InputError as error:
                return str(error), ""
        return "", " ".join(
            str(each.message) for each in heard or () if each.category is UserWarning
        )

    def is_as_listed(run: Run) -> bool:
        word, laws, samples = run
        refusal, warning = said(lambda: select(laws[kept], samples, rng=0))
        if word.startswith("warns: "):
            return word.removeprefix("warns: ") in warning
        return word in refusal if word else not (refusal or warning)

    runs = (run for pair in _borders() for run in pair if run)
    for_each(record, "On each side of each limit", runs, is_as_listed)
    bells = [stats.norm(), stats.norm(1)]
    is_improper = "finite domain" in said(lambda: select(bells, [0], method="improper"))[0]
    holds(record, "improper, whose answer would be masses of cells, is refused", is_improper)
