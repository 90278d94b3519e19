"""Known distributions on the line, exact distances, and the test of a result's figures."""

import contextlib
import io
import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Any

import numpy as np

from hyposel_ref.cli.main import main
from hyposel_ref.numeric import Array, Rng
from verify.evidence.exact import holds, require
from verify.evidence.record import Record

# So small that a single false figure refutes the program, however many runs there are.
DELTA = 1e-9
# Distances are found on cells of this much mass, which hide no more than the accuracy.
LEVELS, ACCURACY = np.linspace(0, 1, 4001)[1:-1], 0.001


@dataclass(frozen=True)
class Known:
    """Point masses and weighted densities. A density needs only a true ``cdf`` and ``ppf``."""

    points: dict[float, float]
    densities: Sequence[tuple[float, Any]] = ()

    def cdf(self, x: Array) -> Array:
        places = sorted(self.points)
        sums = np.cumsum([0, *map(self.points.__getitem__, places)])
        spread = sum(weight * law.cdf(x) for weight, law in self.densities)
        return np.asarray(sums[np.searchsorted(places, x, "right")] + spread)

    def cuts(self) -> Array:
        """Return places that set each point apart, and that cut each density finely."""
        points = np.array(list(self.points), float)
        near = 1e-7 * (1 + np.abs(points))
        quantiles = [law.ppf(LEVELS) for _, law in self.densities]
        return np.concatenate([points - near, points + near, *quantiles])

    def sample(self, size: int, rng: Rng) -> tuple[Array, Array]:
        """Return values and their counts. Points are drawn ever so often at no cost."""
        counts = rng.multinomial(size, [*self.points.values(), *(w for w, _ in self.densities)])
        on_points, others = np.split(counts, [len(self.points)])
        drawn = [law.ppf(rng.random(k)) for k, (_, law) in zip(others, self.densities, strict=True)]
        values = np.concatenate([list(self.points), *drawn])
        counts = np.append(on_points, np.ones(others.sum(), int))
        return values[counts > 0], counts[counts > 0]


def density(law: Any) -> Known:
    return Known({}, [(1, law)])


def on_points(values: Any, masses: Any) -> Known:
    return Known(dict(zip(map(float, values), np.divide(masses, np.sum(masses)), strict=True)))


def counted(law: Any, step: float = 1, offset: float = 0) -> Known:
    """A law on the whole numbers, times a step, plus an offset."""
    counts = np.arange(law.ppf(1e-9), law.ppf(1 - 1e-9) + 1)
    return on_points((counts * step + offset).round(12), law.pmf(counts))


def rounded(law: Any, step: float, offset: float = 0) -> Known:
    ends = np.round((law.ppf([1e-9, 1 - 1e-9]) - offset) / step)
    values = np.arange(ends[0], ends[1] + 1) * step + offset
    return on_points(values.round(12), law.cdf(values + step / 2) - law.cdf(values - step / 2))


def mixed(weights: Any, parts: Sequence[Known]) -> Known:
    points: dict[float, float] = {}
    for weight, part in zip(weights, parts, strict=True):
        for point, mass in part.points.items():
            points[point] = points.get(point, 0) + weight * mass
    spread = [(w * v, law) for w, p in zip(weights, parts, strict=True) for v, law in p.densities]
    return Known(points, spread)


def masses_between(law: Any, cuts: Array) -> Array:
    return np.asarray(np.diff(law.cdf(cuts), prepend=0, append=1))


def distance(first: Array, second: Array) -> float:
    return float(np.abs(first - second).sum() / 2)


