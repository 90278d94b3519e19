"""The instances, and one row of runs for each selector."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from hyposel_ref import select
from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.progress import LISTENER, announce
from verify.conformance.guarantee_tests import adversary
from verify.conformance.guarantee_tests.selector import Selector, Trial
from verify.conformance.guarantee_tests.serving import Counter, OverBudget
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.judge import Wrong
from verify.harness.workloads import dirichlet, gaussian_grid
from verify.protocol.messages import NoAnswer

SAMPLES, DELTA = 100_000, 0.05
MOST_QUERIES = 10**6
LIKELIHOOD, HARD, TIMED = "maximum likelihood", "hard", "Gaussian grid"


def _shape(table: Array, truth: Array) -> Shape:
    return Shape(np.vstack([table, truth]).astype(float), np.ones(len(truth), np.intp), SAMPLES)


def _hard(rng: Rng) -> Shape:
    instance = HardInstance(6, 2, 8)
    return _shape(instance.candidates(), instance.random_truth(int(rng.integers(6)), rng))


INSTANCES: dict[str, Callable[[Rng], Shape]] = {
    HARD: _hard,
    "chain": adversary.chain,
    "outlier": adversary.outlier,
    TIMED: lambda rng: _shape(*gaussian_grid(100, 60, rng)),
    "Dirichlet": lambda rng: _shape(*dirichlet(100, 8, rng)),
}


class Run(NamedTuple):
    trial: Trial
    seconds: float
    queries: int | None


@dataclass
class Row:
    """``notes`` say what was left out or went wrong."""

    method: str
    is_program: bool = False
    runs: dict[str, list[Run]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    errored: bool = False

    @property
    def label(self) -> str:
        return self.method + " (yours)" * self.is_program

    def ratios(self, *kinds: str) -> list[float]:
        """Return the outputs' distances over OPT, by default on all kinds of instance."""
        trials = (run.trial for kind in kinds or self.runs for run in self.runs.get(kind, []))
        return [trial.error / trial.shape.opt for trial in trials if not trial.refused]

    @property
    def seconds(self) -> float:
        times = [run.seconds for run in self.runs.get(TIMED, [])]
        return float(np.median(times)) if times else math.nan


def _cases(method: str, seeds: int) -> Iterator[tuple[str, Shape, Array, Rng]]:
    for place, (kind, draw) in enumerate(INSTANCES.items()):
        for seed in range(seeds):
            announce(f"runs of {method}", place * seeds + seed, len(INSTANCES) * seeds)
            rng = np.random.default_rng(seed)
            shape = draw(rng)
            yield kind, shape, rng.multinomial(SAMPLES, shape.truth), rng


def our_row(method: str, seeds: int) -> Row:
    row = Row(method)
    for kind, shape, counts, rng in _cases(method, seeds):
        token = LISTENER.set(None)  # The counts of pairs would drown those of runs.
        try:
            row.runs.setdefault(kind, []).append(_our_run(method, shape, counts, rng))
        finally:
            LISTENER.reset(token)
    return row


def _our_run(method: str, shape: Shape, counts: Array, rng: Rng) -> Run:
    table, own = shape.table, "best-first" if method == LIKELIHOOD else method
    start = time.perf_counter()
    found = select(
        table,
        range(len(counts)),
        delta=DELTA,
        counts=counts,
        method=own,
        opt_bound=shape.opt,
        rng=rng,
    )
    if method == LIKELIHOOD:  # It has no guarantee, so it is held to that of the default.
        start = time.perf_counter()
        likeliest = table[(np.log(table + 1e-300) @ counts).argmax()]
        found = replace(found, distribution=likeliest, queries=0)
    seconds, error = time.perf_counter() - start, shape.distance(found.distribution)
    trial = Trial(shape, {}, error, found.factor, found.epsilon)
    is_broken = trial.bound is not None and error > trial.bound
    return Run(replace(trial, violation="too far" * is_broken), seconds, found.queries)


def program_row(selector: Selector, seeds: int) -> Row:
    row, left_out = Row(selector.method, is_program=True), {}
    if selector.max_samples < SAMPLES:
        row.notes.append(
            f"it got {selector.max_samples:,} of the {SAMPLES:,} samples (max_samples)"
        )
    for kind, shape, counts, rng in _cases(selector.method, seeds):
        if shape.n > selector.max_candidates:
            left_out[kind] = shape.n
            continue
        try:
            row.runs.setdefault(kind, []).append(_program_run(selector, kind, shape, counts, rng))
        except (NoAnswer, Wrong) as error:
            row.notes.append(f"its runs stopped on {kind}, where {error}")
            row.errored = True
            break
    if left_out:
        row.notes.append(
            f"{' and '.join(left_out)} need max_candidates of {max(left_out.values())}, "
            "so its figures cover fewer instances than ours"
        )
    return row


def _program_run(selector: Selector, kind: str, shape: Shape, counts: Array, rng: Rng) -> Run:
    counts = rng.multivariate_hypergeometric(counts, selector.samples(SAMPLES))
    request = selector.request(shape, DELTA, rng, counts)
    trial = selector.judged(shape, request, selector.ask(request))
    seconds, queries = selector.seconds[-1], None
    if kind == TIMED and selector.declared.get("counted"):
        counter = Counter(shape.table, counts / counts.sum(), MOST_QUERIES)
        try:
            selector.ask(counter.request(request), counter.serve)
        except OverBudget:
            raise Wrong(f"it made over {MOST_QUERIES:,} queries") from None
        queries = counter.queries
    return Run(trial, seconds, queries)
