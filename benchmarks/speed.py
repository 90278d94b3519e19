"""The speed of the default method, against its targets. A pass is the time of ``H @ p``.

python -m benchmarks.speed [PATH OF A CHECKOUT OF justc2/datastructdensityest]
"""

import compileall
import subprocess
import sys
from functools import partial
from importlib import import_module
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np

import hyposel_ref
from benchmarks.timing import heading, peak_bytes, ratio, row, seconds, settled
from hyposel_ref import prepare, select
from hyposel_ref.algorithms.all_pairs import max_semi_distances
from hyposel_ref.oracles.compiled import CompiledOracle
from verify.harness.workloads import WORKLOADS, half_uniform, zipf

N, D, SAMPLES, SEEDS = 65_536, 500, 2000, range(20)
# For the rows that take long and vary little.
FEW_SEEDS = range(2)
TARGETS = {
    "half-uniform": "1.5 passes",
    "Zipf": "1.5 passes",
    "Gaussian grid": "5 passes",
    "Dirichlet": "7 passes, no seed above 15",
}
ALL_PAIRS_N = 4096
EXAMPLES = Path(__file__).parent.parent / "examples"


def case(name: str, n: int, seed: int) -> tuple[Any, Any, Any]:
    rng = np.random.default_rng(seed)
    table, truth = WORKLOADS[name](n, D, rng)
    return table, truth, rng.choice(D, SAMPLES, p=truth)


def measure(name: str, n: int, seed: int) -> dict[str, float]:
    table, truth, samples = case(name, n, seed)
    work, one_pass = partial(select, prepare(table), samples), partial(np.matmul, table, truth)
    found = {"pairs": work().queries / n}
    if n == N:
        found["passes"] = ratio(work, one_pass)
    if seed in FEW_SEEDS:
        found["seconds"] = settled(work)
        found["memory"] = peak_bytes(partial(select, table, samples)) / (n + D)
        if n == N:
            found["prepare"] = ratio(partial(prepare, table), one_pass)
    return found


def agrees_with_all_pairs(name: str, seed: int) -> bool:
    table, _, samples = case(name, ALL_PAIRS_N, seed)
    oracle = CompiledOracle(table, np.bincount(samples, minlength=D) / SAMPLES)
    return bool(select(table, samples).index == max_semi_distances(oracle).argmin())


def workload_rows(name: str) -> None:
    small = [measure(name, N, seed) for seed in SEEDS]
    large = [measure(name, 10 * N, seed) for seed in FEW_SEEDS]

    def average(key: str, runs: list[dict[str, float]] = small) -> float:
        return mean(run[key] for run in runs if key in run)

    passes = [run["passes"] for run in small]
    spread = f"({min(passes):.1f} to {max(passes):.1f}; {average('pairs'):.1f}n pairs)"
    row(f"`select`, {name}", TARGETS[name], f"{mean(passes):.2f} {spread}")
    row(f"`prepare`, {name}", "2 passes", f"{average('prepare'):.1f}")
    row(f"10 times n, {name}", "15 times", f"{average('seconds', large) / average('seconds'):.1f}")
    memory = (
        f"{average('memory'):.0f} bytes for each of n + d; {average('memory', large):.0f} at 10n"
    )
    row(f"extra memory, {name}", "O(n + d)", memory)
    agreed = sum(agrees_with_all_pairs(name, seed) for seed in FEW_SEEDS)
    row(f"all pairs at n = {ALL_PAIRS_N:,}, {name}", "same answer", f"{agreed} of {len(FEW_SEEDS)}")


def peer_rows(checkout: str) -> None:
    sys.path.insert(0, checkout)
    peer_class = import_module("distbnnn").DistbnNN
    for name, workload, n, d in (
        ("half-uniform", half_uniform, 8192, 500),
        ("Zipf", zipf, 4096, 250),
    ):
        rng = np.random.default_rng(0)
        np.random.seed(0)  # The peer draws from the global generator.
        table = workload(n, d, rng)[0]
        peer, prepared = peer_class(n, d, preprocessScheffe=False), prepare(table)
        peer.setDistbns(table)
        times, errors = np.zeros((2, 2, 40))
        for turn, truth in enumerate(table[rng.integers(n, size=40)]):
            samples = rng.choice(d, 60, p=truth)
            theirs = partial(peer.runTournament, samples, fast=True, fastParam=10, nAllPairs=0)
            ours = partial(select, prepared, samples)
            errors[:, turn] = (
                np.abs([ours().distribution, table[theirs()[0]]] - truth).sum(axis=1) / 2
            )
            times[:, turn] = [min(seconds(work) for _ in range(3)) for work in (ours, theirs)]
        speed, (our_error, their_error) = times[1].sum() / times[0].sum(), errors.mean(axis=1)
        measured = f"{speed:.0f} times; mean TV {our_error:.3f} against {their_error:.3f}"
        row(f"the peer's knockout, {name}", "100 times as fast, TV no worse", measured)


def start_up_row() -> None:
    # pip compiles what it installs, NumPy too, but not a checkout.
    compileall.compile_dir(Path(hyposel_ref.__file__).parent, quiet=1)
    files = "--candidates", EXAMPLES / "saxony-candidates.csv", "--samples", EXAMPLES / "saxony.csv"
    command = [Path(sys.executable).with_name("hyposel"), "select", *files, "--counts", "families"]
    run = partial(subprocess.run, check=True, capture_output=True)
    times = ratio(partial(run, command), partial(run, [sys.executable, "-c", "import numpy"]), 5)
    row("`hyposel select` on Saxony", "3 times `import numpy`", f"{times:.1f}")


def main() -> None:
    heading("measure", "target", "measured")
    for name in WORKLOADS:
        workload_rows(name)
    for checkout in sys.argv[1:]:
        peer_rows(checkout)
    start_up_row()


if __name__ == "__main__":
    main()
