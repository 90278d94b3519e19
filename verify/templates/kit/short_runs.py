"""What the kit needs to follow a short run of a weighted method's listing in fractions.

With at most 4·ln n rounds the step is at its cap, so every number is rational.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from hyposel_ref.methods.interface import Setting
from hyposel_ref.numeric import Array
from verify.harness.definitions import Instance, Vector
from verify.protocol.messages import Json
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import request_for

Table = Sequence[Vector]
MOST_ROUNDS = 4
# Nearer than this, floating point may decide a comparison either way.
MARGIN = Fraction(1, 10**6)


def is_short(n: int, rounds: int) -> bool:
    return rounds <= min(MOST_ROUNDS, 4 * math.log(n))


def jump_levels(masses: Array, weights: Array) -> set[Fraction]:
    """Return the levels at which the weighted quantile of some column of masses jumps."""
    return {weights[column <= mass].sum() for column in masses.T for mass in column}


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
