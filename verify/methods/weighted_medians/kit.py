"""What the conformance kit knows of ``weighted-medians``."""

import math
from collections import defaultdict
from fractions import Fraction
from itertools import combinations

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance, Vector
from verify.protocol.messages import Json
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import NEGLIGIBLE, guaranteed_radius
from verify.templates.kit.entry import Discriminating, Entry, add_to_kit
from verify.templates.kit.mistakes import BEST_FIRST, CHOICES, choices, least_exposed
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

Scores = tuple[Fraction, ...]
MEDIAN_STEP = Fraction(1, 5)


def proposal(table: Table, weights: Vector) -> list[Fraction]:
    """Return the masses m."""
    scale = 2 ** math.ceil(math.log2(len(table)))
    shares = [Fraction(math.ceil(scale * w), 2 * scale) for w in weights]
    shares[0] += 1 - sum(shares)
    columns = zip(*table, strict=True)
    return [sum((q * h for q, h in zip(shares, c, strict=True)), Fraction(0)) for c in columns]


def median_round(table: Table, weights: Vector, sample: int, drawn: int) -> Round:
    """The output is what each score gains, given the draw Y."""
    half, scale = Fraction(1, 2), 2 ** math.ceil(math.log2(len(table)))
    at_sample, at_draw = ([row[x] for row in table] for x in (sample, drawn))

    def median(column: Vector) -> Fraction:
        return min(h for h in column if weight_up_to(weights, column, h) >= half)

    def signs(column: Vector) -> list[Fraction]:
        return [2 * f - 1 for f in quantile_tests(weights, column, median(column), half)]

    u, m = median(at_draw), proposal(table, weights)[drawn]
    scores = [max(u - h, Fraction(0)) / m + (1 - u / m) / 2 for h in at_draw]
    gains = [(u / m * y - x) / 2 for y, x in zip(signs(at_draw), signs(at_sample), strict=True)]
    edges = [weight_up_to(weights, c, h) - half for c in (at_sample, at_draw) for h in c]
    edges += [scale * w - round(scale * w) for w in weights]
    is_free = min(map(abs, edges)) < MARGIN
    return Round(scores, gains, updated(weights, gains, MEDIAN_STEP), is_free)


def law_of_the_scores(table: Table, sample: int, rounds: int) -> dict[Scores, Fraction] | None:
    """Return the chance of each list of final scores, or None if some round is free."""
    n = len(table)
    states = {((Fraction(1, n),) * n, (Fraction(0),) * n): Fraction(1)}
    for _ in range(rounds):
        following: dict[tuple[Scores, Scores], Fraction] = defaultdict(Fraction)
        for (weights, scores), chance in states.items():
            for drawn, mass in enumerate(proposal(table, weights)):
                if not mass:
                    continue
                played = median_round(table, weights, sample, drawn)
                if played.is_free:
                    return None
                total = tuple(a + b for a, b in zip(scores, played.output, strict=True))
                following[tuple(played.weights), total] += chance * mass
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
