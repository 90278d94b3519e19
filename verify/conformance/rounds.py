"""Short runs of the weighted methods in fractions, straight from spec/weighted.md.

With at most 4·ln n rounds the step is at its cap, so every number is rational.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from verify.definitions import Vector

Table = Sequence[Vector]
Scores = tuple[Fraction, ...]
MOST_ROUNDS = 4
IMPROPER_STEP, MEDIAN_STEP = Fraction(1, 2), Fraction(1, 5)
# Nearer than this, floating point may decide a comparison either way.
MARGIN = Fraction(1, 10**6)


class Round(NamedTuple):
    """``is_free`` says that a correct program may have made another choice in this round."""

    output: list[Fraction]
    gains: list[Fraction]
    weights: list[Fraction]
    is_free: bool


def is_short(n: int, rounds: int) -> bool:
    return rounds <= min(MOST_ROUNDS, 4 * math.log(n))


def _weight(weights: Vector, column: Vector, at_most: Fraction) -> Fraction:
    return sum((w for w, h in zip(weights, column, strict=True) if h <= at_most), Fraction(0))


def _tests(weights: Vector, column: Vector, quantile: Fraction, level: Fraction) -> list[Fraction]:
    """Return 1 below the quantile and 0 above it; ties bring the average to ``level``."""
    tied = sum(w for w, h in zip(weights, column, strict=True) if h == quantile)
    below = _weight(weights, column, quantile) - tied
    return [(level - below) / tied if h == quantile else Fraction(h < quantile) for h in column]


def _updated(weights: Vector, gains: Vector, step: Fraction) -> list[Fraction]:
    return [w * (1 + step * g) for w, g in zip(weights, gains, strict=True)]


def improper_round(table: Table, weights: Vector, sample: int, step: Fraction) -> Round:
    """The output is u. The candidates must not all be equal."""
    columns = list(zip(*table, strict=True))
    levels = sorted({_weight(weights, column, h) for column in columns for h in column} - {1})

    def past(level: Fraction) -> list[Fraction]:
        return [min(h for h in c if _weight(weights, c, h) > level) for c in columns]

    level = next(level for level in levels if sum(past(level)) >= 1)
    low, high = past(max([Fraction(0), *(x for x in levels if x < level)])), past(level)
    share = (1 - sum(low)) / Fraction(sum(high) - sum(low))
    u = [a + share * (b - a) for a, b in zip(low, high, strict=True)]
    tests = [_tests(weights, column, mass, level) for column, mass in zip(columns, u, strict=True)]
    gains = [
        sum(f[i] * mass for f, mass in zip(tests, u, strict=True)) - tests[sample][i]
        for i in range(len(table))
    ]
    is_shared = sum(a != b for a, b in zip(low, high, strict=True)) > 1
    is_near = sum(abs(other - level) < MARGIN for other in levels) > 1
    return Round(u, gains, _updated(weights, gains, step), is_shared or is_near or share == 1)


def improper_rounds(
    table: Table, sample: int, rounds: int, step: Fraction = IMPROPER_STEP
) -> list[Round]:
    """Run on a sample of one repeated outcome."""
    played: list[Round] = []
    for _ in range(rounds):
        weights = played[-1].weights if played else [Fraction(1, len(table))] * len(table)
        played.append(improper_round(table, weights, sample, step))
    return played


def average(played: list[Round]) -> list[Fraction]:
    outputs = zip(*(each.output for each in played), strict=True)
    return [sum(masses, Fraction(0)) / len(played) for masses in outputs]


def proposal(table: Table, weights: Vector) -> list[Fraction]:
    """Return the masses m."""
    scale = 2 ** math.ceil(math.log2(len(table)))
    shares = [Fraction(math.ceil(scale * w), 2 * scale) for w in weights]
    shares[0] += 1 - sum(shares)
    columns = zip(*table, strict=True)
    return [sum((q * h for q, h in zip(shares, c, strict=True)), Fraction(0)) for c in columns]


def median_round(table: Table, weights: Vector, sample: int, drawn: int) -> Round:
    """The output is what each score gains, given the draw Y."""
    half, scale = Fraction(1, 2), 2 ** math.ceil(math.log2(len(table)))
    at_sample, at_draw = ([row[x] for row in table] for x in (sample, drawn))

    def median(column: Vector) -> Fraction:
        return min(h for h in column if _weight(weights, column, h) >= half)

    def signs(column: Vector) -> list[Fraction]:
        return [2 * f - 1 for f in _tests(weights, column, median(column), half)]

    u, m = median(at_draw), proposal(table, weights)[drawn]
    scores = [max(u - h, Fraction(0)) / m + (1 - u / m) / 2 for h in at_draw]
    gains = [(u / m * y - x) / 2 for y, x in zip(signs(at_draw), signs(at_sample), strict=True)]
    edges = [_weight(weights, c, h) - half for c in (at_sample, at_draw) for h in c]
    edges += [scale * w - round(scale * w) for w in weights]
    is_free = min(map(abs, edges)) < MARGIN
    return Round(scores, gains, _updated(weights, gains, MEDIAN_STEP), is_free)


def law_of_the_scores(table: Table, sample: int, rounds: int) -> dict[Scores, Fraction] | None:
    """Return the chance of each list of final scores, or None if some round is free."""
    n = len(table)
    states = {((Fraction(1, n),) * n, (Fraction(0),) * n): Fraction(1)}
    for _ in range(rounds):
        following: dict[tuple[Scores, Scores], Fraction] = defaultdict(Fraction)
        for (weights, scores), chance in states.items():
            for drawn, mass in enumerate(proposal(table, weights)):
                if not mass:
                    continue
                played = median_round(table, weights, sample, drawn)
                if played.is_free:
                    return None
                total = tuple(a + b for a, b in zip(scores, played.output, strict=True))
                following[tuple(played.weights), total] += chance * mass
        states = following
    law: dict[Scores, Fraction] = defaultdict(Fraction)
    for (_, scores), chance in states.items():
        law[scores] += chance
    return law
