"""The time and the queries of sliding-quantile, where best-first is quadratic.

python -m benchmarks.sliding
"""

import math
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.timing import heading, row
from hyposel_ref import prepare, select
from hyposel_ref.algorithms.sliding_quantile import Slots
from hyposel_ref.oracles.base import Oracle
from verify.harness.workloads import lone_witnesses, nothing_fits
from verify.methods.sliding_quantile.listing import mean_cost

D, SAMPLES, DELTA = 32, 20_000, 0.05
SLIDING = "sliding-quantile"
SIZES, TIMED = (25_000, 50_000, 100_000, 200_000), 3000
TABLES = {"lone witnesses": lone_witnesses, "nothing fits": nothing_fits}


class Capped(Exception):
    """The run has made as many queries as it may."""


@dataclass
class Spent:
    """Times are those of the processor, which other programs disturb the least."""

    queries: int = 0
    seconds: float = 0
    on_pivots: float = 0
    finished: bool = False


def measure(name: str, n: int, method: str, cap: float = math.inf) -> Spent:
    rng, spent, pivot = np.random.default_rng(0), Spent(), Slots.pivot
    table, truth = TABLES[name](n, D, rng)
    # Lone witnesses tie only if the frequencies are exactly P.
    exact = name == "lone witnesses"
    counts = np.full(D, SAMPLES // D) if exact else rng.multinomial(SAMPLES, truth)

    def count(oracle: Oracle, queries: Any) -> None:
        spent.queries = oracle.queries = oracle.queries + int(queries)
        if spent.queries > cap:
            raise Capped

    def timed(slots: Slots) -> Any:
        start, found = time.process_time(), pivot(slots)
        spent.on_pivots += time.process_time() - start
        return found

    prepared = prepare(table)
    # This compiles the kernels.
    select(prepared, range(D), counts=counts, method="first-proof")
    start = time.process_time()
    with (
        patch.object(Oracle, "count", count),
        patch.object(Slots, "pivot", timed),
        suppress(Capped),
    ):
        select(prepared, range(D), counts=counts, method=method, delta=DELTA, rng=rng)
        spent.finished = True
    spent.seconds = time.process_time() - start
    return spent


def queries(n: int = SIZES[0]) -> None:
    """Whole runs. That of threshold is slow, so it stops once it has lost."""
    heading(f"n = {n:,}", "method", "queries over n", "share of all pairs", "time", "on pivots")

    def cells(count: float, more: str = "") -> tuple[str, str]:
        return f"{more}{count / n:,.0f}", f"{more}{count / (n * (n - 1) / 2):.1%}"

    row("any table", f"the bound of `{SLIDING}`", *cells(mean_cost(n, DELTA / 2)), "", "")
    for name in TABLES:
        ours = measure(name, n, SLIDING)
        for method in (SLIDING, "threshold", "best-first", "first-proof"):
            cap = ours.queries if method == "threshold" else math.inf
            spent = ours if method == SLIDING else measure(name, n, method, cap)
            more = "" if spent.finished else "over "
            ratio = f"{more}{spent.seconds / ours.seconds:.2g}"
            share = f"{spent.on_pivots / spent.seconds:.0%}" if spent is ours else ""
            row(name, f"`{method}`", *cells(spent.queries, more), ratio, share)


def time_for_each_query() -> None:
    """The first TIMED · n queries. The first slots take about half of them."""
    heading("table", *(f"n = {n:,}" for n in SIZES))
    for name in TABLES:
        runs = [measure(name, n, SLIDING, TIMED * n) for n in SIZES]
        each = [run.seconds / run.queries for run in runs]
        shares = [run.on_pivots / run.seconds for run in runs]
        row(name, *(f"{t / each[0]:.2f} ({s:.0%})" for t, s in zip(each, shares, strict=True)))


if __name__ == "__main__":
    queries()
    time_for_each_query()
