"""Draw the data, the choice and the runners-up, and mark the set where the choice fits worst."""

from typing import Any

import numpy as np

from hyposel_ref.candidates.real_line.line import LineProblem
from hyposel_ref.candidates.tables.table import TableProblem
from hyposel_ref.cli.chart import MAX_WORDS, Chart, bar_edges, figure_of, shares_between, strips_of
from hyposel_ref.cli.pictures import save_figure
from hyposel_ref.cli.report import name_of
from hyposel_ref.cli.run import Run
from hyposel_ref.cli.terminal import printable
from hyposel_ref.numeric import Array
from hyposel_ref.samples import tally
from hyposel_ref.words import percent

RUNNERS_UP = 3


def draw(run: Run, path: str) -> None:
    problem: Any = run.problem
    selection, names = run.selection, run.inputs.candidates.names
    others = [i for i in run.leaders if i != selection.index][:RUNNERS_UP]
    row = _row(run, problem)
    target = problem.table.frequencies(problem.sample)
    worst = _worst_set(run, problem, row, target)
    if isinstance(problem, LineProblem):
        chart = _on_the_line(run, problem, others, worst)
    else:
        chart = _on_outcomes(run, [row, *map(problem.table.member, others)], target, worst)
    chosen = (
        "the choice" if selection.index is None else f"choice: {name_of(selection.index, names)}"
    )
    labels = [chosen, *(name_of(i, names) for i in others)]
    given, seen = percent(float(row[worst].sum())), percent(float(target[worst].sum()))
    mark = f"worst set: the choice gives it {given}, the data {seen}"
    save_figure(figure_of(run, chart, labels, mark), path)


def _row(run: Run, problem: TableProblem) -> Array:
    """Return the output's mass of each column."""
    if run.selection.index is not None:
        return np.asarray(problem.table.member(run.selection.index))
    if isinstance(problem, LineProblem) and run.draws is not None:
        size = problem.cells.size
        return np.bincount(problem.cells.locate(run.draws), minlength=size)[:size] / len(run.draws)
    weights = run.selection.weights
    return np.asarray(
        run.selection.distribution if weights is None else problem.table.mixture(weights)
    )


def _worst_set(run: Run, problem: TableProblem, row: Array, target: Array) -> Array:
    """Return the Scheffé set, against a witness or a leader, on which the output errs most."""
    rivals = list(run.leaders)
    if run.selection.index is not None:
        incoming = problem.oracle.pairs(np.arange(problem.n), run.selection.index)[0]
        rivals = [int(incoming.argmax())]
    sets = [
        compare(row, problem.table.member(k))
        for k in rivals or [0]
        for compare in (np.greater, np.less)
    ]
    errors = [abs((row - target)[inside].sum()) for inside in sets]
    # The two sides of a pair often have the same error; the lighter one says more.
    worst = [
        inside for inside, error in zip(sets, errors, strict=True) if error >= max(errors) - 1e-9
    ]
    return np.asarray(min(worst, key=lambda inside: row[inside].sum()))


def _on_the_line(run: Run, problem: LineProblem, others: list[int], worst: Array) -> Chart:
    sample = run.inputs.sample
    lattices = filter(None, problem.cells.spans)
    lattice = next((g for g in lattices if g.holds(sample.values).mean() > 0.5), None)
    edges = bar_edges(sample, lattice.step, lattice.offset) if lattice else bar_edges(sample, None)
    points = strips_of(edges)
    points = lattice.nearest(points) if lattice else points
    if run.draws is None:
        below = run.selection.distribution.cdf(edges)
    else:
        below = np.searchsorted(np.sort(run.draws), edges, side="right") / len(run.draws)
    return Chart(
        edges,
        shares_between(sample, edges),
        [np.diff(cdf) for cdf in (below, *(problem.line.member(i).cdf(edges) for i in others))],
        np.append(worst, False)[problem.cells.locate(points)],
    )


def _on_outcomes(run: Run, rows: list[Array], target: Array, worst: Array) -> Chart:
    outcomes: Any = run.inputs.outcomes
    if outcomes.numbers is None or outcomes.collide:
        # Words have no order, so of many the likeliest are shown.
        shown = np.sort(np.argsort(-np.maximum(target, rows[0]), kind="stable")[:MAX_WORDS])
        words = [printable(str(outcomes.labels[x]))[:24] for x in shown]
        curves = [row[shown] for row in rows]
        return Chart(np.arange(len(shown) + 1) - 0.5, target[shown], curves, worst[shown], words)
    order = np.argsort(outcomes.numbers)
    numbers = outcomes.numbers[order].astype(float)
    seen = run.inputs.sample.recounted(
        run.inputs.sample.counts * (run.inputs.sample.values < len(order))
    )
    step = float(np.median(np.diff(numbers))) if len(numbers) > 1 else 1
    edges = bar_edges(
        tally(outcomes.numbers[seen.values], seen.counts), step, numbers[0] / step % 1
    )
    data, *curves = (np.histogram(numbers, edges, weights=row[order])[0] for row in (target, *rows))
    nearest = np.searchsorted((numbers[1:] + numbers[:-1]) / 2, strips_of(edges))
    close = np.abs(numbers[nearest] - strips_of(edges)) <= step / 2
    return Chart(edges, data, curves, worst[order][nearest] & close)
