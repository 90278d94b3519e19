"""``hyposel select``."""

import json
import math
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

import numpy as np

from hyposel_ref.algorithms.best_first import Search
from hyposel_ref.api import as_generator, check_opt_bound, checked_delta, checked_factor
from hyposel_ref.candidates.real_line.line import LineProblem
from hyposel_ref.cli import outputs, report
from hyposel_ref.cli.cluster import connected
from hyposel_ref.cli.inputs import read_inputs
from hyposel_ref.cli.run import Run
from hyposel_ref.cli.terminal import notice, progress
from hyposel_ref.errors import InputError
from hyposel_ref.methods.quantile_law import QuantileLaw
from hyposel_ref.methods.table import find_method
from hyposel_ref.numeric import shortest
from hyposel_ref.oracles.base import PAIRS, Oracle
from hyposel_ref.progress import LISTENER
from hyposel_ref.samples import Sample, as_written
from hyposel_ref.solve import require_within_reach, solve
from hyposel_ref.words import counted

# Fewer distinct values than this share of all suggest rounding.
REPEATED = 0.8
RANKED = 5
# Each place in the ranking costs another search, which is not worth it past this many candidates.
MAX_RANKED_CANDIDATES = 10_000
# So many draws describe an output that has no CDF.
DRAWS = 200_000
# Seconds between two lines of progress, where standard error is no terminal.
LOG_INTERVAL = 5


def run(options: Namespace) -> int:
    with connected(options.scheduler):
        return _select(options)


def _select(options: Namespace) -> int:
    method, delta = find_method(options.method), checked_delta(options.delta)
    check_opt_bound(method, options.opt_bound)
    factor, rng = checked_factor(method, options.factor), as_generator(options.seed)
    outputs.check_destinations(options)
    if options.certificate and not method.certifies:
        raise InputError(
            f"only best-first and first-proof give a certificate, and {method.name} does not"
        )
    with progress(LOG_INTERVAL):
        inputs = read_inputs(options)
        n, names = inputs.candidates.n, inputs.candidates.names
        require_within_reach(method, n)
        problem = inputs.candidates.observe(inputs.sample, rng)
        with _advising(n) if method.name == "best-first" else nullcontext():
            selection = solve(
                inputs.candidates, problem, method, delta, options.opt_bound, rng, factor
            )
        # Whoever asks for first-proof does not want to wait for an exact ranking either.
        budget = _long_search(n) if method.name == "first-proof" else math.inf
        ranking = rank(problem.oracle, budget) if 1 < n <= MAX_RANKED_CANDIDATES else []
        is_unnamed = isinstance(selection.distribution, QuantileLaw)
        draws = selection.distribution._sketch(DRAWS, rng) if is_unnamed else None
    if isinstance(problem, LineProblem):
        inputs.readings["samples"].unknown = _mention_mismatches(problem, inputs.sample)
    if options.json:
        chosen = selection.distribution
        fields = report.as_json(selection, chosen.tolist() if inputs.outcomes else repr(chosen))
        fields |= {} if draws is None else {"percentiles": report.percentiles(draws)}
        fields["ranking"] = [
            {"index": i, "name": names and names[i], "max_semi_distance": w} for i, w in ranking
        ]
        text = json.dumps(fields | {"read": report.readings_as_json(inputs.readings)})
    else:
        bound = options.opt_bound if method.needs_opt_bound else None
        lines = report.choice_lines(selection, names, draws)
        lines += report.closeness_lines(selection)
        lines += report.guarantee_lines(selection, n, bound)
        if ranking:
            rows = [(report.name_of(i, names), w) for i, w in ranking]
            lines += ["", *report.ranking_lines(rows, "candidate")]
        lines += ["", *report.reading_lines(inputs.readings), report.method_line(selection, n)]
        text = "\n".join(lines)
    leaders = [i for i, _ in ranking]
    outputs.write(options, Run(inputs, problem, selection, leaders, draws=draws), text)
    return 0


def _long_search(n: int) -> int:
    """Return the number of pairs from which a search counts as long."""
    return max(100 * n, 10**6)


@contextmanager
def _advising(n: int) -> Iterator[None]:
    """Name the way out, once, when the exact search proves long."""
    show, due = LISTENER.get(), float(_long_search(n))

    def listen(what: str, done: int, total: int | None) -> None:
        nonlocal due
        if what == PAIRS and done > due:
            due = math.inf
            notice(
                f"best-first has evaluated {done:,} pairs, and may need about all "
                f"{math.comb(n, 2):,}, as when no candidate stands out; --method first-proof has "
                "the same guarantee, and stops as soon as that is proved"
            )
        if show:
            show(what, done, total)

    token = LISTENER.set(listen)
    try:
        yield
    finally:
        LISTENER.reset(token)


def _mention_mismatches(problem: LineProblem, sample: Sample) -> int:
    """Point out samples that look rounded, or that no candidate can give; count the latter."""
    cells = problem.cells.locate(as_written(sample).values)
    if (unknown := cells == problem.cells.size).any():
        count = counted(int(sample.counts[unknown].sum()), "observation")
        example = sample.values[unknown][0]
        notice(
            f"{count} with an outcome that no candidate knows, such as {shortest(example)}; kept"
        )
    if None in problem.cells.spans:
        span = problem.cells.spans[None][1]
        counts = sample.counts[(span.start <= cells) & (cells < span.stop)]
        if len(counts) < REPEATED * counts.sum():
            notice(
                "many values repeat, which no continuous candidate can explain; if they are "
                "rounded, say so, as in rounded(norm(0, 1), 0.1), or use hyposel fit"
            )
    return int(sample.counts[unknown].sum())


def rank(oracle: Oracle, budget: float = math.inf) -> list[tuple[int, float]]:
    """Return the few candidates of smallest Ŵ, with their Ŵ, until one takes over so many pairs."""
    ranking: list[tuple[int, float]] = []
    rest = np.arange(oracle.n)
    while rest.size and len(ranking) < RANKED:
        found = Search(oracle, rest)
        if not found.run(budget):
            break
        ranking.append((found.winner, float(found.best)))
        rest = rest[rest != found.winner]
    return ranking
