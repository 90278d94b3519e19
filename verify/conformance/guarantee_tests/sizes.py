"""Many candidates, and large domains."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from verify.conformance.guarantee_tests.adversary import thin
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.guarantee_tests.starts import spikes, ties
from verify.conformance.guarantee_tests.trials import Bench
from verify.conformance.results import Result
from verify.templates.kit.entry import FEW

DELTA, TRIALS, PATIENCE = 0.02, 30, 3
CANDIDATES = [32, 128, 512, 2048, 8192, 32768]
OUTCOMES = [1024, 4096, 16384]


def many(bench: Bench, size: int) -> Result:
    """Hide the one good candidate at either end, or anywhere. A limit below ``size`` is tried."""
    bench.selector.require_candidates(max(FEW, size // 4) + 1)
    n, rng = min(size, bench.selector.max_candidates), bench.rng

    def hiding(place: int, spread: float) -> Shape:
        # With little spread, only the best exposes the others.
        others = np.array([0, 16, 8, 8]) + spread * rng.random((n - 1, 4)) * [0, 1, 1, 1]
        cells = np.vstack([np.insert(others, place, [15, 1, 8, 8], axis=0), [16, 0, 8, 8]])
        return Shape(cells, np.ones(4, np.intp), 2**14)

    kinds: list[Callable[[int], Shape]] = [
        lambda _: hiding(n - 1, 16),
        lambda _: hiding(0, 0.1),
        lambda _: hiding(int(rng.integers(n)), 0.1),
    ]
    return _each(bench, kinds, f"{n:,} candidates")


def wide(bench: Bench, d: int) -> Result:
    """Spread three small instances over about d outcomes, with fewer samples than that."""
    rng = bench.rng
    bench.usual_trial(thin(rng, d // 3), DELTA)
    kinds: list[Callable[[int], Shape]] = [
        lambda _: thin(rng, d // 3),
        lambda _: replace(spikes(rng, d // 2, woven=2), samples=d // 2),
        lambda _: ties(rng, d // 4, d // 2, copies=1),
    ]
    return _each(bench, kinds, f"{d:,} outcomes")


def _each(bench: Bench, kinds: list[Callable[[int], Shape]], size: str) -> Result:
    discriminating = 0
    for shape_of in kinds:
        tally = bench.count(shape_of, DELTA, TRIALS, parts=len(kinds), patience=PATIENCE)
        if tally.rejected:
            return bench.failed(tally, f"it goes wrong with {size}")
        discriminating += tally.discriminating
    if not discriminating:
        return bench.cannot_fail()
    return Result(bench.id, "passed", f"no violation found with {size}")
