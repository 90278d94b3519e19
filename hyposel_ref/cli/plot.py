"""Draw the data, the choice and the runners-up, and mark the set where the choice fits worst."""

import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyposel_ref.candidates.real_line.line import LineProblem
from hyposel_ref.candidates.tables.table import TableProblem
from hyposel_ref.cli.pictures import new_figure, save_figure
from hyposel_ref.cli.report import name_of
from hyposel_ref.cli.run import Run
from hyposel_ref.cli.terminal import printable
from hyposel_ref.fitting.features import quantiles, spread_of
from hyposel_ref.numeric import Array
from hyposel_ref.samples import Sample, tally
from hyposel_ref.words import counted

RUNNERS_UP = 3
MAX_BARS = 60
MAX_WORDS = 30
COLOURS = ["#0b5cad", "#e69f00", "#009e73", "#cc79a7"]
LINES = ["-", "--", "-.", ":"]


@dataclass(frozen=True)
class Chart:
    """Bars between ``edges``. ``curves`` are the leaders' shares; ``marked`` is on a finer grid."""

    edges: Array
    data: Array
    curves: list[Array]
    marked: Array
    words: list[str] | None = None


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
    data = "the data held out" if run.proposing else "the data"
    mark = (
        f"worst set: the choice gives it {row[worst].sum():.1%}, {data} {target[worst].sum():.1%}"
    )
    save_figure(_figure(run, chart, labels, mark), path)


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


def _edges(sample: Sample, step: float | None, offset: float = 0) -> Array:
    """Cover the data but for gross outliers. On a grid, each bar holds equally many points."""
    low, lower, upper, high = quantiles(sample, [0.0005, 0.25, 0.75, 0.9995])
    spread = max(spread_of(sample), step or 0) or abs(low) or 1
    near = sample.values[
        (sample.values >= max(low, lower - 3 * spread))
        & (sample.values <= min(high, upper + 4 * spread))
    ]
    low, high = float(near[0]), float(near[-1])
    bars = int(np.clip(1.5 * np.sqrt(sample.total), 10, MAX_BARS))
    if step is None:
        margin = (high - low or spread) / 20
        return np.linspace(low - margin, high + margin, bars + 1)
    first, last = np.floor(low / step - offset), np.ceil(high / step - offset)
    width = 1 if last - first < 20 else np.ceil((last - first + 1) / bars)
    return (np.arange(first - width, last + 2 * width + 0.5, width) - 0.5 + offset) * step


def _fine(edges: Array) -> Array:
    """Return the middles of equal strips, a whole number of them to a bar."""
    strips = np.linspace(edges[0], edges[-1], 16 * (len(edges) - 1) + 1)
    return np.asarray((strips[1:] + strips[:-1]) / 2)


def _on_the_line(run: Run, problem: LineProblem, others: list[int], worst: Array) -> Chart:
    sample = run.inputs.sample
    lattices = filter(None, problem.cells.spans)
    lattice = next((g for g in lattices if g.holds(sample.values).mean() > 0.5), None)
    edges = _edges(sample, lattice.step, lattice.offset) if lattice else _edges(sample, None)
    points = _fine(edges)
    points = lattice.nearest(points) if lattice else points
    if run.draws is None:
        below = run.selection.distribution.cdf(edges)
    else:
        below = np.searchsorted(np.sort(run.draws), edges, side="right") / len(run.draws)
    return Chart(
        edges,
        # As in a difference of CDFs, a bar holds its right edge.
        np.histogram(sample.values, np.nextafter(edges, np.inf), weights=sample.counts)[0]
        / sample.total,
        [np.diff(cdf) for cdf in (below, *(problem.line.member(i).cdf(edges) for i in others))],
        np.append(worst, False)[problem.cells.locate(points)],
    )


def _on_outcomes(run: Run, rows: list[Array], target: Array, worst: Array) -> Chart:
    outcomes: Any = run.inputs.outcomes
    if outcomes.numbers is None:
        # Words have no order, so of many the likeliest are shown.
        shown = np.sort(np.argsort(-np.maximum(target, rows[0]), kind="stable")[:MAX_WORDS])
        words = [printable(outcomes.labels[x])[:24] for x in shown]
        curves = [row[shown] for row in rows]
        return Chart(np.arange(len(shown) + 1) - 0.5, target[shown], curves, worst[shown], words)
    order = np.argsort(outcomes.numbers)
    numbers = outcomes.numbers[order].astype(float)
    seen = run.inputs.sample.recounted(
        run.inputs.sample.counts * (run.inputs.sample.values < len(order))
    )
    step = float(np.median(np.diff(numbers))) if len(numbers) > 1 else 1
    edges = _edges(tally(outcomes.numbers[seen.values], seen.counts), step, numbers[0] / step % 1)
    data, *curves = (np.histogram(numbers, edges, weights=row[order])[0] for row in (target, *rows))
    nearest = np.searchsorted((numbers[1:] + numbers[:-1]) / 2, _fine(edges))
    close = np.abs(numbers[nearest] - _fine(edges)) <= step / 2
    return Chart(edges, data, curves, worst[order][nearest] & close)


def _figure(run: Run, chart: Chart, labels: list[str], mark: str) -> Any:
    figure = new_figure(8, 5.6)
    axes = figure.subplots()
    middles = (chart.edges[1:] + chart.edges[:-1]) / 2
    handles = [axes.bar(middles, chart.data, 0.92 * np.diff(chart.edges), color="0.75")]
    for place, curve in enumerate(chart.curves):
        style = {"color": COLOURS[place], "lw": 1.2 if place else 2.4, "zorder": 5 - place}
        marker = "os^v"[place] if len(middles) <= MAX_WORDS else ""
        handles += axes.plot(
            middles, curve, ls="" if chart.words else LINES[place], marker=marker, ms=5, **style
        )
    total = run.inputs.sample.total
    hidden = round(total * (1 - chart.data.sum()))
    labels = [
        f"data: {counted(total, 'sample')}" + f", {hidden:,} outside the picture" * (hidden > 0),
        *labels,
    ]
    if chart.marked.any():
        strips = np.linspace(chart.edges[0], chart.edges[-1], len(chart.marked) + 1)
        runs = np.flatnonzero(np.diff(chart.marked, prepend=False, append=False)).reshape(-1, 2)
        spans = [
            axes.axvspan(*strips[ends], color="#d55e00", alpha=0.13, lw=0, zorder=0)
            for ends in runs
        ]
        handles, labels = [*handles, spans[0]], [*labels, mark]
    if chart.words:
        axes.set_xticks(middles, chart.words, rotation=45, ha="right", parse_math=False)
    reading = run.inputs.readings["samples"]
    column = reading.column if reading.header and reading.column else "value"
    axes.set_xlabel(printable(column)[:80], parse_math=False)
    axes.set(
        ylabel="share of the probability in each bar", xlim=chart.edges[[0, -1]], ylim=(0, None)
    )
    axes.spines[["top", "right"]].set_visible(False)
    # An underscore first would hide a label.
    labels = [" " + textwrap.fill(label[:180], 90) for label in labels]
    legend = figure.legend(handles, labels, loc="outside lower left", frameon=False, fontsize=9)
    for text in legend.get_texts():
        text.set_parse_math(False)
    return figure
