"""The three figures as ``select`` and ``fit`` report them, against the spec and against a known P."""

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from itertools import product
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy import sparse, stats

from hyposel_ref import Mixture, fit, prepare, select
from hyposel_ref.candidates.tables.labelled import LabelledTable
from hyposel_ref.candidates.tables.labels import Outcomes
from hyposel_ref.closeness import figures, line, radii
from hyposel_ref.closeness.levels import Levels
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.selection import Selection
from verify.engine.claim import claim, control
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record

DELTA = 0.05
# Changes the shipped code for a control, while it is entered.
Mistake = Callable[[], Any]


def _one_k() -> Any:
    whole = radii.interval_radius
    return patch.object(radii, "interval_radius", lambda *given: whole(*given) / 2)


def _cells_seen() -> Any:
    shipped = radii.variation_radius
    return patch.object(radii, "variation_radius", lambda n, delta, *_: shipped(n, delta, len(n)))


def _no_left_limits() -> Any:
    def at_samples(levels: Levels, sample: Any, *_: Any) -> tuple[float, float]:
        gaps = sample.counts.cumsum() / sample.total - levels.at(sample.values)[2]
        return (float(np.ptp(np.append(gaps, 0))),) * 2

    return patch.object(line, "_on_intervals", at_samples)


def _whole_delta() -> Any:
    shipped = radii.variation_radius
    return patch.object(radii, "variation_radius", lambda n, d, *rest: shipped(n, 2 * d, *rest))


def _no_stretches() -> Any:
    shipped: Any = line._on_intervals
    return patch.object(line, "_on_intervals", lambda *given: (shipped(*given[:-1], 0)[0],) * 2)


def _lower_ends() -> Any:
    return patch.object(figures, "upper_bound", lambda gap: gap.least + gap.radius)


def _figures(found: Selection) -> list[Any]:
    return [found.distance_lower_bound, found.distance_upper_bound, found.interval_error]


def _on_runs(excess: Array) -> float:
    return float(np.ptp(np.append(0, excess.cumsum())))


def _k(s: int, delta: float) -> float:
    return math.sqrt(math.log(2 / delta) / (2 * s))


def _listed_radii(counts: Array, delta: float) -> tuple[float, float, float]:
    """Return the spec's radii on a table, for sets and for intervals, and the risk that they take."""
    s, d = int(counts.sum()), len(counts) + 1

    def fixed(share: float) -> float:
        return math.sqrt((d * math.log(2) + math.log(1 / share)) / (2 * s))

    shares = {"dkw": delta / 2} if 2 * _k(s, delta / 2) < fixed(delta) else {}
    left = delta - sum(shares.values())
    names = ["fixed"] if fixed(left) <= 3 * _k(s, left) else ["counted", "fixed"]
    names = names[:1] if fixed(left) >= 1 else names
    shares |= dict.fromkeys(names, left / len(names))
    radius = {"fixed": fixed, "counted": lambda share: np.sqrt(counts).sum() / s + 3 * _k(s, share)}
    on_sets = min(radius[name](shares[name]) for name in names)  # type: ignore[no-untyped-call]
    on_runs = min(on_sets, 2 * _k(s, shares["dkw"])) if "dkw" in shares else on_sets
    return on_sets, on_runs, sum(shares.values())


def _is_listed(found: Selection, excess: Array, on_sets: float, on_runs: float) -> bool:
    """Say whether these are the spec's figures, given p̂ − Q on ascending outcomes."""
    distance, error = excess.clip(0).sum(), _on_runs(excess)
    wanted = [max(distance - on_sets, error - on_runs), distance + on_sets, error + on_runs]
    return np.allclose(_figures(found), np.clip(wanted, 0, 1), 0, 1e-9)


@claim(
    "closeness.budget",
    "tested",
    "On tables, select reports the spec's figures for a candidate, a mixture and masses, from "
    "shares that add up to δ.",
    control("the radius on sets spends twice its share", mistake=_whole_delta),
)
def _budget(record: Record, mistake: Mistake = nullcontext) -> None:
    rng = record.rng()

    def agrees(case: tuple[int, int, float, str]) -> bool:
        d, s, delta, method = case
        table = rng.dirichlet([0.3] * d, 3)
        counts = rng.multinomial(s, rng.dirichlet([float(rng.choice([0.02, 1]))] * d))
        found = select(table, range(d), counts=counts, delta=delta, method=method, rng=rng)
        excess = counts / s - found.distribution
        on_sets, on_runs, risk = _listed_radii(counts, delta)
        return risk <= delta and _is_listed(found, excess, on_sets, on_runs)

    sizes, deltas = [2, 15, 30, 200, 3000], [1e-6, 0.05, 0.4]
    cases = [
        *product(sizes, [5, 1000, 10**6], deltas, ["best-first", "mixture"]),
        *product(sizes[:4], [200], [0.05], ["improper"]),
    ]
    with mistake():
        for_each(record, "Against a second listing", cases, agrees)
    table, counts = rng.dirichlet([1] * 9, 3), rng.multinomial(50_000, rng.dirichlet([1] * 9))
    columns = Outcomes()
    for label in rng.permutation(9).tolist():
        columns.add(label)

    def is_alike(case: tuple[Any, str]) -> bool:
        plain, other = (
            _figures(select(each, range(9), counts=counts, method=case[1]))
            for each in (table, case[0])
        )
        return np.allclose(plain, other, 0, 1e-9)

    stores = [sparse.csr_array(table), LabelledTable(table[:, columns.labels], None, columns)]
    for_each(record, "Sparse and labelled", product(stores, ["best-first", "mixture"]), is_alike)


