"""``select`` on candidates that only draw and evaluate a density."""

from dataclasses import replace
from itertools import product
from math import inf, nan
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref.api import prepare, select
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.samples import Sample
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, holds, require
from verify.evidence.record import Record
from verify.pipeline.solve.staged import Solver
from verify.templates.exact_draws import OFFERS, draw_count, monte_carlo_terms, proportional_law
from verify.templates.expected_report import (
    is_refused,
    observed,
    require_close,
    require_discriminating,
    require_report,
    scattered_rows,
)

ON_SETS = [name for name, method in METHODS.items() if method.sets(2)]


def _with_swapped_draws(members: list[Any]) -> Any:
    """Prepare candidates of which each draws as the one before it does."""
    draws = [member.rvs for member in members]
    return prepare(
        [SimpleNamespace(**vars(m) | {"rvs": draws[i - 1]}) for i, m in enumerate(members)]
    )


@claim(
    "way.monte-carlo",
    "tested",
    "Each mass of a set is the share of M of that candidate's own draws, made with the caller's "
    "generator, and every method that measures sets reports the spec's ε with μ in it.",
    control("each candidate has another's draws", prepared=_with_swapped_draws),
)
def _monte_carlo(record: Record, prepared: Any = prepare) -> None:
    rng, discriminating = record.rng(), []

    def measures_exactly(case: tuple[str, int, float]) -> bool:
        offers, n, shift = case
        seen = scattered_rows(n, 5, rng)
        # No candidate has the last outcome.
        rows, counts = (
            np.pad(np.array(seen.instance.table, float), ((0, 0), (0, 1))),
            [*seen.counts, 64],
        )
        truth, laws = (
            observed(rows, counts).instance,
            [proportional_law(row, offers) for row in rows],
        )
        if shift:  # Only the last digits of these log densities differ.
            with np.errstate(divide="ignore"):
                laws = [proportional_law(row, offers, list(np.log(row) + shift)) for row in rows]
        oracle = prepared(laws).observe(Sample(np.arange(6), np.array(counts)), rng).oracle
        forward, backward = oracle.pairs(*np.divmod(np.arange(n * n), n))
        require_close("ŵ", forward.reshape(n, n), truth.semi_distances, 1e-14)
        require_close("ŵ, backwards", backward.reshape(n, n).T, truth.semi_distances, 1e-14)
        return True

    def reports(case: tuple[str, int, int, float]) -> bool:
        name, n, scale, delta = case
        seen = scattered_rows(n, 5, rng)
        laws, bound = (
            [proportional_law(row) for row in seen.instance.table],
            float(seen.instance.opt),
        )
        options: Any = {"method": name, "delta": delta, "opt_bound": bound, "rng": rng}
        found = select(prepared(laws), range(5), counts=np.array(seen.counts) * scale, **options)
        terms = replace(monte_carlo_terms(name, n, 256 * scale, delta), opt_bound=bound)
        discriminating.append(require_report(found, seen.instance, terms, 0))
        if found.index is None:
            wanted = np.array(found.weights) @ np.array(seen.instance.table, float)
            require_close("the mixture", found.distribution.pmf(np.arange(5)), wanted)
        else:
            require(found.distribution is laws[found.index], "Q is not the chosen candidate")
        # The structure of preprocessed makes draws of its own, after the oracle's.
        place = -2 if name == "preprocessed" else -1
        return all(len(each.drawn[place]) == draw_count(256 * scale) for each in laws)

    kinds = [*product(OFFERS, [2, 4], [0]), ("logpdf", 4, 1e13), ("logpmf", 4, -1e13)]
    for_each(record, "On laws that draw in proportion", kinds, measures_exactly)
    for_each(record, "Every method", product(ON_SETS, [4], [8], [0.1]), reports)
    corners = [("best-first", 2, 1, 0.9), ("best-first", 9, 1, 1e-200), ("mixture", 3, 2**44, 0.01)]
    for_each(record, "Few and many samples", corners, reports)
    require_discriminating(discriminating)

    def draws(seed: int) -> list[bytes]:
        laws = [proportional_law([0.5, 0.5]), proportional_law([0.5, 0.5])]
        select(prepared(laws), [0], rng=seed)
        return [each.drawn[-1].tobytes() for each in laws]

    is_seeded = draws(1) == draws(1) and len({*draws(1), *draws(2)}) == 4
    holds(record, "The draws differ by candidate and by seed, and by nothing else", is_seeded)


