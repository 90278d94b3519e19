"""A worst case as JSON, as files that ``hyposel select`` reads, and as a picture."""

import math
import shlex
from pathlib import Path
from typing import Any

import numpy as np

from hyposel_ref.atomic import write_atomically
from hyposel_ref.cli.pictures import new_figure, save_figure
from hyposel_ref.distances import total_variation
from hyposel_ref.numeric import shortest
from verify.worst_case.result import WorstCase, rounded

# The saved samples are the truth times this, rounded. Worst cases lie near ties, so they take many.
SAMPLES = 10**15


def as_json(result: WorstCase) -> dict[str, Any]:
    """Return every field. Fractions and infinity are strings, such as "7/3" and "inf"."""
    return {
        "n": result.n,
        "lower": str(result.lower),
        "upper": str(result.upper),
        "exact": result.exact,
        "stopped": result.stopped,
        "unrounded": result.unrounded,
        "paths": result.paths,
        "candidates": [[*map(str, row)] for row in result.candidates],
        "truth": [*map(str, result.truth)],
        "weights": [*map(str, result.weights)],
    }


def save(result: WorstCase, folder: Path) -> str:
    """Write the candidates, and counts in proportion to the truth. Return a command that reads them."""
    candidates, samples = folder / "candidates.csv", folder / "samples.csv"
    columns = [[shortest(float(mass)) for mass in row] for row in result.candidates]
    counts = [str(round(mass * SAMPLES)) for mass in result.truth]
    folder.mkdir(exist_ok=True)
    write_atomically(candidates, _table([f"H{k}" for k in range(result.n)], columns))
    write_atomically(samples, _table(["count"], [counts]))
    files = "--candidates", str(candidates), "--samples", str(samples)
    return shlex.join(["hyposel", "select", *files, "--counts", "count"])


def _table(names: list[str], columns: list[list[str]]) -> str:
    rows = [[str(x), *cells] for x, cells in enumerate(zip(*columns, strict=True))]
    return "".join(",".join(row) + "\n" for row in [["outcome", *names], *rows])


def plot(result: WorstCase, path: str) -> None:
    """Draw each candidate against the truth, in a panel of its own."""
    figure = new_figure(8, 1 + 1.3 * result.n)
    panels = figure.subplots(result.n, sharex=True, sharey=True)
    distances = [total_variation(row, result.truth) for row in result.candidates]
    edges = np.arange(len(result.truth) + 1) - 0.5
    for k, (panel, weight) in enumerate(zip(panels, result.weights, strict=True)):
        is_best = distances[k] == min(distances)
        colour = "tab:green" if is_best else "tab:red" if weight else "tab:gray"
        panel.bar(edges[1:] - 0.5, np.array(result.candidates[k], float), color=colour, alpha=0.7)
        line = panel.stairs(
            np.array(result.truth, float), edges, color="black", label="the truth P"
        )
        notes = ["the nearest"] * is_best
        notes += ["chosen" if weight == 1 else f"weight {float(weight):.3g}"] * bool(weight)
        title = ", ".join([f"H{k}: distance {float(distances[k]):.4g} from P", *notes])
        panel.set_title(title, loc="left", fontsize="medium")
    panels[-1].set_xlabel("outcome")
    panels[-1].xaxis.get_major_locator().set_params(integer=True)
    figure.supylabel("mass", fontsize="medium")
    figure.legend(handles=[line], loc="outside lower right", frameon=False)
    figure.suptitle(f"The worst instance found: a ratio of {rounded(result.lower, math.floor)}")
    save_figure(figure, path)