@claim(
    "closeness.measured",
    "tested",
    "On the line, V is the largest error on any interval, as found from the CDF at every sample "
    "and just before it. A law with no density gives half of δ to each kind of radius.",
    control("only the first values are looked at", mistake=_no_stretches),
)
def _measured(record: Record, mistake: Mistake = nullcontext) -> None:
    rng = record.rng()
    laws = {
        "a density": stats.gamma(2),
        "atoms beside a density": Mixture([stats.poisson(2), stats.norm(1, 2)], [0.3, 0.7]),
        "a wide lattice": stats.geom(1e-4),
        "a tabulated law": stats.betabinom(12, 3, 2),
        "listed points": stats.rv_discrete(values=([-3, 0, 2], [0.2, 0.5, 0.3])),
    }
    prepared = {name: prepare([law]) for name, law in laws.items()}

    def agrees(case: tuple[str, int, str]) -> bool:
        name, s, source = case
        samples = laws[source].rvs(size=s, random_state=rng)
        found = select(prepared[name], samples, delta=DELTA, rng=rng)
        values, counts = np.unique(samples, return_counts=True)
        cdf = Mixture([laws[name]], [1]).cdf
        # Each value, and the open interval before it, as an outcome.
        levels = np.column_stack([cdf(values - 1e-11), cdf(values)]).ravel()
        excess = np.column_stack([0 * counts, counts / s]).ravel() - np.diff(levels, prepend=0)
        error, has_density = _on_runs(excess), "density" in name
        radius = 2 * _k(s, DELTA if has_density else DELTA / 2)
        lower, upper, reported = _figures(found)
        if has_density:
            wanted = np.clip([error - radius, error + radius], 0, 1)
            return upper is None and np.allclose([lower, reported], wanted, 0, 1e-7)
        distance = excess.clip(0).sum()
        on_sets = upper - distance
        most = np.sqrt(counts).sum() / s + 3 * _k(s, DELTA / 4)
        if upper == 1:  # The radius on sets does not show.
            return bool(
                lower >= error - radius - 1e-7 and error <= reported <= error + radius + 1e-7
            )
        radius = min(radius, on_sets)
        wanted = np.clip([max(distance - on_sets, error - radius), error + radius], 0, 1)
        return _k(s, DELTA / 2) < on_sets <= most + 1e-7 and np.allclose(
            [lower, reported], wanted, 0, 1e-7
        )

    pairs = [*zip(laws, laws, strict=True), *zip(laws, [*laws][1:] + [*laws][:1], strict=True)]
    cases = [(name, s, source) for name, source in pairs for s in (30, 4000)]
    with mistake():
        for_each(record, "On its own samples, and on another law's", cases, agrees)


@claim(
    "closeness.brackets",
    "tested",
    "The figures take the safe end where samples are unknown to all candidates, where values are "
    "too many to evaluate, and where they lie in cells of more than one point.",
    control("the lower end of each bracket is taken", mistake=_lower_ends),
)
def _brackets(record: Record, mistake: Mistake = nullcontext) -> None:
    rng, wide = record.rng(), stats.randint(0, 3000)
    with mistake(), warnings.catch_warnings(action="ignore"):
        # From 1 to 2, P has 0.7 and Q has 0.3.
        counts = [15_000, 50_000, 20_000, 15_000]
        found = select([{0: 0.35, 1: 0.3, 3: 0.35}], range(4), counts=counts)
        holds(record, "An unknown outcome beside one that Q underrates", _figures(found)[2] >= 0.4)
        with patch.object(line, "MAX_POINTS", 300):
            found = select([wide], np.arange(1500, 4500), counts=[1000] * 3000, rng=rng)
        holds(record, "3,000 values, of which 300 are evaluated", _figures(found)[1] >= 0.5)
        # Here p̂ is Q, and P may be as far away as so many values allow.
        found = select([stats.randint(0, 19_000)], np.arange(19_000), counts=[100] * 19_000)
        holds(record, "Values that share cells", _figures(found)[1] >= 1 / math.sqrt(100))


