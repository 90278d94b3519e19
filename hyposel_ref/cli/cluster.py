"""Run a selection on a Dask cluster."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array
from hyposel_ref.readers.source import Source

SECONDS_TO_CONNECT = 10
SECONDS_FOR_A_WORKER = 60
BLOCK_BYTES = 2**27


@contextmanager
def connected(address: str | None) -> Iterator[None]:
    """Make the scheduler at this address, if one is given, Dask's default."""
    if address is None:
        yield
        return
    if not find_spec("distributed"):
        raise InputError("--scheduler needs the dask extra: pip install 'dask[array,distributed]'")
    import logging
    from concurrent.futures import CancelledError

    from distributed import Client, KilledWorker

    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=SECONDS_TO_CONNECT)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a scheduler at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=SECONDS_FOR_A_WORKER)
            yield
        except (CancelledError, ConnectionError, ImportError, KilledWorker, TimeoutError) as error:
            raise InputError(f"the cluster at {address} failed: {error}") from error


def spread(masses: Array, source: Source) -> Any:
    """Return the table as a Dask array. Workers read a ``.npy`` file themselves."""
    import dask.array
    from distributed import get_client

    n, d = masses.shape
    workers = len(get_client().nthreads())
    rows = max(1, min(-(-n // (2 * workers)), BLOCK_BYTES // max(masses[:1].nbytes, 1)))
    if not (source.is_array and source.is_file and masses.size):
        return dask.array.from_array(masses, chunks=(rows, -1))
    path, starts = os.path.abspath(source.path), range(0, n, rows)
    reads = (dask.delayed(_read_rows)(path, start, start + rows) for start in starts)
    shapes = ((min(rows, n - start), d) for start in starts)
    blocks = zip(reads, shapes, strict=True)
    return dask.array.concatenate(
        [dask.array.from_delayed(*block, masses.dtype) for block in blocks]
    )


def _read_rows(path: str, start: int, stop: int) -> Array:
    try:
        return np.array(np.load(path, mmap_mode="r")[start:stop], order="C")
    except OSError as error:
        raise InputError(f"a worker cannot read {path}; all must see it at that path") from error
