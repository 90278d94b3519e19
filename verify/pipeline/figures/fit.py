"""``fit``, on measurements, counts, grids and classes, from Python and from files."""

import json
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref import InputError, fit, parse_law
from hyposel_ref.numeric import Array, Rng
from verify.engine.claim import claim, control
from verify.evidence.exact import holds, require
from verify.evidence.record import Record
from verify.pipeline.figures.truth import (
    DELTA,
    Judge,
    Known,
    command,
    counted,
    density,
    distance,
    files,
    masses_between,
    mixed,
    on_points,
    printed,
    require_draws,
    rounded,
    tally_text,
)

DRAWN, COUNTED = 20_000, 10**6


@dataclass(frozen=True)
class Case:
    """A truth, the families to try, and how its values are written down.

    ``cuts`` are the cells on which distances are meant, where those are not the whole line.
    """

    name: str
    truth: Known
    families: str
    written: Callable[[float], str] = repr
    cuts: Array | None = None
    size: int | None = None


def _in_classes(name: str, law: Known, edges: list[float], families: str) -> Case:
    """Each class stands for its lower edge. The last is open, and nothing lies below the first."""
    labels = {low: f"{low}-{high}" for low, high in pairwise(edges)} | {edges[-1]: f">{edges[-1]}"}
    truth = on_points(np.add(edges, 0.01), masses_between(law, np.array(edges))[1:])
    return Case(name, truth, families, lambda x: labels[round(x)], np.array(edges, float))


def _cases() -> Iterator[Case]:
    skewed, zero = density(stats.gamma(2)), on_points([0], [1])
    humps = mixed([0.6, 0.4], [skewed, density(stats.norm(12))])
    uneven = mixed([0.85, 0.15], [density(stats.norm(m, 2)) for m in (9, 20)])
    yield _in_classes("a mixture in classes", uneven, [0, *range(5, 25, 2)], "norm-mixture")
    # The flat law is the likelier, and the bell is the closer.
    floor = mixed([0.7, 0.3], [counted(stats.poisson(100)), on_points(range(200), [1] * 200)])
    yield Case("counts over a flat background", floor, "randint,poisson")
    yield Case("measurements", skewed, "gamma,norm,uniform")
    yield Case("two humps", humps, "norm,expon")
    yield Case(
        "a mixture", mixed([0.6, 0.4], [density(stats.norm(m)) for m in (0, 6)]), "norm-mixture"
    )
    yield Case("a spike", mixed([0.3, 0.7], [zero, skewed]), "gamma,uniform")
    yield Case("outliers", mixed([0.92, 0.08], [skewed, density(stats.norm(999))]), "gamma,uniform")
    counts = counted(stats.nbinom(3, 0.3))
    yield Case("counts", counts, "nbinom,poisson,randint")
    yield Case("counts that no family fits", counts, "poisson,randint")
    off_grid = mixed([0.97, 0.03], [counts, counted(stats.nbinom(3, 0.3), 1, 0.37)])
    yield Case("counts, of which some are off the grid", off_grid, "nbinom,randint")
    die = on_points(range(1, 7), [1] * 6)
    for size in range(20, 90, 10):
        yield Case(f"{size} rolls of a die", die, "randint,binom,poisson", size=size)
    yield Case("halves", counted(stats.poisson(4), 0.5), "poisson,randint")
    yield Case("tenths", rounded(stats.gamma(2), 0.1), "gamma,uniform")
    yield Case("an offset", rounded(stats.laplace(170, 9), 10, 5), "norm,uniform")
    yield Case("a few values", on_points([0.3, np.e, np.pi], [5, 3, 2]), "")
    for law, families in (stats.norm(9, 2), "norm,uniform"), (stats.gamma(3), "norm,expon"):
        sevenths, between = rounded(law, 1 / 7), (np.arange(-99, 299) + 0.5) / 7
        yield Case("sevenths in two digits", sevenths, families, "{:.2f}".format, between)
    yield _in_classes("classes", skewed, [0, 1, 2, 3, 5, 9], "gamma,uniform")
    yield _in_classes("classes that no family fits", humps, [0, 2, 4, 8, 11, 14], "norm,expon")