@claim(
    "fit.closeness",
    "tested",
    "fit reports the spec's figures of its law against all the samples: on classes, with the mass "
    "beyond them; and on a grid, with the counts from before the values were snapped.",
    control("the radius on sets spends twice its share", mistake=_whole_delta),
)
def _of_fit(record: Record, mistake: Mistake = nullcontext) -> None:
    rng, labels = record.rng(), ["0-1", "1-2", "2-3", "3-4"]

    def agrees(shares: list[float]) -> bool:
        counts = rng.multinomial(50_000, shares)
        found = fit(labels, counts=counts, families="norm", delta=DELTA, rng=rng)
        excess = counts / counts.sum() - np.diff(found.distribution.cdf(np.arange(5)))
        return _is_listed(found, excess, *_listed_radii(counts, DELTA)[:2])

    with mistake():
        shares = [[0.5, 0.3, 0.1, 0.1], [0.1, 0.1, 0.3, 0.5], [0.4, 0.1, 0.1, 0.4]]
        for_each(record, "Classes that a normal law spills over", shares, agrees)
        steps = rng.poisson(20, 20_000)
        values = steps / 10 * (1 + 1e-13 * rng.integers(3, size=len(steps)))
        found = fit(values, families="norm", delta=DELTA, rng=rng)
    masses = found.distribution.pmf(np.arange(99) / 10)
    excess = np.bincount(steps, minlength=99) / len(steps) - masses
    roots = np.sqrt(np.unique(values, return_counts=True)[1]).sum()
    on_sets = roots / len(steps) + 3 * _k(len(steps), DELTA / 2)
    is_listed = _is_listed(found, excess, on_sets, 2 * _k(len(steps), DELTA / 2))
    holds(record, "Tenths, each in three spellings", is_listed)


def _tables(rng: Rng, trials: int) -> Iterator[tuple[str, list[tuple[Selection, Array]]]]:
    """Yield runs with P − Q, where Q is P itself, or is p̂ and so hides all its error."""
    for d, s, is_fitted in product([4, 2000], [100], [False, True]):
        truth, runs = np.full(d, 1 / d), []
        for counts in rng.multinomial(s, truth, trials):
            row = counts / s if is_fitted else truth
            runs.append((select([row], np.arange(d), counts=counts, delta=DELTA), truth - row))
        yield f"{d:,} outcomes, Q = {'p̂' if is_fitted else 'P'}", runs


def _on_the_line(law: Any, truth: Any, rng: Rng, trials: int) -> list[Selection]:
    prepared, samples = prepare([law]), truth.rvs(size=(trials, 400), random_state=rng)
    return [select(prepared, row, delta=DELTA, rng=rng) for row in samples]


def _rarely(record: Record, text: str, failures: list[Any]) -> None:
    rate_at_most(record, text, int(sum(failures)), len(failures), DELTA)


@claim(
    "closeness.lower-bound-rate",
    "tested",
    "Through select, distance_lower_bound exceeds TV(P, Q) with probability at most δ.",
    control("one k is subtracted", mistake=_one_k),
)
def _lower_bound_rate(record: Record, mistake: Mistake = nullcontext) -> None:
    rng = record.rng()
    with mistake():
        for text, law in {"normal": stats.norm(), "Poisson": stats.poisson(4)}.items():
            found = _on_the_line(law, law, rng, record.effort(120))
            _rarely(record, f"Q = P, {text}", [_figures(run)[0] > 0 for run in found])
        for text, runs in _tables(rng, record.effort(40)):
            _rarely(record, text, [_figures(run)[0] > excess.clip(0).sum() for run, excess in runs])


@claim(
    "closeness.upper-bound-rate",
    "tested",
    "Through select, TV(P, Q) exceeds distance_upper_bound with probability at most δ, also for a "
    "Q that was fitted to the samples.",
    control("d is counted from the sample", mistake=_cells_seen),
)
def _upper_bound_rate(record: Record, mistake: Mistake = nullcontext) -> None:
    rng = record.rng()
    with mistake():
        for text, runs in _tables(rng, record.effort(40)):
            _rarely(record, text, [_figures(run)[1] < excess.clip(0).sum() for run, excess in runs])
        found = _on_the_line(stats.randint(0, 10), stats.randint(3, 13), rng, record.effort(40))
        _rarely(record, "Lattices 0.3 apart", [_figures(run)[1] < 0.3 for run in found])


@claim(
    "closeness.interval-error-rate",
    "tested",
    "Through select, Q errs by over interval_error on some interval with probability at most δ, "
    "also for a Q that was fitted to the samples.",
    control("left limits are left out", mistake=_no_left_limits),
)
def _interval_error_rate(record: Record, mistake: Mistake = nullcontext) -> None:
    rng = record.rng()
    # P has as an atom at 1 what Q spreads from 0.5 to 1, so the CDFs agree at every sample.
    truth = Mixture([stats.uniform(0, 0.5), stats.randint(1, 2)], [0.5, 0.5])
    with mistake():
        found = _on_the_line(stats.uniform(), truth, rng, record.effort(40))
        _rarely(record, "An atom that Q lacks", [_figures(run)[2] < 0.5 for run in found])
        for text, runs in _tables(rng, record.effort(40)):
            _rarely(record, text, [_figures(run)[2] < _on_runs(excess) for run, excess in runs])
