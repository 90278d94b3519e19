"""Short runs of the weighted methods in fractions, straight from spec/weighted.md.

With at most 4·ln n rounds the step is at its cap, so every number is rational.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance, Vector
from verify.protocol.messages import Json
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import request_for

Table = Sequence[Vector]
MOST_ROUNDS = 4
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


def weight_up_to(weights: Vector, column: Vector, at_most: Fraction) -> Fraction:
    return sum((w for w, h in zip(weights, column, strict=True) if h <= at_most), Fraction(0))


def quantile_tests(
    weights: Vector, column: Vector, quantile: Fraction, level: Fraction
) -> list[Fraction]:
    """Return 1 below the quantile and 0 above it; ties bring the average to ``level``."""
    tied = sum(w for w, h in zip(weights, column, strict=True) if h == quantile)
    below = weight_up_to(weights, column, quantile) - tied
    return [(level - below) / tied if h == quantile else Fraction(h < quantile) for h in column]


def updated(weights: Vector, gains: Vector, step: Fraction) -> list[Fraction]:
    return [w * (1 + step * g) for w, g in zip(weights, gains, strict=True)]


def sure_outcome(instance: Instance, setting: Setting) -> int | None:
    """Return the one outcome of a sample that is short enough to follow exactly."""
    is_plain = max(instance.target) == 1 and len(set(map(tuple, instance.table))) > 1
    is_brief = is_short(instance.n, setting.samples)
    return list(instance.target).index(Fraction(1)) if is_plain and is_brief else None


def repeated_request(
    method: str, rows: list[list[int]], length: int, randomness: Randomness
) -> Json:
    sure = randomness.between(0, 2)
    return request_for(method, rows, [length * (x == sure) for x in range(3)])
