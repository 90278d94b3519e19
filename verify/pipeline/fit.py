"""``fit``: the two parts of the data, what each may decide, and what is reported."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations
from typing import Any
from unittest.mock import patch

import numpy as np
import z3
from scipy import stats

from hyposel_ref import Mixture, fit, parse_law
from hyposel_ref.candidates.real_line.line import LineProblem
from hyposel_ref.candidates.real_line.named import Point
from hyposel_ref.classes import read_data
from hyposel_ref.fitting import held_out, proposals
from hyposel_ref.fitting.fit import fit_data, shares_of
from hyposel_ref.numeric import Array
from hyposel_ref.samples import Sample, tally
from verify.engine.claim import claim, control
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each, holds, require
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.pipeline.real_line.expected import largest_semi_distances, sampling_error
from verify.templates.assumptions import UNION

DELTA = 0.02


@dataclass(frozen=True)
class Run:
    """What ``fit`` proposed from, what it selected on, its law of all the data, and its result."""

    proposing: Sample
    selecting: Sample
    problem: LineProblem
    law: Any
    result: Any


def _watched(values: Any, propose: Any, **options: Any) -> Run:
    """Run ``fit``. For speed, it knows only the normal and Poisson families by default."""
    calls: list[tuple[Sample, Any]] = []
    problems: list[tuple[Sample, LineProblem]] = []
    start = LineProblem.__init__

    def proposing(sample: Sample, *rest: Any) -> Any:
        calls.append((sample, propose(sample, *rest)))
        return calls[-1][1]

    def selecting(problem: LineProblem, line: Any, cells: Any, table: Any, *rest: Any) -> None:
        problems.append((rest[0], problem))
        start(problem, line, cells, table, *rest)

    few: dict[str, Any] = {"propose": proposing}
    if options["families"] is None:
        few |= {"CONTINUOUS": ["norm"], "DISCRETE": ["poisson"], "MIXTURES": {}}
    with patch.multiple(proposals, **few), patch.object(LineProblem, "__init__", selecting):
        result = fit(values, **options)
    require(len(calls) == 2, "laws are not fitted once to all the data and once to a part")
    return Run(calls[1][0], *problems[0], calls[0][1].law, result)


def _two_points(*_: Any) -> proposals.Proposals:
    return proposals.Proposals({"point": Point(0), "other": Point(1)})


def _as_counter(sample: Sample) -> Counter[float]:
    return Counter(dict(zip(sample.values.tolist(), sample.counts.tolist(), strict=True)))


def _even(law: Any, size: int) -> Array:
    return np.asarray(law.ppf((np.arange(size) + 0.37) / size))


def _inputs() -> Iterator[tuple[Array, Array, list[str] | None]]:
    """Yield values, their counts and families: of odd and even totals, below and past the limits."""
    skewed, ones = _even(stats.gamma(2), 4001), np.ones(4001, int)
    yield skewed, ones, ["laplace", "norm"]
    yield skewed.round(1).astype(np.float32), ones, None
    yield _even(stats.nbinom(2, 0.3), 4001), ones, None
    yield np.arange(-1.0, 4), np.array([1, 900, 5, 1200, 600]), None
    yield np.arange(4.0), np.array([2, 1, 2, 2]), ["poisson", "randint"]
    for scale in (10**6, 10**9):
        yield np.arange(3.0), scale * np.array([1, 2, 1]), ["poisson"]


@claim(
    "fit.parts",
    "tested",
    "fit proposes from half of the samples, but at most a million, and selects on just the others.",
    control("the proposing part is taken to select", part="proposing"),
)
def _parts(record: Record, part: str = "selecting") -> None:
    def is_divided(case: tuple[Array, Array, Any]) -> bool:
        values, counts, families = case
        run = _watched(values, _two_points, counts=counts, families=families, rng=record.rng())
        whole = _as_counter(tally(values.astype(str).astype(float), counts))
        size = min(whole.total() // 2, 10**6)
        # From a billion samples on, each proposes by a coin of its own.
        leeway = 6 * math.sqrt(size) * (whole.total() >= 10**9)
        is_whole = _as_counter(run.proposing) + _as_counter(getattr(run, part)) == whole
        return is_whole and abs(run.proposing.total - size) <= leeway

    for_each(record, "The parts add up to the samples", _inputs(), is_divided)


class _Proposing(Exception):
    """Ends a run as soon as the proposing part is known."""


def _proposing_parts(counts: list[int], seeds: Any) -> list[Counter[float]]:
    parts = []

    def stop(sample: Sample, *_: Any) -> Any:
        if sample.total == sum(counts):
            return _two_points()
        parts.append(_as_counter(sample))
        raise _Proposing

    with (
        patch.object(proposals, "propose", stop),
        patch.object(held_out, "find_grid", lambda _: None),
    ):
        for seed in seeds:
            with suppress(_Proposing):
                fit(np.arange(len(counts)), counts=counts, families="norm", rng=seed)
    return parts


@claim(
    "fit.split",
    "tested",
    "Every subset of the samples is as likely to propose as any other of its size.",
    control("every run has one of three seeds", seeds=3),
)
def _split(record: Record, seeds: int = 2**62) -> None:
    rng, runs = record.rng(), record.effort(800)
    parts = _proposing_parts([2, 1, 1, 1], rng.integers(seeds, size=runs))
    seen = Counter(tuple(sorted(part.elements())) for part in parts)
    # The chances add up to 1, so none is too rare unless another is too common.
    for pair, ways in Counter(combinations([0, 0, 1, 2, 3], 2)).items():
        rate_at_most(record, f"Of 0, 0, 1, 2 and 3, the pair {pair}", seen[pair], runs, ways / 10)
    for each in (500, 2 * 10**6, 2 * 10**9):
        size = min(each, 10**6)
        parts = _proposing_parts([each, each], rng.integers(seeds, size=runs // 4))
        is_by_coins = 2 * each >= 10**9
        law = (
            stats.binom(each, size / each / 2)
            if is_by_coins
            else stats.hypergeom(2 * each, each, size)
        )
        ends = np.floor(law.mean() + law.std() * np.array([-1, 1]))
        sides = np.searchsorted(ends, [part[0] for part in parts])
        for side, chance in enumerate(np.diff([0, *law.cdf(ends), 1])):
            text = (
                f"Of {2 * each:,} samples, a {('low', 'middling', 'high')[side]} share of one value"
            )
            rate_at_most(record, text, int((sides == side).sum()), len(parts), chance)


def _with_parts(proposing: Array, selecting: Array, families: Any, known: dict[str, Any]) -> Run:
    """Run ``fit`` with this split. ``known`` keeps what was proposed for the same arguments."""
    propose = proposals.propose

    def recalled(sample: Sample, *rest: Any) -> Any:
        if (key := repr((_as_counter(sample), rest))) not in known:
            known[key] = propose(sample, *rest)
        return known[key]

    values = np.append(proposing, selecting)
    with patch.object(Sample, "split", lambda *_: (tally(proposing), tally(selecting))):
        return _watched(values, recalled, families=families, delta=DELTA, rng=0)


def _distance(first: Any, second: Any, sample: Sample) -> float:
    """Return the distance on fine cells, which the true one is no less than."""
    low, high = sample.values[[0, -1]]
    cuts = np.linspace(2 * low - high - 1, 2 * high - low + 1, 20_011)
    return float(np.abs(np.diff(first.cdf(cuts) - second.cdf(cuts), prepend=0, append=0)).sum() / 2)


def _require_report(run: Run, counted: float = 1) -> None:
    """Compare the result with best-first's on the selecting part, and with the refit's distance."""
    problem, found, size, delta = run.problem, run.result, run.selecting.total, 0.95 * DELTA
    share = problem.reserve(problem.n - 1)
    terms = problem.approximation(problem.n - 1, delta * share)
    error = sampling_error(problem.n - 1, size, delta * (1 - share)) + terms.mass_error
    cells = problem.cells.locate(run.selecting.values)
    seen = np.bincount(cells, run.selecting.counts, problem.cells.size + 1) / size
    largest = largest_semi_distances(np.pad(problem.rows, [(0, 0), (0, 1)]), seen)
    reported = found.factor, found.epsilon, found.opt_lower_bound, largest[found.index]
    epsilon = 2 * error + terms.slack + counted * found.refit_distance
    expected = 3, epsilon, max(largest.min() - error, 0), largest.min()
    require(np.allclose(reported, expected, 0, 1e-9), f"{reported} is reported, not {expected}")
    sizes = found.samples, found.selection_samples, found.delta
    require(sizes == (size + run.proposing.total, size, DELTA), f"{sizes} are other sizes or δ")
    selected, values = problem.line.members[found.index], run.selecting.values
    is_refit = np.allclose(found.distribution.cdf(values), run.law.cdf(values), 0, 1e-14)
    names = (found.name, found.selected) == (repr(run.law), repr(selected))
    require(is_refit and names, "another law than that of all the data is returned")
    apart = _distance(selected, found.distribution, run.selecting)
    require(apart <= found.refit_distance + 1e-9, f"{apart} is over {found.refit_distance}")


@claim(
    "fit.independence",
    "tested",
    "The selecting part has no say in the candidates, their cells or the grid that it is snapped "
    "to. Where it changes the reported law, epsilon grows by the distance.",
    control("the two parts change places", swapped=True),
)
def _independence(record: Record, swapped: bool = False) -> None:
    bell, counts = _even(stats.norm(9, 2), 200), _even(stats.poisson(3), 200)
    cases: dict[str, tuple[Array, Any]] = {
        "Measurements": (bell, None),
        "Counts": (counts, None),
        "Counts, with families given": (counts, ["poisson", "norm"]),
        "Sevenths in three digits": ((counts / 7).round(3), None),
    }
    for name, (proposing, families) in cases.items():
        # The same again; finer, further and with a spike; with negative values; on another grid.
        others = [proposing, np.append(3 * bell[:150] + 1e3, [0.5] * 50), counts - 1, counts + 0.5]
        outcomes, distances = [], []
        known: dict[str, Any] = {}
        for selecting in others:
            first, second = (selecting, proposing) if swapped else (proposing, selecting)
            run = _with_parts(first, second, families, known)
            cuts = [(axis.lattice, axis.cuts.tolist()) for axis in run.problem.cells.axes]
            outcomes.append([*map(repr, run.problem.line.members), cuts])
            distances.append(run.result.refit_distance)
            _require_report(run)
        is_blind = all(outcome == outcomes[0] for outcome in outcomes)
        holds(
            record,
            name,
            is_blind and max(distances) > 0.2,
            f"the refit moves by {max(distances):.2f}",
        )


@claim(
    "fit.report",
    "tested",
    "fit returns its law of all the data. Its factor, ε and lower bound are those of best-first on "
    "the selecting part, with ε raised by a true bound on the distance from best-first's choice.",
    control("the distance is taken to be left out", counted=0),
)
def _report(record: Record, counted: float = 1) -> None:
    bounded = 0
    for values, counts, families in _inputs():
        options = {"counts": counts, "families": families, "delta": DELTA, "rng": record.rng()}
        run = _watched(values, proposals.propose, **options)
        _require_report(run, counted)
        bounded += run.result.opt_lower_bound > 0
    holds(record, "Against all semi-distances", bounded >= 2, f"{bounded} lower bounds are above 0")


@claim(
    "fit.refit",
    "proved",
    "A law within t of the selected one has its guarantee with t more in ε. The cells bound t, and "
    "the selection and that bound together take δ.",
    control("ε is that of the selection", epsilon=lambda epsilon, distance: epsilon),
    assumes=["The triangle inequality for total variation.", UNION],
    uses=("model.partition", "model.partition-loss"),
)
def _refit(record: Record, epsilon: Any = held_out.refit_epsilon) -> None:
    own, selected, apart, bound, added, seen, slack, delta = reals("d d_Q t B eps D sigma delta")
    most = held_out.distance_range(seen, slack)[1]
    premises = [selected <= bound + added, own <= selected + apart, apart - slack <= seen]
    entails(record, "With B = 3·OPT", premises, own <= bound + epsilon(added, most))
    first, second = shares_of(delta)
    is_divided = z3.And(first > 0, second > 0, first + second <= delta)
    entails(record, "The shares of δ", [delta * delta < delta], is_divided)


@claim(
    "fit.classes",
    "tested",
    "On grouped data, the selecting part has no say in the candidates, and ε is best-first's on the "
    "classes and the two cells beyond them, plus the exact distance of the reported law there. "
    "Its bounds on the distance are true.",
    control("the edges are taken to be a step higher", shift=1),
)
def _classes(record: Record, shift: float = 0) -> None:
    rng, edges = record.rng(), np.array([0, 2, 3, 5, 9, np.inf])
    labels = ["0-2", "2-3", "3-5", "5-9", ">9"]

    def is_right(truth: Any) -> bool:
        masses = np.diff(truth.cdf(edges))
        counts = rng.multinomial(4000, masses)
        found = fit(labels, counts=counts, families=["gamma", "norm"], delta=DELTA, rng=rng)
        own, selected = (
            np.diff(law.cdf(edges + shift), prepend=0)
            for law in (found.distribution, parse_law(found.selected))
        )
        assert found.certificate
        error = sampling_error(len(found.certificate.witnesses) - 1, 2000, 0.95 * DELTA)
        away = np.abs(own - np.append(0, masses)).sum() / 2
        return bool(
            np.isclose(found.epsilon or 0, 2 * error + np.abs(own - selected).sum() / 2, 0, 1e-9)
            and (found.distance_lower_bound or 0) <= away <= (found.distance_upper_bound or 0)
        )

    two_humps = Mixture([stats.expon(), stats.uniform(5, 5)], [0.5, 0.5])
    for_each(
        record,
        "Laws that fit, and one that does not",
        [stats.gamma(4), stats.expon(0, 4), two_humps],
        is_right,
    )

    def candidates(selecting: list[int]) -> list[str]:
        parts = [Sample(np.arange(1, 6), np.array(n)) for n in ([9, 30, 90, 50, 9], selecting)]
        data = read_data(labels, parts[0].counts + parts[1].counts)
        with patch.object(Sample, "split", lambda *_: parts):
            return list(map(repr, fit_data(data, ["gamma"], DELTA, rng).parts.members))

    is_blind = candidates([9, 30, 90, 50, 9]) == candidates([99, 50, 20, 10, 9])
    holds(record, "Another selecting part leaves the candidates as they are", is_blind)


@claim(
    "fit.guarantee",
    "tested",
    "On normal data with 5% outliers, the law that fit returns meets its guarantee and its bound on "
    "intervals with probability 1 − δ, and the lower bounds are true.",
    control("the last family of the ranking is returned", place=-1),
    uses=("fit.refit",),
)
def _guarantee(record: Record, place: int = 0) -> None:
    rng, runs, failures = record.rng(), record.effort(10), 0
    truth = Mixture([stats.norm(), stats.uniform(50, 50)], [0.95, 0.05])
    cuts = np.concatenate([np.linspace(-8, 8, 4000), np.linspace(9, 100, 92)])

    def distance(law: Any) -> float:
        return float(
            np.abs(np.diff(law.cdf(cuts) - truth.cdf(cuts), prepend=0, append=0)).sum() / 2
        )

    for _ in range(runs):
        found, parts, *_ = fit_data(
            tally(truth.rvs(100_000, rng)), ["norm", "laplace", "expon"], 0.05, rng
        )
        errors, law = list(map(distance, parts.members)), found.ranking[place].distribution
        bound = found.factor * min(errors) + (found.epsilon or 0)
        require(max(errors) > bound, "no candidate would violate the bound")
        on_intervals = np.ptp(law.cdf(cuts) - truth.cdf(cuts))
        is_true = found.opt_lower_bound <= min(errors) and on_intervals <= found.interval_error
        failures += not (is_true and (found.distance_lower_bound or 0) <= distance(law) <= bound)
    rate_at_most(record, "Against the true distribution", failures, runs, 0.1)
