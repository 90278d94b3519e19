"""Count each method's queries against n and against 1/δ.

python -m benchmarks.queries [PLOT.png]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

from hyposel_ref import prepare, select
from hyposel_ref.algorithms.elimination import eliminate
from hyposel_ref.candidates.tables.table import Table
from hyposel_ref.samples import read_sample
from verify.harness.workloads import dirichlet

D, SAMPLES, SEEDS = 16, 20_000, range(3)
SIZES = [10, 32, 100, 320, 1000, 3200, 10_000, 32_000]
LARGEST = {
    "best-first": 32_000,
    "mixture": 3200,
    "threshold": 32_000,
    "known-opt": 32_000,
    "quantile": 3200,
    "elimination": 3200,
    "preprocessed": 1000,
    "first-proof": 32_000,
    "approx-min-distance": 32_000,
    "seed": 32_000,
}
DISTANCES, ENTRIES = "preprocessed: distances", "preprocessed: list entries"
DELTAS, DELTA_SIZE = [0.5, 0.16, 0.05, 0.016, 0.005], 320

Counts = dict[str, dict[float, float]]


def count(method: str, n: int, delta: float, seed: int) -> dict[str, int]:
    rng = np.random.default_rng(seed)
    table, truth = dirichlet(n, D, rng)
    counts = rng.multinomial(SAMPLES, truth)
    opt = float(np.abs(table - truth).sum(axis=1).min() / 2)
    prepared = prepare(table)
    found = select(
        prepared, range(D), counts=counts, method=method, delta=delta, opt_bound=opt, rng=rng
    )
    if method != "preprocessed":
        return {method: found.queries}
    assert isinstance(prepared, Table)
    diameter = prepared.structure(delta, rng).diameter()
    eliminate(prepared.observe(read_sample(range(D), counts), rng).oracle, diameter)
    work = diameter.neighbours
    return {method: found.queries, DISTANCES: work.distance_evaluations, ENTRIES: work.entries_read}


def measure(points: list[tuple[float, int, float]]) -> Counts:
    """Return the mean counts at each point (x, n, delta)."""
    results: Counts = {}
    for method, largest in LARGEST.items():
        for x, n, delta in points:
            runs = [count(method, n, delta, seed) for seed in SEEDS if n <= largest]
            for name in runs[0] if runs else []:
                results.setdefault(name, {})[x] = float(np.mean([run[name] for run in runs]))
        print(f"{method} done", file=sys.stderr)
    return results


def exponent(series: dict[float, float]) -> float:
    return float(np.polyfit(np.log(list(series)), np.log(list(series.values())), 1)[0])


def beats_all_pairs_from(series: dict[float, float]) -> str:
    last_loss = max((n for n, queries in series.items() if queries >= n * (n - 1) / 2), default=0)
    return next((f"{n:,}" for n in series if n > last_loss), "never")


def main() -> None:
    by_size = measure([(n, n, 0.05) for n in SIZES])
    by_delta = measure([(1 / delta, DELTA_SIZE, delta) for delta in DELTAS])
    print("| count | largest n | at that n | exponent in n | in 1/δ | beats all pairs from n |")
    print("| --- " * 6 + "|")
    for name, series in by_size.items():
        print(
            f"| {name} | {max(series):,} | {series[max(series)]:,.0f} | {exponent(series):.2f} "
            f"| {exponent(by_delta[name]):z.2f} | {beats_all_pairs_from(series)} |"
        )
    figure, panels = plt.subplots(1, 2, figsize=(11, 4.5), layout="constrained")
    pairs = [n * (n - 1) / 2 for n in SIZES], [DELTA_SIZE * (DELTA_SIZE - 1) / 2] * len(DELTAS)
    labels = "n  (δ = 0.05)", f"1/δ  (n = {DELTA_SIZE:,})"
    for panel, results, reference, label in zip(
        panels, (by_size, by_delta), pairs, labels, strict=True
    ):
        panel.loglog(list(results["best-first"]), reference, color="0.8", lw=7, label="all pairs")
        for at, (name, series) in enumerate(results.items()):
            # The colours repeat after ten lines.
            style = "osD^v+xP*<>h"[at] + ("-" if at < 10 else ":")
            panel.loglog(list(series), list(series.values()), style, ms=5, label=name)
        panel.set(xlabel=label, ylabel="queries")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center", frameon=False)
    for path in sys.argv[1:]:
        figure.savefig(path, dpi=110)


if __name__ == "__main__":
    main()
