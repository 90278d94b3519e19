"""The steps by which an instance is shrunk."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.shrink import without

# Of each kind of step, so that one kind does not use up all tries.
MOST_DROPS = 18


def smaller_shapes(shape: Shape) -> Iterator[Shape]:
    """Yield it with fewer candidates, fewer points or rounder masses."""
    cells, widths = shape.cells / shape.cells.sum(axis=1, keepdims=True), shape.widths
    if widths.max() > 1:
        yield replace(shape, widths=np.ones_like(widths))
        yield replace(shape, widths=(widths + 1) // 2)
    for rows in islice(without(range(shape.n)), MOST_DROPS):
        if len(rows) > 1:
            yield replace(shape, cells=cells[[*rows, shape.n]])
    for x in range(len(widths) - 1 if len(widths) > 2 else 0)[:MOST_DROPS]:
        merged = np.add.reduceat(cells, np.delete(np.arange(len(widths)), x + 1), axis=1)
        yield replace(shape, cells=merged, widths=np.delete(widths, x + 1))
    for x in np.flatnonzero(widths > 1)[:MOST_DROPS]:
        yield replace(shape, widths=np.where(np.arange(len(widths)) == x, widths // 2, widths))
    for grain in (16, 64, 256, 4096):
        rounded = np.diff(np.round(cells.cumsum(axis=1) * grain), prepend=0) / grain
        if (rounded == cells).all():
            break
        yield replace(shape, cells=rounded)
