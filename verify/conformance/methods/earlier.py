"""Elimination, the minimum distances and the tournaments."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations

from hyposel_ref.methods.interface import Setting
from verify import cost_bounds
from verify.conformance.dice import Dice
from verify.conformance.messages import Json, instance_of
from verify.conformance.methods.answers import (
    NEGLIGIBLE,
    request_for,
    smallest,
)
from verify.conformance.methods.entry import (
    ALL_PAIRS,
    ONE_EACH,
    Cost,
    Entry,
    Mistake,
    Telling,
    add_to_kit,
)
from verify.conformance.methods.wrong import (
    BEST_FIRST,
    choices,
    least_exposed,
)
from verify.definitions import (
    Instance,
    distance,
    mass,
    scheffe_set,
)


def _eliminated(instance: Instance, alpha: Fraction) -> Json:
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


def _min_distance(instance: Instance, setting: Setting) -> Json:
    sets = [scheffe_set(instance.table, *pair) for pair in combinations(range(instance.n), 2)]
    errors = [
        [abs(mass(row, s) - mass(instance.target, s)) for s in sets] for row in instance.table
    ]
    return smallest(list(map(max, errors)))


def _min_loss_weight(instance: Instance, setting: Setting) -> Json:
    w, rows = instance.semi_distances, list(enumerate(instance.table))
    return smallest([max(distance(a, b) for i, a in rows if w[i][j] >= w[j][i]) for j, b in rows])


def _wins(instance: Instance) -> list[int]:
    """Return how many matches of the Scheffé tournament each candidate wins."""
    w = instance.semi_distances
    winners = [j if w[i][j] < w[j][i] else i for i, j in combinations(range(instance.n), 2)]
    return [winners.count(i) for i in range(instance.n)]


def _lead(instance: Instance, j: int) -> Fraction:
    """Return by how much j has the smaller error in its closest match."""
    w = instance.semi_distances
    return min(w[j][i] - w[i][j] for i in range(instance.n) if i != j)


def champion_of(instance: Instance) -> int | None:
    """Return the candidate that beats all others, if there is one."""
    return next((j for j in range(instance.n) if _lead(instance, j) > 0), None)


def _knockout(instance: Instance, setting: Setting) -> Json:
    """A champion wins unless a part of the sample misleads one of its matches.

    That takes an error of half its lead, which Hoeffding's inequality bounds without replacement too.
    """
    champion, matches = champion_of(instance), math.ceil(math.log2(instance.n))
    if champion is not None:
        if max(instance.target) == 1:
            return {"index_in": [champion]}
        exponent = _lead(instance, champion) ** 2 * setting.samples / (2 * matches)
        if matches * math.exp(-exponent) <= NEGLIGIBLE:
            return {"index_in": [champion], "risk": NEGLIGIBLE}
    return {"index_in": list(range(instance.n))}


def _matches(copies: list[int]) -> Callable[[Dice], Json]:
    """Draw candidates with so many copies each, and a large sample of several outcomes."""

    def draw(dice: Dice) -> Json:
        rows = [row for count in copies for row in [dice.parts(16, 3)] * count]
        rows.insert(dice.between(0, len(rows) - 1), rows.pop(0))
        return request_for("knockout", rows, [4096 * part for part in dice.parts(32, 3)])

    return draw


def _upset(request: Json) -> Json | None:
    """Name a rival if each of them wins most matches that are judged on a single sample."""
    instance = instance_of(request)
    if (champion := champion_of(instance)) is None:
        return None
    rivals = [i for i in range(instance.n) if i != champion]
    sets = (scheffe_set(instance.table, champion, i) for i in rivals)
    is_upset = all(mass(instance.target, points) > Fraction(5, 8) for points in sets)
    return {"index": rivals[0]} if is_upset else None


def _eliminate_the_winner(request: Json) -> Json:
    instance = instance_of(request)
    w, table, left = instance.semi_distances, instance.table, list(range(instance.n))
    while len(left) > 1:
        i, j = max(combinations(left, 2), key=lambda p: distance(table[p[0]], table[p[1]]))
        left.remove(j if w[i][j] < w[j][i] else i)
    return {"index": left[0]}


_ELIMINATION = Mistake(
    "the elimination listing as printed: it removes the candidate with the smaller error",
    _eliminate_the_winner,
)
_USUAL = choices("likelihood", "empirical")
_UPSETS = {
    "final": Telling("the final is judged on a few samples", _matches([1, 1]), _upset),
    "rounds": Telling("each match is judged on a few samples", _matches([1, 15]), _upset),
    "smallest": Telling(BEST_FIRST, _matches([1] * 5), least_exposed),
}


add_to_kit(
    "elimination",
    Entry(
        lambda i, s: _eliminated(i, Fraction(0)),
        {"printed": _ELIMINATION} | choices("empirical"),
        ONE_EACH,
    ),
)
add_to_kit(
    "preprocessed",
    Entry(
        lambda i, s: _eliminated(i, Fraction(s.alpha).limit_denominator(100)),
        {"printed": _ELIMINATION},
        ONE_EACH,
        takes_crowds=False,
    ),
)
add_to_kit("min-distance", Entry(_min_distance, _USUAL, None, takes_crowds=False))
add_to_kit("min-loss-weight", Entry(_min_loss_weight, _USUAL, ALL_PAIRS))
add_to_kit(
    "scheffe-tournament",
    Entry(lambda i, s: smallest([Fraction(-count) for count in _wins(i)]), _USUAL, ALL_PAIRS),
)
add_to_kit(
    "knockout",
    Entry(
        _knockout,
        choices("first"),
        Cost(lambda n, s: cost_bounds.knockout(n)),
        _UPSETS,
        sure_sample=64,
    ),
)
