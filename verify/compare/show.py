"""The comparison as JSON, as a table and as a plot."""

import math
from statistics import fmean

import numpy as np

from hyposel_ref.cli.pictures import new_figure, save_figure
from verify.compare.runs import HARD, INSTANCES, LIKELIHOOD, TIMED, Row
from verify.protocol.messages import Json

HEADINGS = [
    "method",
    "factor",
    "worst ratio",
    "mean",
    "mean on hard",
    "failures",
    "queries",
    "time",
]


def _mean(values: list[float]) -> float | None:
    return fmean(values) if values else None


def summary(row: Row, unit: float) -> Json:
    """Return a row's figures, with its time over ``unit`` seconds. What was not run is None."""
    trials = [run.trial for runs in row.runs.values() for run in runs]
    factors = [trial.factor for trial in trials if not trial.refused and row.method != LIKELIHOOD]
    return {
        "method": row.method,
        "program": row.is_program,
        "runs": len(trials),
        "factor": max(factors, default=None),
        "worst_ratio": max(row.ratios(), default=None),
        "mean_ratio": _mean(row.ratios()),
        "mean_ratio_on_hard": _mean(row.ratios(HARD)),
        "failures": sum(bool(trial.violation) for trial in trials),
        "telling": sum(trial.discriminating for trial in trials),
        "queries": _mean([r.queries for r in row.runs.get(TIMED, []) if r.queries is not None]),
        "time": None if math.isnan(row.seconds) else row.seconds / unit,
        "notes": row.notes,
    }


def table(rows: list[Row], unit: float) -> list[str]:
    """Return the lines of a Markdown table, with its columns aligned."""

    def cells(row: Row) -> list[str]:
        found = summary(row, unit)

        def shown(name: str, form: str) -> str:
            return "-" if found[name] is None else format(found[name], form)

        ratios = (
            shown(name, ".2f") for name in ("worst_ratio", "mean_ratio", "mean_ratio_on_hard")
        )
        failures = f"{found['failures']} of {found['telling']}"
        costs = shown("queries", ",.0f"), shown("time", ",.2f")
        return [row.label, shown("factor", ".3g"), *ratios, failures, *costs]

    grid = [HEADINGS, ["---"] * len(HEADINGS), *map(cells, rows)]
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    return ["| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in grid]


def plot(rows: list[Row], unit: float, path: str) -> None:
    figure = new_figure(10, 1.5 + len(rows) / 4)
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    places = np.arange(len(rows))
    for place, (kind, marker) in enumerate(zip(INSTANCES, "osD^v", strict=True)):
        means = [_mean(row.ratios(kind)) or math.nan for row in rows]
        left.plot(means, places + 0.12 * (place - 2), marker, ms=5, label=kind)
    ticks = [1, 2, 3, 5, 9, 20, 50]
    left.set(xscale="log", xlabel="mean distance from P, over OPT", ylim=(len(places) - 0.5, -0.5))
    left.set_xticks(ticks, list(map(str, ticks)))
    left.set_yticks(places, [row.label for row in rows])
    shades = ["0.15" if row.is_program else "0.6" for row in rows]
    right.barh(places, [row.seconds / unit for row in rows], color=shades)
    right.set(xscale="log", xlabel="time on the Gaussian grid, over best-first's")
    left.grid(color="0.9")
    figure.legend(loc="outside upper center", ncols=5, frameon=False)
    save_figure(figure, path)
