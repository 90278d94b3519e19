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
from scipy import stats

from hyposel_ref import fit
from hyposel_ref.candidates.real_line.line import LineProblem
from hyposel_ref.candidates.real_line.named import Point
from hyposel_ref.fitting import proposals
from hyposel_ref.numeric import Array
from hyposel_ref.samples import Sample, tally
from verify.claim import claim, control
from verify.claims.way.line_figures import largest_semi_distances, sampling_error
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each, holds, require
from verify.evidence.record import Record

DELTA = 0.02


@dataclass(frozen=True)
class Run:
    """What ``fit`` proposed from and proposed, what it selected on, and what it returned."""

    proposing: Sample
    proposed: list[Any]
    selecting: Sample
    problem: LineProblem
    result: Any


def _watched(values: Any, propose: Any, **options: Any) -> Run:
    """Run ``fit``. For speed, it knows only the normal and Poisson families by default."""
    seen: dict[str, Any] = {}
    start = LineProblem.__init__

    def proposing(sample: Sample, *rest: Any) -> Any:
        require("proposing" not in seen, "candidates are proposed twice")
        found = propose(sample, *rest)
        seen.update(proposing=sample, proposed=[x for laws in found.laws.values() for x in laws])
        return found

    def selecting(problem: LineProblem, line: Any, cells: Any, table: Any, *rest: Any) -> None:
        require("selecting" not in seen, "the candidates meet two samples")
        seen.update(selecting=rest[0], problem=problem)
        start(problem, line, cells, table, *rest)

    few: dict[str, Any] = {"propose": proposing}
    if options["families"] is None:
        few |= {"CONTINUOUS": ["norm"], "DISCRETE": ["poisson"]}
    with patch.multiple(proposals, **few), patch.object(LineProblem, "__init__", selecting):
        result = fit(values, **options)
    return Run(result=result, **seen)


def _two_points(*_: Any) -> proposals.Proposals:
    return proposals.Proposals({"point": [Point(0), Point(1)]})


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

    def stop(sample: Sample, *_: Any) -> None:
        parts.append(_as_counter(sample))
        raise _Proposing

    with patch.object(proposals, "propose", stop):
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


def _require_report(run: Run, delta: float) -> None:
    """Compare the result with best-first's on all proposals and on the selecting part, at this δ."""
    problem, found, n, size = run.problem, run.result, len(run.proposed), run.selecting.total
    require(problem.line.members == run.proposed, "the candidates are not those proposed")
    share = problem.reserve(n - 1)
    terms = problem.approximation(n - 1, delta * share)
    error = sampling_error(n - 1, size, delta * (1 - share)) + terms.mass_error
    cells = problem.cells.locate(run.selecting.values)
    seen = np.bincount(cells, run.selecting.counts, problem.cells.size + 1) / size
    largest = largest_semi_distances(np.pad(problem.rows, [(0, 0), (0, 1)]), seen)
    reported = found.factor, found.epsilon, found.opt_lower_bound, largest[found.index]
    expected = 3, 2 * error + terms.slack, max(largest.min() - error, 0), largest.min()
    require(np.allclose(reported, expected, 0, 1e-9), f"{reported} is reported, not {expected}")
    sizes = found.samples, found.selection_samples, found.delta
    require(sizes == (size + run.proposing.total, size, DELTA), f"{sizes} are other sizes or δ")
    chosen, values = run.proposed[found.index], run.selecting.values
    is_chosen = np.array_equal(found.distribution.cdf(values), chosen.cdf(values))
    require(is_chosen and found.name == repr(chosen), "another law than the chosen is returned")


@claim(
    "fit.independence",
    "tested",
    "The selecting part has no say in the candidates or the cells, except that a negative value "
    "rules out counts. Wherever that could matter, δ is halved.",
    control("δ is taken to be whole there too", halved=DELTA),
)
def _independence(record: Record, halved: float = DELTA / 2) -> None:
    bell, counts = _even(stats.norm(9, 2), 200), _even(stats.poisson(3), 200)
    cases: dict[str, tuple[Array, Any, bool]] = {
        "Measurements": (bell, None, False),
        "Counts": (counts, None, True),
        "Counts, with a family given": (counts, ["poisson"], False),
        "Whole numbers, one negative": (np.append(counts[1:], -1), None, False),
    }
    for name, (proposing, families, is_open) in cases.items():
        # The same again; finer, further and with a spike; and two kinds with negative values.
        others = [proposing, np.append(3 * bell[:150] + 1e3, [0.5] * 50), counts - 1, -bell]
        outcomes = []
        known: dict[str, Any] = {}
        for selecting in others:
            run = _with_parts(proposing, selecting, families, known)
            cuts = [axis.cuts.tolist() for axis in run.problem.cells.axes]
            outcomes.append([*map(repr, run.problem.line.members), cuts])
            _require_report(run, halved if is_open else DELTA)
        is_blind = outcomes[0] == outcomes[1] and outcomes[2] == outcomes[3]
        detail = "two sets, by the sign" if is_open else "one set"
        holds(record, name, is_blind and (outcomes[0] != outcomes[2]) == is_open, detail)


@claim(
    "fit.report",
    "tested",
    "fit returns the proposal of smallest Ŵ on the selecting part, with the factor, ε and lower "
    "bound that best-first has for that part's size and for all proposals.",
    control("fit is asked for twice the δ", delta=2 * DELTA),
)
def _report(record: Record, delta: float = DELTA) -> None:
    bounded = 0
    for values, counts, families in _inputs():
        options = {"counts": counts, "families": families, "delta": delta, "rng": record.rng()}
        run = _watched(values, proposals.propose, **options)
        first = run.proposing.values
        is_open = families is None and first[0] >= 0 and not (first % 1).any()
        _require_report(run, DELTA / 2 if is_open else DELTA)
        bounded += run.result.opt_lower_bound > 0
    holds(record, "Against all semi-distances", bounded >= 2, f"{bounded} lower bounds are above 0")
