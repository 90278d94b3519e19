"""Sentences for the user on the data, and on where the fit needs caution."""

import math
from typing import Any

import numpy as np

from hyposel_ref.candidates.mixed import parts_of
from hyposel_ref.candidates.real_line.named import NOISE, Lattice, Point, Rounded, Scaled
from hyposel_ref.classes import Classes
from hyposel_ref.fitting.held_out import HeldOut
from hyposel_ref.fitting.histogram import Histogram
from hyposel_ref.fitting.proposals import Proposals
from hyposel_ref.numeric import Array, shortest
from hyposel_ref.samples import Sample
from hyposel_ref.words import counted, percent


def on_the_bounds(parts: HeldOut) -> list[str]:
    """Say where the bounds are not about the values as they were recorded."""
    if isinstance(parts.whole, Classes):
        return ["The data are grouped, so all bounds speak of whole classes only."]
    grid = parts.grid
    if not grid or grid.tolerance <= NOISE:
        return []
    values = parts.observed.values[grid.holds(parts.observed.values)]
    miss = np.abs(grid.lattice.nearest(values) - values).max()
    return [
        f"The values lie within {miss:.2g} of a grid of step {grid.step:.6g}, "
        "and all bounds take them as its points."
    ]


def on_the_data(final: Proposals, parts: HeldOut) -> list[str]:
    """Say how the data were understood."""
    if isinstance(parts.whole, Classes):
        return list(parts.whole.notes)
    if len(parts.whole.values) == 1:
        return [f"All {parts.whole.total:,} values are {shortest(parts.whole.values[0])}."]
    found = final.found.get(final.choice)
    return _on_repeats(found.data) if found else []


def _on_repeats(data: Histogram) -> list[str]:
    """Name repeats that neither a step nor a spike explains."""
    assert data.core
    core, grid = data.core, data.grid
    if grid and not grid.offset and len(core.values) > 50:
        coarse = Lattice(10.0 ** math.ceil(math.log10(8 * grid.step))).holds(core.values)
        others = core.counts * ~np.isin(core.values, list(data.spikes))
        if (share := coarse @ others / others.sum()) > 0.4:
            return [
                f"{percent(share, 0)} of the values are rounded more coarsely than others. No candidate "
                "is, so OPT is large, though the choice may follow their shape well."
            ]
    repeats = 1 - len(core.values) / core.total
    if grid or repeats < 0.2:
        return []
    return [
        f"{percent(repeats, 0)} of the values are repeats that lie on no regular grid, "
        "which no continuous family can explain."
    ]


def on_the_fit(final: Proposals, parts: HeldOut) -> list[str]:
    """Name the values that the choice leaves out, and parameters at the ends of their ranges."""
    law, found = final.law, final.found.get(final.choice)
    if isinstance(parts.whole, Classes):
        cautions = _on_classes(law, parts.whole)
    else:
        cautions = _on_values(law, parts, found.data.outliers if found else None)
    if parts.problem.n == 1 and len(parts.observed.values) > 1:
        cautions.append("Only one candidate was proposed, so the guarantee says nothing.")
    for name, end in found.at_an_end() if found else []:
        cautions.append(
            f"The parameter {name} is at {end:g}, the end of the range that was searched, "
            f"so {final.choice} may be the wrong family."
        )
    return cautions


def _on_values(law: Any, parts: HeldOut, outliers: Sample | None) -> list[str]:
    sample = parts.whole
    assert isinstance(sample, Sample)
    points = [part.mean() for _, part in parts_of(law) if isinstance(part, Point)]
    low, high = support_of(law)
    is_listed = np.isin(sample.values, points)
    is_outside = ((sample.values < low) | (sample.values > high)) & ~is_listed
    is_off_grid = ~parts.grid.holds(sample.values) & ~is_listed if parts.grid else is_listed & False
    is_outlier = np.isin(sample.values, outliers.values if outliers else [])
    step = parts.grid.step if parts.grid else 0
    ends = f", {low:.6g} to {high:.6g}" * (low <= high)
    kinds = {
        f"off the grid of step {step:.6g}, and outside the choice's support": is_off_grid,
        f"outside the choice's support{ends}": is_outside & ~is_off_grid,
        "so far from the rest that the estimate leaves it out": is_outlier & ~is_outside,
    }
    return [_some(sample, marked, text) for text, marked in kinds.items() if marked.any()]


def _some(sample: Sample, marked: Array, text: str) -> str:
    count, example = int(sample.counts[marked].sum()), shortest(sample.values[marked][0])
    if count == 1:
        return f"The value {example} lies {text}."
    several = f"{counted(count, 'value')} ({count / sample.total:.1%}), such as {example}"
    return f"{several}, lie {text.replace(' it ', ' them ')}."


def _on_classes(law: Any, data: Classes) -> list[str]:
    low, high = support_of(law)
    count = int(data.counts[(data.edges[1:] < low) | (data.edges[:-1] >= high)].sum())
    text = f"The classes of {counted(count, 'value')} lie outside the choice's support"
    return [f"{text}, {low:.6g} to {high:.6g}."] * bool(count)


def support_of(law: Any) -> tuple[float, float]:
    """Return the lowest and the highest value of a law, apart from its point masses."""
    ends = [_ends(part) for _, part in parts_of(law) if not isinstance(part, Point)]
    return min((low for low, _ in ends), default=math.inf), max(
        (high for _, high in ends), default=-math.inf
    )


def _ends(law: Any) -> tuple[float, float]:
    if isinstance(law, Rounded):
        # An end halfway between two points gives the outer one no mass.
        inward = np.add(law.unrounded.support(), np.array([1, -1]) * 1e-9 * law.step)
        return tuple(law.lattice.nearest(inward).tolist())
    if isinstance(law, Scaled):
        return tuple(law.lattice.value(np.add(law.counted.support(), law.start)).tolist())
    low, high = law.support()
    return float(low), float(high)
