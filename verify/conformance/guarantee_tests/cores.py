"""The small hard instances that are hidden among decoys."""

from collections.abc import Callable, Iterator

from hyposel_ref.numeric import Rng
from verify.conformance.guarantee_tests import adversary, starts, worst_cases
from verify.conformance.guarantee_tests.selector import MOST_SAMPLES
from verify.conformance.guarantee_tests.shapes import Shape, shuffled
from verify.conformance.guarantee_tests.starts import between


def _needle(rng: Rng) -> Shape:
    """The other looks perfect against its own copies."""
    opt = between(rng, 0.005, 0.1)
    return shuffled([[1 / 2 - opt, opt, 1 / 2], [0, 1 / 2, 1 / 2]], [1, 0, 1], MOST_SAMPLES, rng)


def _blemished(rng: Rng) -> Shape:
    """The best has a spike and a gap, so by most other distances the other is nearer to P."""
    opt = between(rng, 0.003, 0.03)
    half, tilt = (1 - opt) / 2, min(0.45, opt * between(rng, 3.3, 8))
    rows = [[half, half, opt, 0], [half + tilt, half - tilt, 0, opt]]
    return shuffled(rows, [half, half, 0, opt], MOST_SAMPLES, rng, [64, 64, 1, 1], woven=2)


def _exact(rng: Rng) -> Shape:
    """P is a candidate, so nothing but epsilon excuses another."""
    return shuffled([[1, 1], [1, 0]], [1, 1], MOST_SAMPLES, rng)


def _edge(rng: Rng) -> Shape:
    """The other is at (3 + x)·OPT, and its max semi-distance is only 1 + x times the best's."""
    x = between(rng, 0.05, 0.5)
    rows = [[2 + x, 1, 0, 1], [0, 1.01, 2 + x, 0.99]]
    return shuffled(rows, [2 + x, 2, 0, 0], MOST_SAMPLES, rng)


def _chain(rng: Rng) -> Shape:
    """One of each kind in the chain, so that any of them can be the only one of its kind."""
    return shuffled(adversary.CHAIN, adversary.CHAIN_TRUTH, MOST_SAMPLES, rng)


_Core = Callable[[Rng], Shape]
_FRAGILE: list[_Core] = [_needle, _edge, _chain, adversary.thin, worst_cases.any_one]
_OTHERS: list[_Core] = [adversary.outlier, starts.spikes, starts.tails, starts.anything]
_ROUND = [
    *((core, True) for core in [*_FRAGILE * 2, *[_blemished] * 3]),
    *((core, False) for core in [*_OTHERS, *[_exact, _blemished] * 2]),
]


def cores(rng: Rng) -> Iterator[tuple[Shape, bool]]:
    """Yield each with whether it is fragile, in shuffled rounds, so that no kind is missed."""
    while True:
        for place in rng.permutation(len(_ROUND)):
            core, is_fragile = _ROUND[place]
            yield core(rng), is_fragile
