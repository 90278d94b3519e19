"""Families of vectors that tell ``knockout`` and the weighted methods from their look-alikes."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from operator import ne
from typing import NamedTuple

from verify.conformance import rounds
from verify.conformance.messages import Json, as_text, instance_of
from verify.conformance.mistakes import MISTAKES
from verify.conformance.requests import Dice
from verify.conformance.valid_selections import champion_of
from verify.definitions import mass, scheffe_set


class Telling(NamedTuple):
    """A vector is kept if it fails the ``wrong`` answer, which is None where that is no rival."""

    catches: str
    draw: Callable[[Dice], Json]
    wrong: Callable[[Json], Json | None]


def _request(method: str, rows: list[list[int]], counts: list[int]) -> Json:
    candidates = [[part / sum(row) for part in row] for row in rows]
    table = {"candidates": candidates, "counts": counts}
    return {"op": "select", "method": method} | table | {"delta": 1 / 32, "seed": 0}


def _short_run(method: str, rows: list[list[int]], length: int, dice: Dice) -> Json:
    sure = dice.between(0, 2)
    return _request(method, rows, [length * (x == sure) for x in range(3)])


def _median_run(dice: Dice) -> Json:
    rows = [dice.parts(16, 3) for _ in range(dice.pick([3, 5]))]
    return _short_run("weighted-medians", rows, 3, dice)


def _improper_run(dice: Dice) -> Json:
    """Draw until one outcome alone makes the first round's jump, so that no choice is left."""
    while True:
        rows = [dice.parts(8, 3) for _ in range(4)]
        ranks = list(zip(*map(sorted, zip(*rows, strict=True)), strict=True))
        crossing = (pair for pair in pairwise(ranks) if sum(pair[0]) < 8 < sum(pair[1]))
        if any(sum(map(ne, *pair)) == 1 for pair in crossing):
            return _short_run("improper", rows, dice.between(2, 4), dice)


def _matches(copies: list[int]) -> Callable[[Dice], Json]:
    """Draw candidates with so many copies each, and a large sample of several outcomes."""

    def draw(dice: Dice) -> Json:
        rows = [row for count in copies for row in [dice.parts(16, 3)] * count]
        rows.insert(dice.between(0, len(rows) - 1), rows.pop(0))
        return _request("knockout", rows, [4096 * part for part in dice.parts(32, 3)])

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


def _improper(step: Fraction, kept: slice = slice(None)) -> Callable[[Json], Json | None]:
    def wrong(request: Json) -> Json | None:
        table, counts = instance_of(request).table, request["counts"]
        if len(set(table)) == 1:
            return None
        played = rounds.improper_rounds(table, counts.index(max(counts)), sum(counts), step)
        return dict(as_text({"masses": rounds.average(played[kept])}))

    return wrong


def _histogram(request: Json) -> Json:
    return dict(as_text({"masses": instance_of(request).target}))


def _smallest(request: Json) -> Json:
    largest = instance_of(request).max_semi_distances
    return {"index": largest.index(min(largest))}


_BEST_FIRST = "the candidate with the smallest Ŵ is returned"
TELLING = {
    "knockout": {
        "final": Telling("the final is judged on a few samples", _matches([1, 1]), _upset),
        "rounds": Telling("each match is judged on a few samples", _matches([1, 15]), _upset),
        "smallest": Telling(_BEST_FIRST, _matches([1] * 5), _smallest),
    },
    "improper": {
        "histogram": Telling("the empirical distribution is returned", _improper_run, _histogram),
        "sign": Telling(
            "the gains have the wrong sign", _improper_run, _improper(-rounds.IMPROPER_STEP)
        ),
        "last": Telling(
            "the last quantile is returned, not the average",
            _improper_run,
            _improper(rounds.IMPROPER_STEP, slice(-1, None)),
        ),
    },
    "weighted-medians": {
        "smallest": Telling(_BEST_FIRST, _median_run, _smallest),
        "likelihood": Telling(
            MISTAKES["best-first"]["likelihood"].text,
            _median_run,
            MISTAKES["best-first"]["likelihood"].answer,
        ),
    },
}
