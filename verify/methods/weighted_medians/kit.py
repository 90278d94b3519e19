"""What the conformance kit knows of ``weighted-medians``."""

from collections import defaultdict
from fractions import Fraction
from itertools import combinations

import numpy as np

from hyposel_ref.methods.interface import Setting
from hyposel_ref.numeric import Array
from verify.harness.definitions import Instance
from verify.methods.weighted_medians.listing import play_round, proposal, proposal_scale
from verify.protocol.messages import Json
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import NEGLIGIBLE, guaranteed_radius
from verify.templates.kit.entry import Discriminating, Entry, add_to_kit
from verify.templates.kit.mistakes import BEST_FIRST, CHOICES, choices, least_exposed
from verify.templates.kit.short_runs import (
    MARGIN,
    Table,
    jump_levels,
    repeated_request,
    sure_outcome,
)

Scores = tuple[Fraction, ...]
MEDIAN_STEP = Fraction(1, 5)


def _is_free(masses: Array, weights: Array) -> bool:
    """Say whether floats may find another median of these masses, or another proposal."""
    margins = [level - Fraction(1, 2) for level in jump_levels(masses, weights)]
    margins += [w - round(w) for w in proposal_scale(len(weights)) * weights]
    return min(map(abs, margins)) < MARGIN


def law_of_the_scores(table: Table, sample: int, rounds: int) -> dict[Scores, Fraction] | None:
    """Return the chance of each list of final scores, or None if some round is free."""
    n, masses = len(table), np.array(table)
    states = {((Fraction(1, n),) * n, (Fraction(0),) * n): Fraction(1)}
    for _ in range(rounds):
        following: dict[tuple[Scores, Scores], Fraction] = defaultdict(Fraction)
        for (stored, scores), chance in states.items():
            weights = np.array(stored)
            for drawn, mass in enumerate(proposal(weights) @ masses):
                if not mass:
                    continue
                if _is_free(masses[:, [sample, drawn]], weights):
                    return None
                scored, gains = play_round(masses[:, sample], masses[:, drawn], weights)
                updated = weights * (1 + MEDIAN_STEP * gains)
                following[tuple(updated), tuple(scores + scored)] += chance * mass
        states = following
    law: dict[Scores, Fraction] = defaultdict(Fraction)
    for (_, scores), chance in states.items():
        law[scores] += chance
    return law


MEDIAN_RISK = Fraction(1, 16)


def _likely_winners(law: dict[Scores, Fraction], n: int) -> Json:
    """Return the fewest candidates that hold every smallest score, but for a small risk."""

    def risk(kept: tuple[int, ...]) -> Fraction:
        def is_missed(scores: Scores) -> bool:
            return any(scores[j] < min(scores) + MARGIN for j in range(n) if j not in kept)

        return sum((chance for scores, chance in law.items() if is_missed(scores)), Fraction(0))

    sets = (kept for size in range(1, n + 1) for kept in combinations(range(n), size))
    kept = next(kept for kept in sets if risk(kept) <= MEDIAN_RISK)
    return {"index_in": list(kept), "risk": float(MEDIAN_RISK) if risk(kept) else NEGLIGIBLE}


def _weighted_medians(instance: Instance, setting: Setting) -> Json:
    sure = sure_outcome(instance, setting)
    if sure is not None and (law := law_of_the_scores(instance.table, sure, setting.samples)):
        return _likely_winners(law, instance.n)
    radius = guaranteed_radius("weighted-medians", instance, setting)
    return {"index_in": [j for j, error in enumerate(instance.errors) if error <= radius]}


def _median_run(randomness: Randomness) -> Json:
    rows = [randomness.parts(16, 3) for _ in range(randomness.pick([3, 5]))]
    return repeated_request("weighted-medians", rows, 3, randomness)


_LIKELIHOOD = CHOICES["likelihood"]
_LIKE_MEDIANS = {
    "smallest": Discriminating(BEST_FIRST, _median_run, least_exposed),
    "likelihood": Discriminating(_LIKELIHOOD.text, _median_run, _LIKELIHOOD.answer),
}


add_to_kit(
    "weighted-medians", Entry(_weighted_medians, choices("first"), None, _LIKE_MEDIANS, 16384)
)
