"""Bars for the data, lines for some laws, and below them what the first law misses."""

import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyposel_ref.cli.pictures import new_figure
from hyposel_ref.cli.run import Run
from hyposel_ref.cli.terminal import printable
from hyposel_ref.fitting.summaries import quantiles, spread_of
from hyposel_ref.numeric import Array
from hyposel_ref.samples import Sample
from hyposel_ref.words import counted

MAX_BARS = 60
MAX_WORDS = 30
COLOURS = ["#0b5cad", "#e69f00", "#009e73", "#cc79a7"]
MISFIT = "#d55e00"
LINES = ["-", "--", "-.", ":"]


@dataclass(frozen=True)
class Chart:
    """Bars between ``edges``. ``curves`` are the leaders' shares; ``marked`` is on a finer grid."""

    edges: Array
    data: Array
    curves: list[Array]
    marked: Array
    words: list[str] | None = None


def bar_edges(sample: Sample, step: float | None, offset: float = 0) -> Array:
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


def strips_of(edges: Array) -> Array:
    """Return the middles of equal strips, a whole number of them to a bar."""
    strips = np.linspace(edges[0], edges[-1], 16 * (len(edges) - 1) + 1)
    return np.asarray((strips[1:] + strips[:-1]) / 2)


def shares_between(sample: Sample, edges: Array) -> Array:
    """As in a difference of CDFs, a bar holds its right edge."""
    counts = np.histogram(sample.values, np.nextafter(edges, np.inf), weights=sample.counts)[0]
    return np.asarray(counts / sample.total)


def figure_of(run: Run, chart: Chart, labels: list[str], mark: str) -> Any:
    figure = new_figure(8, 6.4)
    axes, lower = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    middles = (chart.edges[1:] + chart.edges[:-1]) / 2
    handles = [axes.bar(middles, chart.data, 0.92 * np.diff(chart.edges), color="0.75")]
    for place, curve in enumerate(chart.curves):
        style = {"color": COLOURS[place], "lw": 1.2 if place else 2.4, "zorder": 5 - place}
        marker = "os^v"[place] if len(middles) <= MAX_WORDS else ""
        handles += axes.plot(
            middles, curve, ls="" if chart.words else LINES[place], marker=marker, ms=5, **style
        )
    total, chosen = run.inputs.sample.total, chart.curves[0].clip(0, 1)
    lower.bar(middles, chart.data - chosen, 0.92 * np.diff(chart.edges), color=MISFIT)
    noise = np.repeat(2 * np.sqrt(chosen * (1 - chosen) / total), 2)
    band = lower.fill_between(
        np.repeat(chart.edges, 2)[1:-1], -noise, noise, color="0.85", zorder=0
    )
    lower.set_ylabel("data − choice")
    hidden = round(total * (1 - chart.data.sum()))
    labels = [
        f"data: {counted(total, 'sample')}" + f", {hidden:,} outside the picture" * (hidden > 0),
        *labels,
    ]
    if chart.marked.any():
        strips = np.linspace(chart.edges[0], chart.edges[-1], len(chart.marked) + 1)
        runs = np.flatnonzero(np.diff(chart.marked, prepend=False, append=False)).reshape(-1, 2)
        spans = [
            panel.axvspan(*strips[ends], color=MISFIT, alpha=0.13, lw=0, zorder=0)
            for ends in runs
            for panel in (axes, lower)
        ]
        handles, labels = [*handles, spans[0]], [*labels, mark]
    handles, labels = (
        [*handles, band],
        [*labels, "two standard errors of a bar, if the choice were true"],
    )
    if chart.words:
        lower.set_xticks(middles, chart.words, rotation=45, ha="right", parse_math=False)
    reading = run.inputs.readings["samples"]
    column = reading.column if reading.header and reading.column else "value"
    lower.set_xlabel(printable(column)[:80], parse_math=False)
    axes.set(
        ylabel="share of the probability in each bar", xlim=chart.edges[[0, -1]], ylim=(0, None)
    )
    for panel in (axes, lower):
        panel.spines[["top", "right"]].set_visible(False)
    # An underscore first would hide a label.
    labels = [" " + textwrap.fill(label[:180], 90) for label in labels]
    legend = figure.legend(handles, labels, loc="outside lower left", frameon=False, fontsize=9)
    for text in legend.get_texts():
        text.set_parse_math(False)
    return figure
