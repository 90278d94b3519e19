"""Fit every family to some data, and say which is the simplest that the data allow."""

import math
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hyposel_ref.candidates.gate import NEGLIGIBLE_DOUBT
from hyposel_ref.candidates.mixed import Mixture, parts_of
from hyposel_ref.candidates.real_line.admission import admitted
from hyposel_ref.candidates.real_line.named import Point
from hyposel_ref.candidates.real_line.partition import levels
from hyposel_ref.candidates.real_line.pieces import Atoms
from hyposel_ref.classes import Classes
from hyposel_ref.errors import InputError
from hyposel_ref.fitting import counts, families
from hyposel_ref.fitting.counts import DISCRETE
from hyposel_ref.fitting.estimates import Estimate, Model, estimate
from hyposel_ref.fitting.families import CONTINUOUS
from hyposel_ref.fitting.grid import Grid
from hyposel_ref.fitting.histogram import Histogram, has_few_values, of_classes, of_sample
from hyposel_ref.fitting.mixtures import MAX_COMPONENTS, MIXTURES, Components
from hyposel_ref.progress import announce
from hyposel_ref.samples import Sample

POINTS = "point"
# A parameter must gain ln s in deviance, as in Schwarz's criterion, but no more than this.
MAX_PRICE = 6
# Past so many, no simple family is at stake, and a parameter is cheaper.
FIRST_PARAMETERS, LATER_PRICE = 5, 4
# What a family pays on top, so that the familiar one wins where the data cannot tell.
SURCHARGES = {
    "norm": 0.5,
    "expon": 2,
    "uniform": 2,
    "lognorm": 2,
    "gamma": 2.5,
    "weibull_min": 3,
    "t": 3,
    "weibull_max": 6,
    "pearson3": 6,
}
SURCHARGES |= {"norm-mixture": 3, "lognorm-mixture": 5, POINTS: 3}
UNFAMILIAR = 5
# On what looks like counts, a count family pays this for each parameter past two, or gains it.
COUNT_SURCHARGE = 3
# Without surcharges, a family within this much of the choice's score is tied with it.
TIE = 4
# A mixture needs so many observations for each parameter.
SAMPLES_A_PARAMETER = 6


@dataclass
class Proposals:
    """``found`` has each family's estimate, the choice first; ``laws`` has their laws.

    ``notes`` say which families could not be fitted.
    """

    laws: dict[str, Any] = field(default_factory=dict)
    found: dict[str, Estimate] = field(default_factory=dict)
    tied: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def choice(self) -> str:
        return next(iter(self.laws))

    @property
    def law(self) -> Any:
        return self.laws[self.choice]

    def neighbours(self, errors: float) -> list[Any]:
        """Return laws of the choice's family that are so many standard errors away from it."""
        if self.choice not in self.found or self.choice in MIXTURES:
            return []
        with _quietly():
            others = self.found[self.choice].neighbours(errors)
            return [each.law for each in others if _is_usable(each)]


def checked_families(given: Any) -> list[str] | None:
    """Return the names of the families that a caller asked for."""
    if given is None:
        return None
    listed = list(given) if np.iterable(given) and not isinstance(given, str) else [given]
    names = [str(getattr(family, "name", family)).strip().lower() for family in listed]
    known = [*CONTINUOUS, *DISCRETE, *MIXTURES]
    for name in names or [""]:
        if name not in known:
            raise InputError(f"there is no family {name!r}; choose from {', '.join(known)}")
    return list(dict.fromkeys(names))


