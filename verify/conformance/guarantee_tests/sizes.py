"""Hard instances at scale: among many candidates, on large domains, and with many samples."""

import math
from collections.abc import Callable, Iterator
from itertools import islice

from hyposel_ref.numeric import Rng
from verify.conformance.guarantee_tests.cores import cores
from verify.conformance.guarantee_tests.hiding import Setting, hidden
from verify.conformance.guarantee_tests.screen import DELTA, Screen
from verify.conformance.guarantee_tests.selector import MOST_SAMPLES, Selector
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.guarantee_tests.starts import between
from verify.conformance.guarantee_tests.trials import Bench
from verify.conformance.results import Result
from verify.templates.kit.entry import FEW

CANDIDATES = [32, 128, 512, 2048, 8192, 32768]
OUTCOMES = [1024, 4096, 16384, 65536]
CROWD = 384
# A test ends after so many instances, or once it has sent so many masses.
STEPS, MASSES = 300, 2**22
# The most masses in a table with many candidates, and in one with many outcomes.
TALL, BROAD = 2**16, 2**18
MOST_POINTS = 256
# A larger declared max_samples is tried up to here, where floats still count exactly.
MOST_DECLARED = 2**50


def many(bench: Bench, size: int) -> Result:
    """Try from a quarter of ``size`` candidates up to all of it, or to the declared limit."""
    fewest = max(FEW, size // 4) + 1
    bench.selector.require_candidates(fewest)
    most = min(size, bench.selector.max_candidates)

    def sizes(rng: Rng) -> tuple[int, int]:
        n = _awkward(fewest, most, rng)
        points = min(MOST_POINTS, max(8, TALL // n))
        return n, round(between(rng, points / 4, points))

    return _at_scale(Screen(bench), sizes, f"up to {most:,} candidates")


def wide(bench: Bench, size: int) -> Result:
    """Try a little more than ``size`` outcomes, which is more than a buffer of that size holds."""

    def sizes(rng: Rng) -> tuple[int, int]:
        most = min(FEW, bench.selector.max_candidates, BROAD // size)
        return round(between(rng, 2, most)), _awkward(size + 1, size * 5 // 4 - 1, rng)

    return _at_scale(Screen(bench, 2 / 3), sizes, f"over {size:,} outcomes")


def crowd(bench: Bench) -> Result:
    """Try many candidates and many outcomes at once."""
    bench.selector.require_candidates(FEW + 1)
    most = min(CROWD, bench.selector.max_candidates)

    def sizes(rng: Rng) -> tuple[int, int]:
        n = _awkward(max(FEW + 1, most // 4), most, rng)
        return n, round(between(rng, MOST_POINTS, BROAD // n))

    return _at_scale(Screen(bench), sizes, "many candidates on many outcomes")


def _awkward(low: int, high: int, rng: Rng) -> int:
    """Return an end of the range, one below the top, or any number in it."""
    sizes = [high, max(low, high - 1), low, int(rng.integers(low, high + 1))]
    return int(rng.choice(sizes, p=[0.25, 0.25, 0.1, 0.4]))


def _at_scale(screen: Screen, sizes: Callable[[Rng], tuple[int, int]], where: str) -> Result:
    exposes = f"it goes wrong with {where}; the instance below may be a smaller one"
    return screen.run(_instances(screen, sizes), exposes, f" with {where}")


def _instances(screen: Screen, sizes: Callable[[Rng], tuple[int, int]]) -> Iterator[Shape]:
    selector, rng, sent = screen.bench.selector, screen.bench.rng, 0
    # An epsilon that includes the bound on OPT is a part of the factor.
    bounded = bool(selector.declared.get("opt_bound"))
    factor, stated = selector.declared["factor"] + bounded, dict[int, float]()
    for core, is_fragile in islice(cores(rng), STEPS):
        n, d = sizes(rng)
        samples = _samples(core, d, selector, rng)
        usual = math.sqrt(2 * math.log(2 * n / DELTA) / samples)
        setting = Setting(n, d, samples, factor, usual * stated.get(samples, 1))
        yield (shape := hidden(core, is_fragile, setting, rng))
        if screen.last and screen.last.epsilon:
            stated[samples] = max(0, screen.last.epsilon - bounded * shape.opt) / usual
        if (sent := sent + shape.table.size) >= MASSES:
            return


def _samples(core: Shape, d: int, selector: Selector, rng: Rng) -> int:
    """Mostly as many as may be. An instance with fewer samples than outcomes stays so."""
    if core.is_sparse:
        return selector.samples(max(16, int(core.samples * d / core.widths.sum())))
    usual = selector.samples(MOST_SAMPLES)
    most = min(selector.declared.get("max_samples", usual), MOST_DECLARED)
    options = [usual, most, between(rng, min(most, 2**12), most)]
    return int(rng.choice(options, p=[0.4, 0.4, 0.2]))
