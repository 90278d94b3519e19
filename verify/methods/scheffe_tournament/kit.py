"""What the conformance kit knows of ``scheffe-tournament``."""

from fractions import Fraction
from itertools import combinations

from verify.harness.definitions import Instance
from verify.templates.kit.answers import smallest
from verify.templates.kit.entry import ALL_PAIRS, Entry, add_to_kit
from verify.templates.kit.mistakes import NEAREST_OR_LIKELIEST


def _wins(instance: Instance) -> list[int]:
    """Return how many matches of the Scheffé tournament each candidate wins."""
    w = instance.semi_distances
    winners = [j if w[i][j] < w[j][i] else i for i, j in combinations(range(instance.n), 2)]
    return [winners.count(i) for i in range(instance.n)]


add_to_kit(
    "scheffe-tournament",
    Entry(
        lambda i, s: smallest([Fraction(-count) for count in _wins(i)]),
        NEAREST_OR_LIKELIEST,
        ALL_PAIRS,
    ),
)
