"""What the conformance kit knows of ``improper``."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from operator import ne

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance, Vector
from verify.protocol.messages import Json, as_text, instance_of
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import guaranteed_radius
from verify.templates.kit.entry import Discriminating, Entry, Mistake, add_to_kit
from verify.templates.kit.mistakes import CHOICES, first_masses, histogram
from verify.templates.kit.short_runs import (
    MARGIN,
    Round,
    Table,
    quantile_tests,
    repeated_request,
    sure_outcome,
    updated,
    weight_up_to,
)

IMPROPER_STEP = Fraction(1, 2)


def improper_round(table: Table, weights: Vector, sample: int, step: Fraction) -> Round:
    """The output is u. The candidates must not all be equal."""
    columns = list(zip(*table, strict=True))
    levels = sorted({weight_up_to(weights, column, h) for column in columns for h in column} - {1})

    def past(level: Fraction) -> list[Fraction]:
        return [min(h for h in c if weight_up_to(weights, c, h) > level) for c in columns]

    level = next(level for level in levels if sum(past(level)) >= 1)
    low, high = past(max([Fraction(0), *(x for x in levels if x < level)])), past(level)
    share = (1 - sum(low)) / Fraction(sum(high) - sum(low))
    u = [a + share * (b - a) for a, b in zip(low, high, strict=True)]
    tests = [
        quantile_tests(weights, column, mass, level)
        for column, mass in zip(columns, u, strict=True)
    ]
    gains = [
        sum(f[i] * mass for f, mass in zip(tests, u, strict=True)) - tests[sample][i]
        for i in range(len(table))
    ]
    is_shared = sum(a != b for a, b in zip(low, high, strict=True)) > 1
    is_near = sum(abs(other - level) < MARGIN for other in levels) > 1
    return Round(u, gains, updated(weights, gains, step), is_shared or is_near or share == 1)


def improper_rounds(
    table: Table, sample: int, rounds: int, step: Fraction = IMPROPER_STEP
) -> list[Round]:
    """Run on a sample of one repeated outcome."""
    played: list[Round] = []
    for _ in range(rounds):
        weights = played[-1].weights if played else [Fraction(1, len(table))] * len(table)
        played.append(improper_round(table, weights, sample, step))
    return played


def average(played: list[Round]) -> list[Fraction]:
    outputs = zip(*(each.output for each in played), strict=True)
    return [sum(masses, Fraction(0)) / len(played) for masses in outputs]


def _improper(instance: Instance, setting: Setting) -> Json:
    if (sure := sure_outcome(instance, setting)) is not None:
        played = improper_rounds(instance.table, sure, setting.samples)
        if not any(each.is_free for each in played):
            return {"equals": {"masses": average(played)}}
    radius = guaranteed_radius("improper", instance, setting)
    return {"masses_within": {"centre": instance.target, "radius": radius}}


def _improper_run(randomness: Randomness) -> Json:
    """Draw until one outcome alone makes the first round's jump, so that no choice is left."""
    while True:
        rows = [randomness.parts(8, 3) for _ in range(4)]
        ranks = list(zip(*map(sorted, zip(*rows, strict=True)), strict=True))
        crossing = (pair for pair in pairwise(ranks) if sum(pair[0]) < 8 < sum(pair[1]))
        if any(sum(map(ne, *pair)) == 1 for pair in crossing):
            return repeated_request("improper", rows, randomness.between(2, 4), randomness)


def _with_step(step: Fraction, kept: slice = slice(None)) -> Callable[[Json], Json | None]:
    def wrong(request: Json) -> Json | None:
        table, counts = instance_of(request).table, request["counts"]
        if len(set(table)) == 1:
            return None
        played = improper_rounds(table, counts.index(max(counts)), sum(counts), step)
        return dict(as_text({"masses": average(played[kept])}))

    return wrong


_LIKE_IMPROPER = {
    "histogram": Discriminating("the empirical distribution is returned", _improper_run, histogram),
    "sign": Discriminating(
        "the gains have the wrong sign", _improper_run, _with_step(-IMPROPER_STEP)
    ),
    "last": Discriminating(
        "the last quantile is returned, not the average",
        _improper_run,
        _with_step(IMPROPER_STEP, slice(-1, None)),
    ),
}
_FIRST = {"first": Mistake(CHOICES["first"].text, first_masses)}
add_to_kit("improper", Entry(_improper, _FIRST, None, _LIKE_IMPROPER, 8192))
