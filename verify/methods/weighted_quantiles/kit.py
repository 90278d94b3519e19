"""weighted-quantiles at its default factor: short runs in fractions, over all of its draws."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hyposel_ref.methods.interface import Setting
from hyposel_ref.numeric import Array
from verify.harness.definitions import Instance, Vector, distance, normalised
from verify.harness.listed_steps import quantile_tests
from verify.methods.weighted_quantiles.listing import gains, quantiles
from verify.protocol.messages import Json, as_text, instance_of
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import NEGLIGIBLE, guaranteed_radius, request_for
from verify.templates.kit.entry import Discriminating, Entry, Mistake, add_to_kit
from verify.templates.kit.mistakes import CHOICES, first_masses, histogram
from verify.templates.kit.short_runs import MARGIN, MOST_ROUNDS, Table, jump_levels

NAME = "weighted-quantiles"


class Rules(NamedTuple):
    """The spec's c, and its η and κ for up to four samples. ``level`` makes τ from c·Σb."""

    share: Fraction = Fraction(2, 3)
    step: Fraction = Fraction(1, 6)
    floor: Fraction = Fraction(1, 1000)
    level: Callable[[Fraction], Fraction] = lambda level: level


class TooClose(Exception):
    """Floating point may find another quantile."""


def outputs(table: Table, sample: int, rounds: int, rules: Rules) -> set[Vector]:
    """Return every Q that so many samples of one outcome can give."""
    n, h = len(table), np.array(table)

    def totals(pairs: Array, left: int) -> Iterator[Array]:
        """Yield each sum of u that the rounds left can give."""
        a, b = pairs
        w, tau = a + b, rules.level(rules.share * b.sum())
        if any(abs(level - tau) < MARGIN for level in jump_levels(h, w)):
            raise TooClose
        u = quantiles(h, w, tau)
        if left == 1:
            yield u
            return
        f = quantile_tests(h, w, u, tau)
        for y, density in enumerate(w @ h):
            if density:
                gained = gains(f[:, sample], f[:, y], u[y] / density, rules.share)
                updated = pairs * (1 + rules.step * gained)
                yield from (u + later for later in totals(updated / updated.sum(), left - 1))

    start, floor = np.full((2, n), Fraction(1, 2 * n)), rules.floor * h.mean(axis=0)
    raised = (total / rounds + floor for total in totals(start, rounds))
    return {normalised(list(masses)) for masses in raised if masses.any()}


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