@contextmanager
def _quietly() -> Iterator[None]:
    """A search passes through parameters that SciPy complains about."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield


def propose(data: Sample | Classes, grid: Grid | None, wanted: list[str] | None) -> Proposals:
    """Fit these families, or all that suit the data. A sample is snapped to its grid already."""
    with _quietly():
        if isinstance(data, Classes):
            return _Search(of_classes(data), wanted).proposals()
        histogram = of_sample(data, grid)
        if histogram is None or (grid is None and not wanted and has_few_values(data)):
            notes = [f"{name} could not be fitted: too few values differ." for name in wanted or ()]
            return Proposals({POINTS: _points(data)}, notes=notes)
        return _Search(histogram, wanted).proposals()


class _Search:
    def __init__(self, data: Histogram, wanted: list[str] | None) -> None:
        self.data, self.wanted = data, wanted
        self.price = min(math.log(data.total), MAX_PRICE)
        self.found: dict[str, Estimate] = {}
        self.notes: list[str] = []
        self.spikes = tuple(data.spikes) if data.grid else ()

    def score(self, found: Estimate) -> float:
        name = found.model.family
        surcharge = SURCHARGES.get(name, UNFAMILIAR)
        if name in DISCRETE and counts.look_like_counts(self.data):
            surcharge = COUNT_SURCHARGE * (found.size - 2)
        return self._priced(found) + surcharge

    def _priced(self, found: Estimate) -> float:
        return found.deviance + self._cost(found.size)

    def _cost(self, size: int) -> float:
        first = min(size, FIRST_PARAMETERS)
        return self.price * first + min(self.price, LATER_PRICE) * (size - first)

    def proposals(self) -> Proposals:
        for name in self.wanted or self._suitable():
            announce("families fitted", len(self.found))
            try:
                if best := min(self._estimates(name), key=self.score, default=None):
                    self.found[name] = best
                elif self.wanted:
                    raise ValueError("the values are beyond its range")
            except ValueError as error:
                self.notes.append(f"{name} could not be fitted: {error}.")
        if self.data.core and not self.wanted and self.data.grid and has_few_values(self.data.core):
            self.found[POINTS] = self._table(self.data.core)
        usable = {name: found for name, found in self.found.items() if _is_usable(found)}
        if not usable:
            raise InputError(f"no family could be fitted. {' '.join(self.notes)}")
        order = sorted(usable, key=lambda name: self.score(usable[name]))
        tied = [
            name
            for name in order
            if self._priced(usable[name]) <= self._priced(usable[order[0]]) + TIE
        ]
        found = {name: usable[name] for name in order}
        found[order[0]] = self._simplified(found[order[0]])
        return Proposals({name: each.law for name, each in found.items()}, found, tied, self.notes)

    def _suitable(self) -> list[str]:
        data = self.data
        if data.core and data.core.values.tolist() == [0, 1]:
            return ["binom"]
        return [*CONTINUOUS, *DISCRETE * counts.may_be_counts(data), *MIXTURES]

    def _estimates(self, name: str) -> Iterator[Estimate]:
        if name in MIXTURES:
            yield from self._mixtures(Components(MIXTURES[name], self.data))
            return
        # On a grid, a tall bar may be a family's own peak. Counts often have too many zeros.
        ways = {(), self.spikes}
        if name in DISCRETE and self.data.core and self.data.counting:
            ways.add(tuple(dict.fromkeys([*self.spikes, self.data.core.values[0]])))
        for model in (counts if name in DISCRETE else families).models(name, self.data):
            yield from self._tried(replace(model, spikes=spikes) for spikes in sorted(ways))

    def _tried(self, models: Iterable[Model]) -> Iterator[Estimate]:
        for model in models:
            try:
                yield estimate(model, self.data)
            except (ArithmeticError, ValueError):
                continue

    def _mixtures(self, components: Components) -> Iterator[Estimate]:
        """Add components while there is misfit left that they could pay for, and they do."""
        fewer, bins = None, np.count_nonzero(self.data.shares)
        best = min(map(self.score, self.found.values()), default=math.inf)
        for count in range(2, MAX_COMPONENTS + 1):
            size = 3 * count - 1 + len(self.spikes)
            # Noise alone leaves a deviance of about one for each bin that the law cannot bend to.
            # Half of that is assumed at first, as two humps are worth a closer look than a third.
            noise = (bins - size) / (1 if fewer else 2)
            is_hopeless = self._cost(size) + noise > best
            is_too_large = size >= bins or size * SAMPLES_A_PARAMETER > self.data.total
            if (is_hopeless or is_too_large) and (fewer or not self.wanted):
                return
            models = (replace(each, spikes=self.spikes) for each in components.models(count, fewer))
            found = min(self._tried(models), key=self.score, default=None)
            if found is None or (fewer and self.score(found) > self.score(fewer) + 2 * self.price):
                return
            yield found
            fewer, best = found, min(best, self.score(found))

    def _table(self, core: Sample) -> Estimate:
        size = len(core.values) - 1
        below = np.cumsum(self.data.shares)[None, :-1]
        return estimate(
            Model(POINTS, size, [], [()], lambda _: below, lambda _: _points(core)), self.data
        )

    def _simplified(self, found: Estimate) -> Estimate:
        """Pin the support to natural ends, and drop spikes, where the data allow it."""
        name, spikes = found.model.family, found.model.spikes
        models = list(families.pinned(name, self.data)) if name in CONTINUOUS else []
        if name == "lognorm-mixture" and self.data.centre > 0:
            models = [Components("lognorm", self.data).from_zero(found)]
        simpler = filter(_is_usable, self._tried(replace(each, spikes=spikes) for each in models))
        return min([found, *simpler], key=self.score)


def _is_usable(found: Estimate) -> bool:
    """Try the law as the selection will, so that none of its faults can stop the run."""
    try:
        for piece in (admitted(part) for _, part in parts_of(found.law)):
            if not isinstance(piece, Atoms):
                points = np.append(
                    piece.quantiles(levels(4)), piece.draw(2, np.random.default_rng(0))[0]
                )
                is_finite = np.isfinite(piece.cdf(points)).all()
                if not is_finite or (piece.gate and piece.gate.doubt > NEGLIGIBLE_DOUBT):
                    return False
    except (ArithmeticError, ValueError):
        return False
    return True


def _points(sample: Sample) -> Any:
    weights = np.round(sample.counts / sample.total, 4)
    weights[weights.argmax()] = round(1 - weights.sum() + weights.max(), 4)
    points = list(map(Point, sample.values))
    return points[0] if len(points) == 1 else Mixture(points, weights)
