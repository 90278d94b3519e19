"""Fixed kinds of instance, each built to expose one way of choosing badly."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hyposel_ref.numeric import Rng
from verify.conformance.guarantee_tests.shapes import Shape, shuffled
from verify.conformance.guarantee_tests.trials import Bench
from verify.conformance.results import Result
from verify.harness.instances import near_tight, needle

TRIALS_PER_INSTANCE = 5
CHAIN, CHAIN_TRUTH = [[44, 0, 4, 15, 1], [43, 15, 4, 0, 2], [0, 14, 46, 1, 3]], [35, 0, 4, 15, 10]


@dataclass(frozen=True)
class Family:
    """``exposes`` says what a violation here points at."""

    exposes: str
    draw: Callable[[Rng], Shape]
    delta: float = 0.1
    trials: int = 100

    def test(self, bench: Bench) -> Result:
        shapes: list[Shape] = []

        def shape_of(trial: int) -> Shape:
            if trial % TRIALS_PER_INSTANCE == 0:
                shapes.append(self.draw(bench.rng))
            return shapes[-1]

        tally = bench.count(shape_of, self.delta, self.trials)
        return bench.failed(tally, self.exposes) if tally.rejected else bench.passed(tally)


def scattered(rng: Rng, samples: int = 2**13) -> Shape:
    """Random candidates, and P near one of them."""
    table = rng.dirichlet(np.full(6, 0.5), rng.integers(2, 9))
    return shuffled(table, 0.97 * table[0] + 0.03 * rng.dirichlet(np.ones(6)), samples, rng)


def close(rng: Rng) -> Shape:
    """P is one of two candidates that no test on 64 samples tells apart seven times in ten."""
    return shuffled([[17, 15], [15, 17]], [17, 15], 64, rng)


def outlier(rng: Rng) -> Shape:
    """P puts a little mass where the best candidate has none and a far one has some."""
    outlying = rng.uniform(0.01, 0.03)
    return shuffled([[0.9, 0.1, 0], [0.1, 0.8, 0.1]], [0.9, 0.1 - outlying, outlying], 2**13, rng)


def hidden(rng: Rng) -> Shape:
    """Only the best candidate exposes the others."""
    instance = needle(int(rng.integers(4, 13)), 0)
    return shuffled(np.array(instance.table), np.array(instance.target), 2**14, rng)


def chain(rng: Rng) -> Shape:
    """The best, at 9/64, loses its match to those at 23/64, which lose to those at 56/64."""
    best, middle, far = CHAIN
    return shuffled([best, *[middle] * 12, *[far] * 3], CHAIN_TRUTH, 2**14, rng)


def thin(rng: Rng, width: int = 128) -> Shape:
    """P is a candidate on more points than samples; the other is nearer to the histogram."""
    return shuffled([[1, 1], [1, 0]], [1, 1], width, rng, [width, 2 * width])


def tight(rng: Rng) -> Shape:
    """The paper's hard instance: all look alike, and all but one are at nearly 3·OPT."""
    n = int(rng.integers(2, 5))
    instance = near_tight(n, 12, int(rng.integers(n)))
    return shuffled(np.array(instance.table), np.array(instance.target), 2**22, rng)


FAMILIES = {
    "scattered": Family("it fails more often than δ on ordinary instances", scattered),
    "small-delta": Family(
        "its failure rate does not fall with δ", lambda rng: scattered(rng, 2**14), 0.005, 60
    ),
    "close": Family("its epsilon is too small for so few samples", close, 0.01),
    "outlier": Family(
        "a few outliers mislead it, as they do maximum likelihood", outlier, trials=40
    ),
    "hidden": Family("it misses the one candidate that exposes all others", hidden, trials=40),
    "chain": Family(
        "errors add up over pairwise matches, as in a knockout, whose factor is 9", chain, trials=60
    ),
    "thin": Family(
        "it trusts the empirical distribution on a domain larger than the sample", thin, trials=40
    ),
    "tight": Family(
        "its factor is below what any choice of candidates can reach", tight, trials=40
    ),
}
