"""The time of factor-two beside its peers, and where its guarantee is the better one.

python -m benchmarks.factor_two
"""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from benchmarks.timing import heading, row
from hyposel_ref import select
from hyposel_ref.numeric import Rng
from verify.harness.workloads import dirichlet

SAMPLES, D, POINTS = 40_000, 100, 1000
OURS, QUANTILES = "factor-two", "weighted-quantiles"
Workload = Callable[[int, Rng], tuple[Any, Any]]


def flat_table(n: int, rng: Rng) -> tuple[Any, Any]:
    table, truth = dirichlet(n, D, rng)
    return table, rng.choice(D, SAMPLES, p=truth)


def spiky_table(n: int, rng: Rng) -> tuple[Any, Any]:
    """Most quantiles are near 0, which drives the level up and takes the most rounds."""
    table = rng.dirichlet(np.full(D, 0.01), n)
    return table, rng.integers(D, size=SAMPLES)


def gaussians(spread: float, n: int, rng: Rng) -> tuple[Any, Any]:
    """P is a Gaussian around 0, and as wide as the candidates' means are spread."""
    bells = [stats.multivariate_normal(mean) for mean in rng.normal(0, spread, (n, 2))]
    return bells, rng.normal(0, spread, (SAMPLES, 2))


WORKLOADS: dict[str, tuple[Workload, int, str]] = {
    "flat table": (flat_table, 100, "improper"),
    "spiky table": (spiky_table, 100, "improper"),
    "near Gaussians": (partial(gaussians, 1), 10, QUANTILES),
    "far Gaussians": (partial(gaussians, 30), 10, QUANTILES),
}


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    """Return the processor's time, which other programs disturb the least, and the result."""
    start, result = time.process_time(), work()
    return time.process_time() - start, result


def run(workload: Workload, n: int, method: str) -> tuple[float, Any]:
    candidates, samples = workload(n, np.random.default_rng(0))
    return timed(partial(select, candidates, samples, method=method, rng=0))


def times() -> None:
    heading("workload", "n", "peer", "time over the peer's", "ten times n", "use of the law")
    for name, (workload, n, peer) in WORKLOADS.items():
        for method in {OURS, peer} - {QUANTILES}:  # This loads the kernels.
            run(workload, 2, method)
        (ours, found), (theirs, other) = run(workload, n, OURS), run(workload, n, peer)
        use = f"{using(found) / using(other):.1f}" if peer == QUANTILES else ""
        growth = run(workload, 10 * n, OURS)[0] / ours
        row(name, n, f"`{peer}`", f"{ours / theirs:.2f}", f"{growth:.1f}", use)


def using(found: Any) -> float:
    """Time some draws of the output, and its density there."""
    law = found.distribution
    return timed(lambda: law.pdf(law.rvs(POINTS, 0)))[0]


def epsilons() -> None:
    """On a table, ε depends on the sizes alone, so equal candidates serve."""
    methods = OURS, QUANTILES, "improper", "best-first"
    heading("n", "samples", *(f"`{method}`" for method in methods))
    for n, samples in ((7, 1000), (7, SAMPLES), (7, 10**6), (1000, SAMPLES)):
        runs = (select(np.ones((n, 1)), [0], counts=[samples], method=m, rng=0) for m in methods)
        row(f"{n:,}", f"{samples:,}", *(f"{found.epsilon:.3f}" for found in runs))


if __name__ == "__main__":
    times()
    epsilons()
