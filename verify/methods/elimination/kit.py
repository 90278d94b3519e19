"""What the conformance kit knows of ``elimination``."""

from fractions import Fraction
from functools import cache
from itertools import combinations, permutations

from verify.harness.definitions import Instance, distance
from verify.protocol.messages import Json, instance_of
from verify.templates.kit.entry import ONE_EACH, Entry, Mistake, add_to_kit
from verify.templates.kit.mistakes import choices


def eliminated(instance: Instance, alpha: Fraction) -> Json:
    """Follow every choice among long pairs, and among equal errors."""
    w, table = instance.semi_distances, instance.table

    @cache
    def winners(left: tuple[int, ...]) -> frozenset[int]:
        lengths = {(i, j): distance(table[i], table[j]) for i, j in permutations(left, 2)}
        long = [pair for pair in lengths if lengths[pair] >= (1 - alpha) * max(lengths.values())]
        losers = {j for i, j in long if w[i][j] >= w[j][i]}
        rests = [winners(tuple(k for k in left if k != loser)) for loser in losers]
        return frozenset().union(*rests) if rests else frozenset(left)

    return {"index_in": sorted(winners(tuple(range(instance.n))))}


def _eliminate_the_winner(request: Json) -> Json:
    instance = instance_of(request)
    w, table, left = instance.semi_distances, instance.table, list(range(instance.n))
    while len(left) > 1:
        i, j = max(combinations(left, 2), key=lambda p: distance(table[p[0]], table[p[1]]))
        left.remove(j if w[i][j] < w[j][i] else i)
    return {"index": left[0]}


AS_PRINTED = Mistake(
    "the elimination listing as printed: it removes the candidate with the smaller error",
    _eliminate_the_winner,
)


add_to_kit(
    "elimination",
    Entry(
        lambda i, s: eliminated(i, Fraction(0)),
        {"printed": AS_PRINTED} | choices("empirical"),
        ONE_EACH,
    ),
)
