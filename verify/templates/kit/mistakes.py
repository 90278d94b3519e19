"""Mistakes that several methods invite."""

from collections.abc import Callable
from fractions import Fraction
from math import prod
from typing import Any

from verify.harness.definitions import (
    Instance,
    equalising_weights,
    normalised,
    weights_by_definition,
)
from verify.protocol.messages import Json, as_text, instance_of
from verify.templates.kit.entry import Mistake


def on_weights(rule: Callable[[list[Fraction]], Any]) -> Callable[[Json], Json]:
    """Return a program that gets its mixture weights from Ŵ by this rule."""

    def answer(request: Json) -> Json:
        if request["op"] == "select":
            values = instance_of(request).max_semi_distances
        else:
            values = list(map(Fraction, request["max_semi_distances"]))
        return {"weights": rule(values) if min(values) else weights_by_definition(values)}

    return answer


def least(score: Callable[[Instance, int], Any]) -> Callable[[Json], Json]:
    """Return a program that chooses the candidate of lowest score."""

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
    return least(lambda i, j: -prod(map(pow, i.table[j], powers)))(request)


SWAPPED = "the directions i→j and j→i are swapped"
WEIGHTS = {
    "clipped": Mistake(
        "negative weights are clipped to 0 instead of rounding to the largest good k",
        on_weights(lambda w: normalised([max(p, Fraction(0)) for p in equalising_weights(w)])),
    ),
    "unrounded": Mistake(
        "the closed form is used without rounding", on_weights(equalising_weights)
    ),
    "sorted": Mistake(
        "the weights are returned in sorted order, not in input order",
        lambda r: {
            "weights": weights_by_definition(sorted(map(Fraction, r["max_semi_distances"])))
        },
    ),
    "reciprocal": Mistake(
        "the weights are proportional to 1/W, which is right only for n = 2",
        on_weights(lambda w: normalised([1 / value for value in w])),
    ),
}
CHOICES = {
    "likelihood": Mistake("the candidate of maximum likelihood is chosen", _most_likely),
    "empirical": Mistake(
        "the candidate nearest to the empirical distribution is chosen",
        least(lambda i, j: i.errors[j]),
    ),
    "swapped": Mistake(SWAPPED, least(lambda i, j: max(i.semi_distances[j]))),
    "first": Mistake("the first candidate is returned unchecked", lambda r: {"index": 0}),
}


def histogram(request: Json) -> Json:
    return dict(as_text({"masses": instance_of(request).target}))


def least_exposed(request: Json) -> Json:
    """Answer as best-first does, with the candidate of smallest Ŵ."""
    largest = instance_of(request).max_semi_distances
    return {"index": largest.index(min(largest))}


def first_masses(request: Json) -> Json:
    return {"masses": request["candidates"][0]}


def even_mixture(instance: Instance) -> list[Fraction]:
    return [sum(column, Fraction(0)) / instance.n for column in zip(*instance.table, strict=True)]


def even_masses(request: Json) -> Json:
    return dict(as_text({"masses": even_mixture(instance_of(request))}))


def choices(*names: str) -> dict[str, Mistake]:
    return {name: CHOICES[name] for name in names}


BEST_FIRST = "the candidate with the smallest Ŵ is returned"
NEAREST_OR_LIKELIEST = choices("likelihood", "empirical")


SWAPPED_OR_LIKELIEST = choices("likelihood", "swapped")