def _spread_evenly(start: float, width: float, constant: bool = False) -> Any:
    """Return a uniform law on an interval, with a second coordinate that may be constant."""

    def rvs(size: int, random_state: Rng) -> Array:
        steps = np.linspace(0, 1, size)
        return np.column_stack([start + width * steps, steps * (not constant)])

    return SimpleNamespace(rvs=rvs, logpdf=lambda points: np.zeros(len(points)))


def _piled_on_a_pole(share: float) -> Any:
    """Return a law with this share of its draws so near its pole at 1 that singles put them there."""

    def rvs(size: int, random_state: Rng) -> Array:
        steps = (np.arange(size) + 0.5) / size
        return np.where(steps < share, 1 - 1e-12, steps / 2)[:, None]

    return SimpleNamespace(rvs=rvs, logpdf=lambda x: np.where(x == 1, inf, 0.0))


def _without_doubt(members: list[Any], *rest: Any, **options: Any) -> Any:
    candidates: Any = prepare(members)
    candidates.doubtful = lambda index, points, logs: np.zeros(len(points), bool)
    return select(candidates, *rest, **options)


@claim(
    "way.densities",
    "tested",
    "The largest share of doubtful draws of any candidate goes into e, and twice into σ. A share "
    "over 5% is refused, as are any such draw under weighted-medians and densities that cannot be "
    "compared.",
    control("no draw is doubted", chooser=_without_doubt),
)
def _densities(record: Record, chooser: Solver = select) -> None:
    def counts(members: list[Any], samples: Any, share: float) -> bool:
        if share > 0.05:
            return is_refused(chooser, members, samples, rng=0)
        terms = monte_carlo_terms("best-first", len(members), len(samples), 0.05, share)
        error = terms.setting(METHODS["best-first"], len(members)).error
        require_close("ε", chooser(members, samples, rng=0).epsilon, 2 * error + terms.slack)
        return is_refused(chooser, members, samples, method="weighted-medians", rng=0) == (
            share > 0
        )

    def at_one_outcome(case: tuple[tuple[str, float, bool], float, int]) -> bool:
        (offers, value, is_doubtful), share, place = case
        members = [proportional_law([0.5, 0.5], offers) for _ in range(3)]
        members[place] = proportional_law([1 - share, share], offers, [1, value])
        # A smaller share elsewhere must not be added.
        members[1] = proportional_law([3999 / 4000, 1 / 4000], offers, [1, value])
        return counts(members, [0], share * is_doubtful)

    faults = [
        ("logpdf", inf, True),
        ("logpmf", -inf, True),
        ("logpdf", -1e6, False),
        ("pdf", 0, True),
        ("pdf", 1e-320, True),
        ("pmf", np.exp(-671), True),
        ("pdf", np.exp(-669), False),
    ]
    shares = [1 / 4000, 200 / 4000, 201 / 4000]
    for_each(record, "Infinite or underflowing", product(faults, shares, [0, 2]), at_one_outcome)

    # The deviation of a uniform law is 0.289 of its width, and doubles near 2⁴⁰ are 2⁻¹² apart.
    origin, limit = np.zeros((1, 2)), 2.0**-12 / 0.01 / 0.289
    rounded = [
        (_spread_evenly(2.0**40, 1.05 * limit), origin, 0),
        (_spread_evenly(2.0**40, 0.95 * limit), origin, 1),
        (_spread_evenly(-(2.0**40) - 1, 0.95 * limit), origin, 1),
        (_spread_evenly(2.0**20, 1), origin, 0),
        (_spread_evenly(2.0**20, 1), origin.astype(np.float32), 1),
        (_spread_evenly(2.0**100, 2.0**80), origin.astype(np.float32), 1),
        (_spread_evenly(0, 1, constant=True), origin, 0),
        (stats.multivariate_normal([1e20, 0]), origin, 1),
        (_piled_on_a_pole(0.02), np.zeros(1), 0),
        (_piled_on_a_pole(0.02), np.zeros(1, np.float32), 0.02),
    ]
    for_each(record, "Lost to rounding", rounded, lambda c: counts([c[0], c[0]], c[1], c[2]))

    fair, plane = proportional_law([0.5, 0.5]), stats.multivariate_normal([0, 0])
    flat = stats.multivariate_normal([0, 0], np.ones((2, 2)), allow_singular=True)
    invalid = [
        ([fair, proportional_law([0.5, 0.5], "pdf")], [0]),
        ([fair, proportional_law([0.5, 0.5], values=[1, nan])], [0]),
        ([plane, flat], origin),
        ([plane, plane], [0.0, 1.0]),
    ]
    for_each(record, "Not comparable", invalid, lambda case: is_refused(chooser, *case))
