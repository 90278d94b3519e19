"""The methods that keep weights, and spend one sample in each round."""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations, pairwise
from operator import ne

from hyposel_ref.methods.interface import Setting
from verify.conformance import rounds
from verify.conformance.dice import Dice
from verify.conformance.messages import Json, as_text, instance_of
from verify.conformance.methods.answers import NEGLIGIBLE, guaranteed_radius, request_for
from verify.conformance.methods.entry import Entry, Mistake, Telling, add_to_kit
from verify.conformance.methods.wrong import (
    BEST_FIRST,
    CHOICES,
    choices,
    first_masses,
    histogram,
    least_exposed,
)
from verify.definitions import (
    Instance,
)

MEDIAN_RISK = Fraction(1, 16)


def _short_run(instance: Instance, setting: Setting) -> int | None:
    """Return the one outcome of a sample that is short enough to follow exactly."""
    is_plain = max(instance.target) == 1 and len(set(map(tuple, instance.table))) > 1
    is_brief = rounds.is_short(instance.n, setting.samples)
    return list(instance.target).index(Fraction(1)) if is_plain and is_brief else None


def _likely_winners(law: dict[rounds.Scores, Fraction], n: int) -> Json:
    """Return the fewest candidates that hold every smallest score, but for a small risk."""

    def risk(kept: tuple[int, ...]) -> Fraction:
        def is_missed(scores: rounds.Scores) -> bool:
            return any(scores[j] < min(scores) + rounds.MARGIN for j in range(n) if j not in kept)

        return sum((chance for scores, chance in law.items() if is_missed(scores)), Fraction(0))

    sets = (kept for size in range(1, n + 1) for kept in combinations(range(n), size))
    kept = next(kept for kept in sets if risk(kept) <= MEDIAN_RISK)
    return {"index_in": list(kept), "risk": float(MEDIAN_RISK) if risk(kept) else NEGLIGIBLE}


def _weighted_medians(instance: Instance, setting: Setting) -> Json:
    sure = _short_run(instance, setting)
    if sure is not None and (
        law := rounds.law_of_the_scores(instance.table, sure, setting.samples)
    ):
        return _likely_winners(law, instance.n)
    radius = guaranteed_radius("weighted-medians", instance, setting)
    return {"index_in": [j for j, error in enumerate(instance.errors) if error <= radius]}


def _improper(instance: Instance, setting: Setting) -> Json:
    if (sure := _short_run(instance, setting)) is not None:
        played = rounds.improper_rounds(instance.table, sure, setting.samples)
        if not any(each.is_free for each in played):
            return {"equals": {"masses": rounds.average(played)}}
    radius = guaranteed_radius("improper", instance, setting)
    return {"masses_within": {"centre": instance.target, "radius": radius}}


def _repeated(method: str, rows: list[list[int]], length: int, dice: Dice) -> Json:
    sure = dice.between(0, 2)
    return request_for(method, rows, [length * (x == sure) for x in range(3)])


def _median_run(dice: Dice) -> Json:
    rows = [dice.parts(16, 3) for _ in range(dice.pick([3, 5]))]
    return _repeated("weighted-medians", rows, 3, dice)


def _improper_run(dice: Dice) -> Json:
    """Draw until one outcome alone makes the first round's jump, so that no choice is left."""
    while True:
        rows = [dice.parts(8, 3) for _ in range(4)]
        ranks = list(zip(*map(sorted, zip(*rows, strict=True)), strict=True))
        crossing = (pair for pair in pairwise(ranks) if sum(pair[0]) < 8 < sum(pair[1]))
        if any(sum(map(ne, *pair)) == 1 for pair in crossing):
            return _repeated("improper", rows, dice.between(2, 4), dice)


def _with_step(step: Fraction, kept: slice = slice(None)) -> Callable[[Json], Json | None]:
    def wrong(request: Json) -> Json | None:
        table, counts = instance_of(request).table, request["counts"]
        if len(set(table)) == 1:
            return None
        played = rounds.improper_rounds(table, counts.index(max(counts)), sum(counts), step)
        return dict(as_text({"masses": rounds.average(played[kept])}))

    return wrong


_LIKELIHOOD = CHOICES["likelihood"]
_LIKE_MEDIANS = {
    "smallest": Telling(BEST_FIRST, _median_run, least_exposed),
    "likelihood": Telling(_LIKELIHOOD.text, _median_run, _LIKELIHOOD.answer),
}
_LIKE_IMPROPER = {
    "histogram": Telling("the empirical distribution is returned", _improper_run, histogram),
    "sign": Telling(
        "the gains have the wrong sign", _improper_run, _with_step(-rounds.IMPROPER_STEP)
    ),
    "last": Telling(
        "the last quantile is returned, not the average",
        _improper_run,
        _with_step(rounds.IMPROPER_STEP, slice(-1, None)),
    ),
}
_FIRST = {"first": Mistake(CHOICES["first"].text, first_masses)}


add_to_kit(
    "weighted-medians", Entry(_weighted_medians, choices("first"), None, _LIKE_MEDIANS, 16384)
)
add_to_kit("improper", Entry(_improper, _FIRST, None, _LIKE_IMPROPER, 8192))