class Judge:
    """Holds results against the truth, and counts the runs in which a figure had something to say.

    ``inflation`` multiplies the lower bounds and divides the upper ones, for the controls.
    """

    def __init__(self, record: Record, inflation: float = 1) -> None:
        self.record, self.inflation = record, inflation
        self.runs = self.discriminating = self.bounded_below = 0

    def check(
        self, case: str, found: Any, truth: Array, output: Array, candidates: Sequence[Array]
    ) -> None:
        """Compare a result with the masses that P, Q and the candidates give some ordered cells."""
        apart, errors = distance(truth, output), [distance(truth, each) for each in candidates]
        on_intervals = float(np.ptp(np.cumsum(np.append(0, truth - output))))
        bound = None if found.epsilon is None else found.factor * min(errors) + found.epsilon
        lower = {"opt_lower_bound": min(errors), "distance_lower_bound": apart}
        for name, true in lower.items():
            figure = self.inflation * (getattr(found, name) or 0)
            require(figure <= true + ACCURACY, f"{case}: {name} is {figure:.4g}, over {true:.4g}")
        upper = [
            ("the guarantee", bound, apart),
            ("distance_upper_bound", found.distance_upper_bound, apart),
            ("interval_error", found.interval_error, on_intervals),
        ]
        for name, given, true in upper:
            figure = 1 if given is None else given / self.inflation
            require(figure >= true - 1e-6, f"{case}: {name} is {figure:.4g}, under {true:.4g}")
        self.runs += 1
        self.discriminating += bound is not None and max(errors) > bound
        self.bounded_below += (found.distance_lower_bound or found.opt_lower_bound) > apart / 2 > 0

    def conclude(self, text: str) -> None:
        """Record the runs since the last call, if enough of them could have failed."""
        detail = (
            f"{self.runs} runs; in {self.discriminating} some candidate would break the guarantee, "
            f"and in {self.bounded_below} a lower bound is over half of the distance"
        )
        holds(
            self.record, text, 4 * self.discriminating >= self.runs and self.bounded_below, detail
        )
        self.runs = self.discriminating = self.bounded_below = 0


def require_draws(case: str, cells: Array, masses: Array) -> None:
    """Reject draws, given by the numbers of their cells, whose CDF is too far from these masses'."""
    shares = np.bincount(cells, minlength=len(masses)) / len(cells)
    apart = np.abs(np.cumsum(shares - masses)).max()
    is_near = apart <= np.sqrt(np.log(2 / DELTA) / (2 * len(cells))) + ACCURACY
    require(is_near, f"{case}: the output's draws are {apart:.3g} from its own law")


@contextlib.contextmanager
def files() -> Iterator[Callable[[str, str], str]]:
    """Yield a function that writes a text to a temporary file, and returns its path."""
    with TemporaryDirectory() as folder:

        def write(name: str, text: str) -> str:
            Path(folder, name).write_text(text, encoding="utf-8")
            return str(Path(folder, name))

        yield write


def tally_text(values: Any, counts: Any) -> str:
    return "x,count\n" + "".join(f'"{v}",{n}\n' for v, n in zip(values, counts, strict=True))


def command(*arguments: str) -> tuple[int, str]:
    """Run ``hyposel``; return its exit status, and its output or else its error."""
    output, errors = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(errors):
        status = main(arguments)
    return status, output.getvalue() or errors.getvalue()


def printed(case: str, *arguments: str, in_words: bool = True) -> SimpleNamespace:
    """Return what a command prints as JSON, once its report in words is seen to say no more."""
    status, text = command(*arguments, "--delta", str(DELTA), "--json")
    require(not status, f"{case}: {text}")
    found = SimpleNamespace(**json.loads(text))
    text = command(*arguments, "--delta", str(DELTA))[1] if in_words else ""
    on_ranges = found.interval_error or found.distance_upper_bound
    figures = [
        (r"OPT \+ ", found.epsilon, 1),
        (r"off by at most ", on_ranges, 1),
        (r"truth is (?:at most|between \S+ and) ", found.distance_upper_bound, 1),
        (r"truth is (?:at least|between) ", found.distance_lower_bound, -1),
        (r"OPT is at least ", found.opt_lower_bound, -1),
    ]
    for words, figure, side in figures:
        for shown in re.findall(words + r"(\d+(?:\.\d+)?(?:e-\d+)?)", text):
            is_outward = figure is not None and side * (float(shown) - figure) >= 0
            require(is_outward, f"{case}: {figure} is printed as {shown}")
    return found
