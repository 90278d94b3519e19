"""What the conformance kit knows of ``improper``."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from operator import ne

import numpy as np

from hyposel_ref.methods.interface import Setting
from hyposel_ref.numeric import Array
from verify.harness.definitions import Instance
from verify.methods.improper.listing import Round, play_round
from verify.protocol.messages import Json, as_text, instance_of
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import guaranteed_radius
from verify.templates.kit.entry import Discriminating, Entry, Mistake, add_to_kit
from verify.templates.kit.mistakes import CHOICES, first_masses, histogram
from verify.templates.kit.short_runs import (
    MARGIN,
    Table,
    jump_levels,
    repeated_request,
    sure_outcome,
)

IMPROPER_STEP = Fraction(1, 2)


def _is_free(played: Round, levels: set[Fraction]) -> bool:
    """Say whether a correct program may have made another choice in this round."""
    is_shared = np.count_nonzero(played.low != played.high) > 1
    is_near = sum(abs(level - played.tau) < MARGIN for level in levels - {1}) > 1
    return bool(is_shared or is_near or played.high.sum() == 1)


def _short_run(table: Table, sample: int, rounds: int, step: Fraction) -> tuple[Array, bool]:
    """Return each round's u on a sample of one repeated outcome, and whether any was free."""
    masses, weights = np.array(table), np.full(len(table), Fraction(1, len(table)))
    quantiles, is_free = [], False
    for _ in range(rounds):
        played = play_round(masses, weights, sample)
        quantiles.append(played.u)
        is_free |= _is_free(played, jump_levels(masses, weights))
        weights = weights * (1 + step * played.gains)
    return np.array(quantiles), is_free


def _improper(instance: Instance, setting: Setting) -> Json:
    if (sure := sure_outcome(instance, setting)) is not None:
        quantiles, is_free = _short_run(instance.table, sure, setting.samples, IMPROPER_STEP)
        if not is_free:
            return {"equals": {"masses": list(quantiles.mean(axis=0))}}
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
        quantiles, _ = _short_run(table, counts.index(max(counts)), sum(counts), step)
        return dict(as_text({"masses": list(quantiles[kept].mean(axis=0))}))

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