def _run(judge: Judge, case: Case, rng: Rng, in_words: bool) -> None:
    values, counts = case.truth.sample(
        case.size or (DRAWN if case.truth.densities else COUNTED), rng
    )
    texts = [case.written(value) for value in values.tolist()]
    with files() as write:
        saved, seed = write("c.json", ""), str(rng.integers(99))
        inputs = "--samples", write("s.csv", tally_text(texts, counts)), "--counts", "count"
        options = [
            "--seed",
            seed,
            "--certificate",
            saved,
            *["--families", case.families] * bool(case.families),
        ]
        found = printed(case.name, "fit", *inputs, *options, in_words=in_words)
        status, said = command("check", "--certificate", saved, *inputs)
        require(not status, f"{case.name}: {said}")
        proposed = list(map(parse_law, json.loads(Path(saved).read_text("utf-8"))["candidates"]))
    law, selected = parse_law(found.name), parse_law(found.selected)
    cuts = np.unique(case.truth.cuts()) if case.cuts is None else case.cuts
    if case.cuts is None:  # The laws may have mass where the truth has none.
        cuts = np.union1d(cuts, np.linspace(2 * cuts[0] - cuts[-1], 2 * cuts[-1] - cuts[0], 3001))
    truth, output = masses_between(case.truth, cuts), masses_between(law, cuts)
    judge.check(case.name, found, truth, output, [masses_between(each, cuts) for each in proposed])
    apart = distance(output, masses_between(selected, cuts))
    require(apart <= found.refit_distance + 1e-6, f"{case.name}: the refit moves by {apart:.4g}")
    require_draws(case.name, cuts.searchsorted(law.rvs(DRAWN, rng)), output)


def _in_python(judge: Judge, rng: Rng) -> None:
    tenths = rounded(stats.gamma(2), 0.1)
    (values, counts), cuts = tenths.sample(COUNTED, rng), np.unique(tenths.cuts())
    for given in values.astype(np.float32), values.astype(object), values.tolist():
        found = _without_opt(fit(given, counts=counts, families="norm", delta=DELTA, rng=rng))
        truth, output = (masses_between(law, cuts) for law in (tenths, found.distribution))
        require(np.allclose(masses_between(parse_law(found.name), cuts), output), "another name")
        judge.check(f"tenths as {type(given[0]).__name__}", found, truth, output, [output])


def _bound_on_large_integers(rng: Rng) -> float:
    """Doubles are 256 apart here, so no law on them has any mass on these values."""
    try:
        found = fit(17 * 10**17 + 1 + rng.poisson(6, 5000), delta=DELTA, rng=rng)
    except InputError:
        return 1
    return found.distance_upper_bound or 1


def _without_opt(found: Any) -> Any:
    """Keep the figures that do not speak of the proposals, which Python's result does not list."""
    return type(found)(**vars(found) | {"epsilon": None, "opt_lower_bound": 0.0})


@claim(
    "figures.fit",
    "tested",
    "Every figure that fit returns or prints is true of the law that was drawn from: for "
    "measurements, counts, spikes, outliers, tight and loosely printed grids, and classes. Its "
    "certificate holds, and its law draws from its own CDF.",
    control("each bound is a tenth bolder", inflation=1.1),
)
def _fit(record: Record, inflation: float = 1) -> None:
    judge, rng = Judge(record, inflation), record.rng()
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        _in_python(judge, rng)
        for _ in range(record.effort(1)):
            for place, case in enumerate(_cases()):
                _run(judge, case, rng, in_words=record.thorough or place % 5 == 3)
    judge.conclude("Numbers and classes")
    is_true = _bound_on_large_integers(rng) == 1
    holds(record, "Integers that doubles would merge get no upper bound below 1", is_true)
