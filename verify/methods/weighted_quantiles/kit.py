"""weighted-quantiles at its default factor: short runs in fractions, over all of its draws."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance, Vector, distance, normalised
from verify.protocol.messages import Json, as_text, instance_of
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import NEGLIGIBLE, guaranteed_radius, request_for
from verify.templates.kit.entry import Discriminating, Entry, Mistake, add_to_kit
from verify.templates.kit.mistakes import CHOICES, first_masses, histogram
from verify.templates.kit.short_runs import MARGIN, MOST_ROUNDS, Table

NAME = "weighted-quantiles"


class Rules(NamedTuple):
    """The spec's c, and its η and κ for up to four samples. ``level`` makes τ from c·Σb."""

    share: Fraction = Fraction(2, 3)
    step: Fraction = Fraction(1, 6)
    floor: Fraction = Fraction(1, 1000)
    level: Callable[[Fraction], Fraction] = lambda level: level


class TooClose(Exception):
    """Floating point may find another quantile."""


def _tests(profile: Vector, weights: Vector, level: Fraction) -> tuple[Fraction, list[Fraction]]:
    def up_to(value: Fraction) -> Fraction:
        return sum((w for w, h in zip(weights, profile, strict=True) if h <= value), Fraction(0))

    if any(abs(up_to(h) - level) < MARGIN for h in profile):
        raise TooClose
    u = min(h for h in profile if up_to(h) >= level)
    below = max((up_to(h) for h in profile if h < u), default=Fraction(0))
    tie = (level - below) / (up_to(u) - below)
    return u, [tie if h == u else Fraction(h < u) for h in profile]


def outputs(table: Table, sample: int, rounds: int, rules: Rules) -> set[Vector]:
    """Return every Q that so many samples of one outcome can give."""
    n, columns = len(table), list(zip(*table, strict=True))

    def totals(pairs: list[Fraction], left: int) -> Iterator[list[Fraction]]:
        weights = [a + b for a, b in zip(pairs[:n], pairs[n:], strict=True)]
        level = rules.level(rules.share * sum(pairs[n:]))
        found = [_tests(column, weights, level) for column in columns]
        if left == 1:
            yield [u for u, _ in found]
            return
        for column, (u, on_draw) in zip(columns, found, strict=True):
            if density := sum(w * h for w, h in zip(weights, column, strict=True)):
                gains = [
                    u / density * (at_y - shift) - (at_x - shift)
                    for shift in (0, rules.share)
                    for at_y, at_x in zip(on_draw, found[sample][1], strict=True)
                ]
                updated = [w * (1 + rules.step * g) for w, g in zip(pairs, gains, strict=True)]
                for later in totals([w / sum(updated) for w in updated], left - 1):
                    yield [rest + own for rest, (own, _) in zip(later, found, strict=True)]

    even = [rules.floor * sum(column) / n for column in columns]
    raised = (
        [u / rounds + m for u, m in zip(total, even, strict=True)]
        for total in totals([Fraction(1, 2 * n)] * (2 * n), rounds)
    )
    return {normalised(masses) for masses in raised if any(masses)}


def _short_outputs(instance: Instance, rounds: int, rules: Rules) -> list[Vector]:
    if rounds > MOST_ROUNDS or max(instance.target) < 1:
        return []
    try:
        return sorted(
            outputs(instance.table, list(instance.target).index(Fraction(1)), rounds, rules),
            key=tuple,
        )
    except TooClose:
        return []


def _valid(instance: Instance, setting: Setting) -> Json:
    possible = _short_outputs(instance, setting.samples, Rules())
    if len(possible) == 1:
        return {"equals": {"masses": possible[0]}, "risk": NEGLIGIBLE}
    if not possible:
        radius = guaranteed_radius(NAME, instance, setting)
        return {"masses_within": {"centre": instance.target, "radius": radius}}
    radius, centre = min((max(distance(c, q) for q in possible), tuple(c)) for c in possible)
    ball = {"centre": centre, "radius": Fraction(math.ceil(radius / MARGIN)) * MARGIN}
    return {"masses_within": ball, "risk": NEGLIGIBLE}


def _short_run(randomness: Randomness) -> Json:
    rows, sure = (
        [randomness.parts(16, 3) for _ in range(randomness.pick([4, 5]))],
        randomness.between(0, 2),
    )
    return request_for(NAME, rows, [randomness.between(2, 4) * (x == sure) for x in range(3)])


def _changed(text: str, rules: Rules) -> Discriminating:
    def wrong(request: Json) -> Json | None:
        """Return one of its outputs, if none of them is valid."""
        instance, rounds = instance_of(request), sum(request["counts"])
        ours, theirs = (_short_outputs(instance, rounds, each) for each in (Rules(), rules))
        return dict(as_text({"masses": theirs[0]})) if theirs and not {*ours} & {*theirs} else None

    return Discriminating(text, _short_run, wrong)


_LOOK_ALIKES = {
    "histogram": Discriminating("the empirical distribution is returned", _short_run, histogram),
    "sign": _changed("the gains have the wrong sign", Rules(step=Fraction(-1, 6))),
    "median": _changed(
        "u is the median, not the τ-quantile", Rules(level=lambda _: Fraction(1, 2))
    ),
    "no-floor": _changed("the term κ·m₀ is left out", Rules(floor=Fraction(0))),
}
_FIRST = {"first": Mistake(CHOICES["first"].text, first_masses)}


add_to_kit(NAME, Entry(_valid, _FIRST, None, _LOOK_ALIKES, 16384))
