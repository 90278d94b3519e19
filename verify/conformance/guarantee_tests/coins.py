"""Test ε and δ where they are tight: on two coins that are just over ε apart.

The sample is a count of heads, so a tail of it has an exact probability. If that is c·δ, a true
guarantee fails on at most 1/c of the samples drawn from that tail, however small δ is.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.stats import binom

from verify.conformance.guarantee_tests.adversary import scattered
from verify.conformance.guarantee_tests.selector import MOST_SAMPLES, Trial
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.guarantee_tests.trials import OUT_OF_TIME, Bench, Tally
from verify.conformance.results import Result, limited


class Tail(NamedTuple):
    """``excess`` is c. A wide tail shows a selector that errs on only a part of it."""

    samples: int
    excess: float
    trials: int


TAILS = [Tail(2**8, 4, 60), Tail(2**16, 1.25, 150)]
# The second covers each half of the samples, for a selector that reads only some of a sample.
LONGEST = [Tail(MOST_SAMPLES, 2, 60), Tail(MOST_SAMPLES, 100, 30)]
GRAIN = 2**24
TOO_SMALL = "its epsilon is too small for this δ, or its lower bound on OPT too large"
OFTEN_DELTA, OFTEN_TRIALS = 0.25, 1500


def _pair(heads: float, fewer: float, samples: int) -> Shape:
    """Return two coins, rounded apart. P is the first."""
    first, second = math.ceil(heads * GRAIN), math.floor(fewer * GRAIN)
    rows = [[count, GRAIN - count] for count in (first, second, first)]
    return Shape(np.array(rows, float), np.ones(2, np.intp), samples)


def fair(bench: Bench, delta: float, tails: Sequence[Tail] = TAILS) -> Result:
    """Both coins are nearly fair, where the sample varies most."""

    def cases() -> Iterator[tuple[Shape, Tail]]:
        for tail in tails:
            samples = bench.selector.samples(tail.samples)
            if gap := _just_over_epsilon(bench, samples, delta):
                # A mixture errs by as much as the sample, but only if a coin lies that far out.
                mixes = bench.selector.outputs != {"index"}
                for width in [gap, min(1, 4 * gap)][: 1 + mixes]:
                    yield _pair(1 / 2 + width / 2, 1 / 2 - width / 2, samples), tail

    return _test(bench, cases(), delta, 2 * len(tails))


def rare(bench: Bench, delta: float) -> Result:
    """One coin never shows heads, and P so rarely that a sample has none in over δ of the runs."""

    def case(tail: Tail) -> tuple[Shape, Tail]:
        samples = bench.selector.samples(tail.samples)
        return _pair(1 - (1.1 * tail.excess * delta) ** (1 / samples), 0, samples), tail

    return _test(bench, map(case, TAILS), delta, len(TAILS))


def _test(bench: Bench, cases: Iterable[tuple[Shape, Tail]], delta: float, count: int) -> Result:
    """Try both orders of the coins, and both tails of the count."""
    discriminating, orders, sides = 0, ([0, 1, 2], [1, 0, 2]), (0, 1)
    level = bench.level / (count * len(orders) * len(sides))
    for coins, tail in cases:
        for order, side in product(orders, sides):
            if bench.is_late(2):
                return limited(bench.id, OUT_OF_TIME)
            shape = replace(coins, cells=coins.cells[order])
            tally = _in_the_tail(bench, shape, side, delta, tail, level)
            if tally.rejected and tally.example:
                counts = (
                    f"{tally.violations} of {tally.trials} trials broke the guarantee, on samples "
                    f"from a tail of probability {delta / tally.rate:.3g}, with δ = {delta:g}"
                )
                return bench.failure(counts, tally.example, TOO_SMALL)
            discriminating += tally.discriminating
    return (
        Result(bench.id, "passed", "no violation found") if discriminating else bench.cannot_fail()
    )


def _just_over_epsilon(bench: Bench, samples: int, delta: float) -> float:
    """Return a gap just over the selector's epsilon, or 0. It is asked again, as ε may follow it."""
    gap = min(1 / 2, 3 / math.sqrt(samples))
    for _ in range(2):
        epsilon = bench.usual_trial(_pair(1 / 2 + gap / 2, 1 / 2 - gap / 2, samples), delta).epsilon
        if epsilon is None or (gap := max(0, epsilon) * 1.001 + 1 / GRAIN) >= 1:
            return 0
    return gap


def _in_the_tail(
    bench: Bench, shape: Shape, side: int, delta: float, tail: Tail, level: float
) -> Tally:
    """Draw samples that have too few of the outcome ``side``."""
    samples, chance = shape.samples, shape.truth[side]
    mass = float(binom.cdf(binom.ppf(tail.excess * delta, samples, chance), samples, chance))
    # By inversion, so that these follow the law of the count given that it is in the tail.
    few = binom.ppf(mass * (1 - bench.rng.random(tail.trials)), samples, chance).astype(int)

    def trial(number: int) -> Trial:
        counts = np.roll([few[number], samples - few[number]], side)
        return bench.selector.trial(shape, delta, bench.rng, counts)

    return Tally(tail.trials, delta / mass, level).run(trial)


def often(bench: Bench) -> Result:
    """Count many trials at a large δ, for a selector whose own coins fail too often."""
    tally = Tally(OFTEN_TRIALS, OFTEN_DELTA, bench.level)
    while not tally.settled:
        if bench.is_late(2):
            return limited(bench.id, OUT_OF_TIME)
        tally.add(bench.selector.trial(scattered(bench.rng), OFTEN_DELTA, bench.rng))
    if tally.rejected:
        return bench.failed(tally, "it fails more often than δ on ordinary instances")
    return bench.passed(tally)
