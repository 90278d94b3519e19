"""Cost at the edges: the search's worst case, sparse tables, Dask, weighted methods.

python -m benchmarks.scale
"""

from functools import partial
from typing import Any

import dask.array
import numpy as np
from scipy import sparse

from benchmarks.speed import case
from benchmarks.timing import heading, row, settled
from hyposel_ref import prepare, select
from verify.harness.workloads import WORKLOADS, dirichlet, lone_witnesses, nothing_fits

RNG = np.random.default_rng(0)


def worst_case() -> None:
    def cost(table: Any, counts: Any, method: str) -> str:
        n = len(table)
        queries = select(table, range(256), counts=counts, method=method).queries
        return f"{queries / n:,.0f} ({queries / (n * (n - 1) / 2):.2%})"

    methods = "best-first", "first-proof"
    heading("table", "n", *(f"`{method}`" for method in methods))
    for name, workload, sizes in (
        ("lone witnesses", lone_witnesses, (1024, 4096, 16_384)),
        ("nothing fits", nothing_fits, (2048, 8192, 32_768, 65_536)),
    ):
        for n in sizes:
            rng = np.random.default_rng(0)
            table, truth = workload(n, 256, rng)
            # Lone witnesses tie only if the frequencies are exactly P.
            counts = rng.multinomial(20_000, truth) if workload is nothing_fits else None
            row(name, f"{n:,}", *(cost(table, counts, method) for method in methods))


def sparse_tables() -> None:
    heading("n", "d", "non-zeros", "time, over the first row's")
    unit = 0.0
    for n, d, k in (
        (10**4, 10**5, 100),
        (10**4, 10**7, 100),
        (10**5, 10**7, 100),
        (10**4, 10**7, 1000),
    ):
        columns = np.sort(RNG.integers(d - k, size=(n, k)), axis=1) + np.arange(k)
        table = sparse.csr_array(
            (np.full(n * k, 1 / k), columns.ravel(), np.arange(n + 1) * k), (n, d)
        )
        time = settled(partial(select, table, RNG.choice(columns[n // 2], 2000)))
        unit = unit or time
        row(f"{n:,}", f"{d:,}", f"{n * k:,}", f"{time / unit:.1f}")


def distributed() -> None:
    heading("workload", "n", "rounds", "bytes moved for each candidate", "share of the table")
    for name in WORKLOADS:
        for n in (65_536, 655_360):
            table, _, samples = case(name, n, 0)
            prepared: Any = prepare(dask.array.from_array(table, (32_768, -1), name=False))
            select(prepared, samples)
            moved = prepared.blocks.bytes_moved
            row(
                name,
                f"{n:,}",
                prepared.blocks.rounds,
                round(moved / n),
                f"{moved / table.nbytes:.1%}",
            )


def weighted() -> None:
    heading("n = 100, d = 100, 100,000 samples", "seconds")
    table, truth = dirichlet(100, 100, RNG)
    samples = RNG.choice(100, 100_000, p=truth)
    for method in ("weighted-medians", "improper"):
        row(method, f"{settled(partial(select, table, samples, method=method), 2):.1f}")


if __name__ == "__main__":
    for part in (worst_case, sparse_tables, distributed, weighted):
        part()
