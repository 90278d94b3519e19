"""Parts of the valid answers, and of the requests, of several methods."""

import math
from collections.abc import Callable
from fractions import Fraction

from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.table import METHODS
from verify.harness.definitions import Instance
from verify.protocol.messages import Json

# Irrational numbers are written with this denominator, rounded in the program's favour.
GRAIN = 10**12
NEGLIGIBLE = 1e-20


def rounded(value: float, direction: Callable[[float], int]) -> Fraction:
    return Fraction(direction(round(value * GRAIN, 2)), GRAIN)


def smallest(values: list[Fraction]) -> Json:
    """Return as valid every index of the smallest value."""
    return {"index_in": [i for i, value in enumerate(values) if value == min(values)]}


def best(instance: Instance) -> int:
    """Return the first candidate of smallest Ŵ."""
    return instance.max_semi_distances.index(min(instance.max_semi_distances))


def spared_by_the_best(instance: Instance, threshold: Fraction | float) -> list[int]:
    """Return those that the candidate of smallest Ŵ has no edge to.

    No algorithm knows *, so its guarantee holds whichever fixed candidate takes that part.
    """
    return [j for j, w in enumerate(instance.semi_distances[best(instance)]) if w <= threshold]


def guaranteed_radius(name: str, instance: Instance, setting: Setting) -> Fraction:
    """Return the guarantee itself. It applies only if the sample is sure: one repeated outcome."""
    method = METHODS[name]
    if method.epsilon is None or max(instance.target) < 1:
        return Fraction(1)
    return rounded(method.factor(setting) * instance.opt + method.epsilon(setting), math.ceil)


def request_for(method: str, rows: list[list[int]], counts: list[int]) -> Json:
    """Return a request to select. Each row is scaled to sum to 1."""
    candidates = [[part / sum(row) for part in row] for row in rows]
    table = {"candidates": candidates, "counts": counts}
    return {"op": "select", "method": method} | table | {"delta": 1 / 32, "seed": 0}


def spared_within(instance: Instance, resolution: float) -> Json:
    """Return as valid each j with ŵ(b→j) ≤ Ŵ(b) + resolution, where b has the smallest Ŵ."""
    return {"index_in": spared_by_the_best(instance, min(instance.max_semi_distances) + resolution)}
