"""What the conformance kit knows of ``knockout``."""

import math
from collections.abc import Callable
from fractions import Fraction

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance, mass, scheffe_set
from verify.methods.knockout import listing
from verify.protocol.messages import Json, instance_of
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import NEGLIGIBLE, request_for
from verify.templates.kit.entry import Cost, Discriminating, Entry, add_to_kit
from verify.templates.kit.mistakes import BEST_FIRST, choices, least_exposed


def _lead(instance: Instance, j: int) -> Fraction:
    """Return by how much j has the smaller error in its closest match."""
    w = instance.semi_distances
    return min(w[j][i] - w[i][j] for i in range(instance.n) if i != j)


def champion_of(instance: Instance) -> int | None:
    """Return the candidate that beats all others, if there is one."""
    return next((j for j in range(instance.n) if _lead(instance, j) > 0), None)


def _valid_answers(instance: Instance, setting: Setting) -> Json:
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


def _matches(copies: list[int]) -> Callable[[Randomness], Json]:
    """Draw candidates with so many copies each, and a large sample of several outcomes."""

    def draw(randomness: Randomness) -> Json:
        rows = [row for count in copies for row in [randomness.parts(16, 3)] * count]
        rows.insert(randomness.between(0, len(rows) - 1), rows.pop(0))
        return request_for("knockout", rows, [4096 * part for part in randomness.parts(32, 3)])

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


_UPSETS = {
    "final": Discriminating("the final is judged on a few samples", _matches([1, 1]), _upset),
    "rounds": Discriminating("each match is judged on a few samples", _matches([1, 15]), _upset),
    "smallest": Discriminating(BEST_FIRST, _matches([1] * 5), least_exposed),
}
add_to_kit(
    "knockout",
    Entry(
        _valid_answers,
        choices("first"),
        Cost(lambda n, s: listing.cost(n)),
        _UPSETS,
        sure_sample=64,
    ),
)
