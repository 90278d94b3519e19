"""What the conformance kit knows of ``cutting-with-margin``.

Its steps leave choices, so an answer is held only to what every choice implies.
"""

import math
from collections.abc import Callable

from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.table import METHODS
from verify.harness.definitions import Instance, distance
from verify.protocol.messages import Json, as_text, instance_of
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import NEGLIGIBLE, request_for, rounded
from verify.templates.kit.entry import Discriminating, Entry, Mistake, add_to_kit
from verify.templates.kit.mistakes import (
    BEST_FIRST,
    CHOICES,
    even_masses,
    even_mixture,
    first_masses,
    histogram,
)

NAME = "cutting-with-margin"
SAMPLES = 2**28


def _valid_answers(instance: Instance, setting: Setting) -> Json:
    """Q is within y + μ of every candidate. Name the one for which that says most."""
    formula, errors = METHODS[NAME].epsilon, instance.errors
    assert formula
    margin = formula(setting)
    # No lead exceeds the distance of the mean from its furthest candidate, so no round is played.
    if max(distance(even_mixture(instance), row) for row in instance.table) < 7 / 8 * margin:
        centre, radius = errors.index(max(errors)), margin
    else:
        centre = errors.index(min(errors))
        radius = max(
            margin, instance.opt + _batch_deviation(instance, setting, margin) + margin / 2
        )
    ball = {"centre": instance.table[centre], "radius": rounded(radius, math.ceil)}
    return {"masses_within": ball, "risk": NEGLIGIBLE}


def _batch_deviation(instance: Instance, setting: Setting, margin: float) -> float:
    """Bound the distance of all batches from the whole sample, by Hoeffding on every set."""
    seen = sum(share > 0 for share in instance.target)
    batch = math.floor(2 * math.log(math.sqrt(setting.samples) / setting.risk) / margin**2) + 1
    rarity = seen * math.log(2) + math.log(setting.samples / NEGLIGIBLE)
    return 0 if seen == 1 else math.sqrt(rarity / (2 * batch))


def _crowded(randomness: Randomness) -> Json:
    """Draw candidates that lie close together, and samples from anywhere."""
    common = randomness.parts(62, 4)
    rows = [[a + b for a, b in zip(common, randomness.parts(2, 4), strict=True)] for _ in range(3)]
    return request_for(NAME, rows, [2**14 * part for part in randomness.parts(16, 4)])


def _apart(randomness: Randomness) -> Json:
    """Draw candidates from anywhere, and samples of several outcomes near one of them."""
    rows = [randomness.parts(16, 4) for _ in range(randomness.between(3, 5))]
    near = zip(randomness.pick(rows), randomness.parts(16, 4), strict=True)
    return request_for(NAME, rows, [SAMPLES // 256 * (15 * a + b) for a, b in near])


def _spiked(randomness: Randomness) -> Json:
    """Draw candidates that are over μ from each other, and well within μ of their mean."""
    base, n = randomness.between(9, 11), randomness.between(3, 4)
    heights = [randomness.between(8, 9) for _ in range(n)]
    rows = [[h * (x == i) for x in range(n)] + [base, 32 - base - h] for i, h in enumerate(heights)]
    return request_for(NAME, rows, [2**11 * part for part in randomness.pick(rows)])


def _answering(masses: Callable[[Instance], object]) -> Callable[[Json], Json]:
    return lambda request: dict(as_text({"masses": masses(instance_of(request))}))


def _least_exposed(instance: Instance) -> object:
    largest = instance.max_semi_distances
    return instance.table[largest.index(min(largest))]


_DISCRIMINATING = {
    "histogram": Discriminating("the empirical distribution is returned", _crowded, histogram),
    "mean": Discriminating("the candidates' mean is returned, with no round", _apart, even_masses),
    "smallest": Discriminating(BEST_FIRST, _spiked, _answering(_least_exposed)),
}
_FIRST = {"first": Mistake(CHOICES["first"].text, first_masses)}


add_to_kit(NAME, Entry(_valid_answers, _FIRST, None, _DISCRIMINATING, SAMPLES))
