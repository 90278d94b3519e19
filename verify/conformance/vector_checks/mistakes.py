"""Plausible mistakes, as the answers that they give.

A vector is kept only if it exposes its family's mistake, and a report names the mistake that
explains a program's wrong answers.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from verify.conformance.entries import ENTRIES
from verify.conformance.vector_checks.expected import certificate_holds
from verify.harness.definitions import Instance, mass
from verify.protocol.messages import Json, instance_of
from verify.templates.kit.entry import Mistake
from verify.templates.kit.mistakes import CHOICES, SWAPPED, WEIGHTS

Rule = Callable[[int, int, Fraction, Fraction], bool]


def _members(rule: Rule) -> Callable[[Json], Json]:
    def answer(request: Json) -> Json:
        i, j, table = request["i"], request["j"], request["candidates"]
        return {"members": [rule(i, j, a, b) for a, b in zip(table[i], table[j], strict=True)]}

    return answer


def _semi_distances(change: Callable[[Instance, int, int], Any]) -> Callable[[Json], Json]:
    def answer(request: Json) -> Json:
        instance = instance_of(request)
        everyone = range(instance.n)
        return {"semi_distances": [[change(instance, i, j) for j in everyone] for i in everyone]}

    return answer


def _gap(instance: Instance, i: int, j: int, rule: Rule) -> Fraction:
    pairs = enumerate(zip(instance.table[i], instance.table[j], strict=True))
    points = [x for x, (a, b) in pairs if rule(i, j, a, b)]
    return mass(instance.table[j], points) - mass(instance.target, points)


def _trust_the_value(request: Json) -> Json:
    instance, given = instance_of(request), request["certificate"]
    shown = (instance.semi_distances[k % instance.n][i] for i, k in enumerate(given["witnesses"]))
    others = [w for i, w in enumerate(shown) if i != given["winner"]]
    return {"valid": all(w >= given["max_semi_distance"] for w in others)}


def _strict_witnesses(request: Json) -> Json:
    given = request["certificate"]
    raised = given | {"max_semi_distance": given["max_semi_distance"] + 2**-40}
    strict = _trust_the_value(request | {"certificate": raised})["valid"]
    return {"valid": strict and certificate_holds(instance_of(request), given)}


def _right(i: int, j: int, a: Fraction, b: Fraction) -> bool:
    return a < b or (a == b and i > j)


def _mirrored(i: int, j: int, a: Fraction, b: Fraction) -> bool:
    return a < b or (a == b and i < j)


_NO_TIES = "the wrong tie rule: points of equal mass go to neither set"
_ALL_TIES = "the wrong tie rule: points of equal mass go to both sets"
_MIRRORED = "the wrong tie rule: points of equal mass go to the set that starts at the lower index"

# By operation or method, then by the name of the family of vectors that exposes each.
MISTAKES: dict[str, dict[str, Mistake]] = {
    "scheffe_set": {
        "no-ties": Mistake(_NO_TIES, _members(lambda i, j, a, b: a < b)),
        "all-ties": Mistake(_ALL_TIES, _members(lambda i, j, a, b: a <= b)),
        "mirrored-ties": Mistake(_MIRRORED, _members(_mirrored)),
        "swapped": Mistake(SWAPPED, _members(lambda i, j, a, b: _right(j, i, b, a))),
    },
    "semi_distances": {
        "no-ties": Mistake(
            _NO_TIES, _semi_distances(lambda s, i, j: abs(_gap(s, i, j, lambda i, j, a, b: a < b)))
        ),
        "mirrored-ties": Mistake(
            _MIRRORED, _semi_distances(lambda s, i, j: abs(_gap(s, i, j, _mirrored)))
        ),
        "swapped": Mistake(SWAPPED, _semi_distances(lambda s, i, j: s.semi_distances[j][i])),
        "doubled": Mistake(
            "the ℓ₁ distance is used for total variation, which doubles every value",
            _semi_distances(lambda s, i, j: 2 * s.semi_distances[i][j]),
        ),
        "signed": Mistake(
            "the absolute value is left out", _semi_distances(lambda s, i, j: _gap(s, i, j, _right))
        ),
    },
    "mixture_weights": WEIGHTS,
    "solve_threshold": {
        "first": CHOICES["first"],
        "bottom": Mistake(
            "a semi-distance equal to the threshold counts as an edge",
            lambda r: {
                "index": next(
                    (
                        j
                        for j, w in enumerate(instance_of(r).max_semi_distances)
                        if w < r["threshold"]
                    ),
                    None,
                )
            },
        ),
    },
    "check_certificate": {
        "trusted": Mistake("the winner's stated Ŵ is not recomputed", _trust_the_value),
        "strict": Mistake("a witness that equals the winner's Ŵ is rejected", _strict_witnesses),
    },
} | {name: entry.mistakes for name, entry in ENTRIES.items()}
