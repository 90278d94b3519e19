"""Candidates as the rows of a Dask array."""

import math
from typing import Any

import numpy as np
from dask.base import get_scheduler

from hyposel_ref.candidates.tables.masses import refuse_row, row_sums, wrong_rows
from hyposel_ref.candidates.tables.table import Table, rounding_error
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array
from hyposel_ref.oracles.base import Oracle
from hyposel_ref.oracles.distributed import Blocks, DaskOracle, compute


class DaskTable(Table):
    """On a cluster the blocks are kept by the workers. Elsewhere each round computes them again."""

    def __init__(self, array: Any, names: list[str] | None = None) -> None:
        if array.ndim != 2 or array.dtype.kind not in "biuf" or 0 in array.shape:
            raise InputError(f"candidates must be an n × d table of masses, not {array!r}")
        if math.isnan(array.size):
            raise InputError("the array's shape is unknown; call its compute_chunk_sizes first")
        array = array.map_blocks(_as_declared, array.dtype, meta=np.empty((0, 0), array.dtype))
        if array.dtype not in (np.float32, np.float64):
            array = array.astype(np.float64)
        array = array.rechunk({1: -1})
        on_cluster = hasattr(getattr(get_scheduler(), "__self__", None), "scheduler_info")
        self.blocks = Blocks(array.persist() if on_cluster else array)
        checks = self.blocks.run(_check, dict.fromkeys(range(array.numblocks[0]), ()))
        for _, wrong in checks:
            if wrong is not None:
                refuse_row(wrong, self.member(wrong), names)
        drift = max(drift for drift, _ in checks)
        super().__init__(array.shape, names, rounding_error(drift, array.shape[1]))

    def oracle(self, target: Array) -> Oracle:
        return DaskOracle(self.blocks, target)

    def member(self, index: int) -> Array:
        return np.array(self.blocks.fetch(np.array([index]))[0], np.float64)

    def mixture(self, weights: Array) -> Any:
        kept = np.flatnonzero(weights)
        return compute(weights[kept] @ self.blocks.array[kept])[0]


def _as_declared(block: Any, dtype: np.dtype[Any], block_info: Any = None) -> Array:
    """Refuse a block that is not what the array says. Dask itself takes that on trust."""
    declared = block_info[None]
    place, shape = f"block {declared['chunk-location']} of the array", declared["chunk-shape"]
    if hasattr(block, "todense"):
        raise InputError(
            f"{place} is sparse; make the blocks dense, or give one SciPy sparse table"
        )
    try:
        masses = np.asarray(block)
    except (TypeError, ValueError) as error:
        raise InputError(f"{place} is no NumPy array: {error}") from error
    if masses.shape != shape or masses.dtype != dtype:
        raise InputError(
            f"{place} has shape {masses.shape} and type {masses.dtype}, "
            f"but the array declares {shape} and {dtype}"
        )
    return masses


def _check(block: Array, first_row: int) -> tuple[float, int | None]:
    """Return how far a row misses 1, and the first that is no probability vector."""
    drift, wrong = wrong_rows(row_sums(np.asarray(block), compiled=False), block.dtype)
    return float(drift.max(initial=0)), first_row + int(wrong[0]) if wrong.size else None
