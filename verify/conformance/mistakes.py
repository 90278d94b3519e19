"""Plausible mistakes, as the answers that they give.

A vector is kept only if it exposes its family's mistake, and a report names the mistake that
explains a program's wrong answers.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import prod
from typing import Any

from verify.conformance.expected import certificate_holds
from verify.conformance.messages import Json, as_text, instance_of
from verify.definitions import (
    Instance,
    distance,
    equalising_weights,
    mass,
    normalised,
    weights_by_definition,
)

Rule = Callable[[int, int, Fraction, Fraction], bool]


@dataclass(frozen=True)
class Mistake:
    text: str
    rule: Callable[[Json], Json]

    def answer(self, request: Json) -> Json:
        return dict(as_text(self.rule(request)))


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


def _weights(rule: Callable[[list[Fraction]], Any]) -> Callable[[Json], Json]:
    def answer(request: Json) -> Json:
        if request["op"] == "select":
            values = instance_of(request).max_semi_distances
        else:
            values = list(map(Fraction, request["max_semi_distances"]))
        return {"weights": rule(values) if min(values) else weights_by_definition(values)}

    return answer


def _least(score: Callable[[Instance, int], Any]) -> Callable[[Json], Json]:
    def answer(request: Json) -> Json:
        instance = instance_of(request)
        scores = [score(instance, j) for j in range(instance.n)]
        tied = [j for j, value in enumerate(scores) if value == min(scores)]
        return {"index": tied[0], "tied": tied}

    return answer


def _most_likely(request: Json) -> Json:
    # Counts matter only in proportion, and small powers keep the arithmetic exact and quick.
    counts = normalised(request["counts"])
    powers = [round(256 * count) or count > 0 for count in counts]
    return _least(lambda i, j: -prod(map(pow, i.table[j], powers)))(request)


def _eliminate_the_winner(request: Json) -> Json:
    instance = instance_of(request)
    w, table, left = instance.semi_distances, instance.table, list(range(instance.n))
    while len(left) > 1:
        i, j = max(combinations(left, 2), key=lambda p: distance(table[p[0]], table[p[1]]))
        left.remove(j if w[i][j] < w[j][i] else i)
    return {"index": left[0]}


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
_SWAPPED = "the directions i→j and j→i are swapped"
_WEIGHTS = {
    "clipped": Mistake(
        "negative weights are clipped to 0 instead of rounding to the largest good k",
        _weights(lambda w: normalised([max(p, Fraction(0)) for p in equalising_weights(w)])),
    ),
    "unrounded": Mistake("the closed form is used without rounding", _weights(equalising_weights)),
    "sorted": Mistake(
        "the weights are returned in sorted order, not in input order",
        lambda r: {
            "weights": weights_by_definition(sorted(map(Fraction, r["max_semi_distances"])))
        },
    ),
    "reciprocal": Mistake(
        "the weights are proportional to 1/W, which is right only for n = 2",
        _weights(lambda w: normalised([1 / value for value in w])),
    ),
}
_CHOICES = {
    "likelihood": Mistake("the candidate of maximum likelihood is chosen", _most_likely),
    "empirical": Mistake(
        "the candidate nearest to the empirical distribution is chosen",
        _least(lambda i, j: i.errors[j]),
    ),
    "swapped": Mistake(_SWAPPED, _least(lambda i, j: max(i.semi_distances[j]))),
    "first": Mistake("the first candidate is returned unchecked", lambda r: {"index": 0}),
}
_ELIMINATION = Mistake(
    "the elimination listing as printed: it removes the candidate with the smaller error",
    _eliminate_the_winner,
)

# By operation or method, then by the name of the family of vectors that exposes each.
MISTAKES: dict[str, dict[str, Mistake]] = {
    "scheffe_set": {
        "no-ties": Mistake(_NO_TIES, _members(lambda i, j, a, b: a < b)),
        "all-ties": Mistake(_ALL_TIES, _members(lambda i, j, a, b: a <= b)),
        "mirrored-ties": Mistake(_MIRRORED, _members(_mirrored)),
        "swapped": Mistake(_SWAPPED, _members(lambda i, j, a, b: _right(j, i, b, a))),
    },
    "semi_distances": {
        "no-ties": Mistake(
            _NO_TIES, _semi_distances(lambda s, i, j: abs(_gap(s, i, j, lambda i, j, a, b: a < b)))
        ),
        "mirrored-ties": Mistake(
            _MIRRORED, _semi_distances(lambda s, i, j: abs(_gap(s, i, j, _mirrored)))
        ),
        "swapped": Mistake(_SWAPPED, _semi_distances(lambda s, i, j: s.semi_distances[j][i])),
        "doubled": Mistake(
            "the ℓ₁ distance is used for total variation, which doubles every value",
            _semi_distances(lambda s, i, j: 2 * s.semi_distances[i][j]),
        ),
        "signed": Mistake(
            "the absolute value is left out", _semi_distances(lambda s, i, j: _gap(s, i, j, _right))
        ),
    },
    "mixture_weights": _WEIGHTS,
    "solve_threshold": {
        "first": _CHOICES["first"],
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
    "best-first": _CHOICES
    | {
        "last": Mistake(
            "the highest index wins a tie in Ŵ", _least(lambda i, j: (i.max_semi_distances[j], -j))
        ),
        "summed": Mistake(
            "the semi-distances are summed, not maximised",
            _least(lambda i, j: sum(row[j] for row in i.semi_distances)),
        ),
    },
    "mixture": {name: _WEIGHTS[name] for name in ("clipped", "reciprocal")},
    "elimination": {"printed": _ELIMINATION, "empirical": _CHOICES["empirical"]},
    "preprocessed": {"printed": _ELIMINATION},
    "mixture-lp": {
        "rounded": Mistake(
            "the paper's rounding stands in for the linear program", _weights(weights_by_definition)
        )
    },
    "improper": {
        "first": Mistake(_CHOICES["first"].text, lambda r: {"masses": r["candidates"][0]})
    },
    "knockout": {"first": _CHOICES["first"]},
    "weighted-medians": {"first": _CHOICES["first"]},
}
for _method in ("known-opt", "ladder", "quantile", "threshold"):
    MISTAKES[_method] = {name: _CHOICES[name] for name in ("likelihood", "swapped")}
for _method in ("min-distance", "min-loss-weight", "scheffe-tournament"):
    MISTAKES[_method] = {name: _CHOICES[name] for name in ("likelihood", "empirical")}
