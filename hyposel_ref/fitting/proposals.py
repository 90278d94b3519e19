"""All candidates that one part of the data suggests."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref.candidates.mixed import Mixture
from hyposel_ref.candidates.real_line.named import Lattice, Point
from hyposel_ref.errors import InputError
from hyposel_ref.fitting.estimates import Estimate, estimate
from hyposel_ref.fitting.families import CONTINUOUS, DISCRETE, models
from hyposel_ref.fitting.features import Features, find_step, readings
from hyposel_ref.progress import announce
from hyposel_ref.samples import Sample

# Of a family's estimates, this many get a grid.
ESTIMATES_KEPT = 2
# On counts, continuous families join only if the best discrete one is this many times as far off.
CLEARLY_WORSE = 1.5
# In spreads.
FAR_FROM_ZERO = 8
WIDE = 200


@dataclass
class Proposals:
    """``laws`` maps a family to its candidates; ``notes`` are sentences for the user."""

    laws: dict[str, list[Any]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def checked_families(families: Any) -> list[str] | None:
    """Return the names of the families that a caller asked for."""
    if families is None:
        return None
    given = (
        list(families) if np.iterable(families) and not isinstance(families, str) else [families]
    )
    names = [str(getattr(family, "name", family)).strip().lower() for family in given]
    known = [*CONTINUOUS, *DISCRETE]
    for name in names or [""]:
        if name not in known:
            raise InputError(f"there is no family {name!r}; choose from {', '.join(known)}")
    return list(dict.fromkeys(names))


def may_be_counts(sample: Sample) -> bool:
    """Say whether ``propose`` would use the hint that no value is negative."""
    return bool(sample.values[0] >= 0 and find_step(sample) == 1)


def propose(sample: Sample, families: list[str] | None, are_counts: bool) -> Proposals:
    """Fit the given families, or those that suit the sample."""
    ways, proposals = readings(sample), Proposals()
    usable = [data for data in ways if len(data.bulk.values) > 1]
    found: dict[str, list[Estimate]] = {}

    def attempt(names: Iterable[str]) -> None:
        for name in names:
            announce("families fitted", len(found))
            try:
                found[name] = _estimates(name, usable)
            except ValueError as error:
                proposals.notes.append(f"{name} could not be fitted: {error}.")

    if usable and families:
        attempt(families)
    elif usable:
        data = usable[0]
        attempt(
            DISCRETE if are_counts or (data.step == 1 and data.core.values[0] in (0, 1)) else []
        )
        # What sampling alone would leave, or what the best continuous family does.
        noise = math.sqrt(np.count_nonzero(data.shares) / (8 * sample.total))
        if not (are_counts and _counting_misfit(found, data) <= CLEARLY_WORSE * noise):
            attempt(CONTINUOUS)
            best = min((results[0].misfit for results in found.values()), default=0)
            if are_counts and _counting_misfit(found, data) <= CLEARLY_WORSE * best:
                found = {name: results for name, results in found.items() if name in DISCRETE}
    for name, estimates in found.items():
        laws = (law for kept in estimates[:ESTIMATES_KEPT] for law in kept.laws)
        proposals.laws[name] = list({repr(law): law for law in laws}.values())
    if len(ways[-1].bulk.values) < 2:
        proposals.laws["point"] = [_points(sample)]
    if not proposals.laws:
        raise InputError(f"no family could be fitted. {' '.join(proposals.notes)}")
    proposals.notes += _on_repeats(ways[-1])
    return proposals


def _counting_misfit(found: dict[str, list[Estimate]], data: Features) -> float:
    """Return the misfit of the best discrete family that is a natural model of such numbers."""
    # Far from 0, a binomial can mimic any bell, as of heights in centimetres.
    # Widely spread whole numbers, such as incomes, are often measurements too.
    is_far = data.core.values[0] > FAR_FROM_ZERO * data.spread
    names = ["poisson"] if is_far or data.spread > WIDE else DISCRETE
    return min((found[name][0].misfit for name in names if name in found), default=math.inf)


def _estimates(name: str, ways: list[Features]) -> list[Estimate]:
    """Return the family's estimates, the closest first."""
    if name in DISCRETE and ways[0].step != 1:
        raise ValueError("the values are not whole numbers in steps of 1")
    found, reason = [], "the values are beyond its range"
    for data in ways:
        for model in models(name, data):
            try:
                with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                    result = estimate(getattr(stats, name), model, data)
            except (ArithmeticError, RuntimeError, TypeError, ValueError):
                reason = "its distribution function is not finite on these values"
                continue
            # Leaving spikes out leaves less to fit, so each counts against the estimate.
            found.append(Estimate(result.misfit * 1.25 ** len(data.spikes), result.laws))
    if not found:
        raise ValueError(reason)
    return sorted(found, key=lambda result: result.misfit)


def _points(sample: Sample) -> Any:
    weights = np.round(sample.counts / sample.total, 4)
    weights[weights.argmax()] = round(1 - weights.sum() + weights.max(), 4)
    points = list(map(Point, sample.values))
    return points[0] if len(points) == 1 else Mixture(points, weights)


def _on_repeats(data: Features) -> list[str]:
    """Name repeats that neither a step nor a spike explains."""
    if data.step and len(data.bulk.values) > 50:
        coarse = Lattice(10.0 ** math.ceil(math.log10(8 * data.step))).holds(data.bulk.values)
        if (share := coarse @ data.bulk.counts / data.bulk.total) > 0.4:
            return [
                f"{share:.0%} of the values are rounded more coarsely than others. No candidate "
                "is, so OPT is large, though the choice may follow their shape well."
            ]
    repeats = 1 - len(data.bulk.values) / max(data.bulk.total, 1)
    if data.step or not data.bulk.total or repeats < 0.2:
        return []
    return [
        f"{repeats:.0%} of the values are repeats that lie on no regular grid, "
        "which no continuous family can explain."
    ]
