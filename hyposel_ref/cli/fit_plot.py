"""Draw the data and the law from ``fit``, and mark the range on which it errs most."""

import numpy as np

from hyposel_ref.classes import Classes
from hyposel_ref.cli.chart import Chart, bar_edges, figure_of, shares_between
from hyposel_ref.cli.pictures import save_figure
from hyposel_ref.cli.run import Run
from hyposel_ref.fitting.held_out import class_table
from hyposel_ref.numeric import Array, shortest
from hyposel_ref.words import percent

RUNNERS_UP = 2


def draw(run: Run, path: str) -> None:
    assert run.fitting
    data, grid = run.fitting.parts.whole, run.fitting.parts.grid
    families = list(run.fitting.final.laws)[: 1 + RUNNERS_UP]
    laws, words = [run.fitting.final.laws[family] for family in families], None
    if isinstance(data, Classes):
        edges, shares = np.arange(len(data.edges)) - 0.5, data.counts / data.total
        curves = list(class_table(laws, data.edges).masses[:, 1:-1])
        words = list(map(_label, data.edges, data.edges[1:]))
    else:
        edges = bar_edges(data, grid.step, grid.lattice.offset) if grid else bar_edges(data, None)
        shares, curves = shares_between(data, edges), [np.diff(law.cdf(edges)) for law in laws]
    worst = _worst_range(shares - curves[0])
    given, seen = curves[0][worst].sum(), shares[worst].sum()
    mark = f"worst range: the choice gives it {percent(given)}, the data {percent(seen)}"
    labels = [f"choice: {laws[0]!r}", *(f"the fitted {family}" for family in families[1:])]
    save_figure(figure_of(run, Chart(edges, shares, curves, worst, words), labels, mark), path)


def _label(low: float, high: float) -> str:
    if np.isinf(high):
        return f"over {shortest(low)}"
    return f"up to {shortest(high)}" if np.isinf(low) else f"{shortest(low)} to {shortest(high)}"


def _worst_range(excess: Array) -> Array:
    """Mark the run of bars whose errors add up to most."""
    totals, bars = np.append(0, np.cumsum(excess)), np.arange(len(excess))
    first, last = sorted((totals.argmin(), totals.argmax()))
    return np.asarray((first <= bars) & (bars < last))
