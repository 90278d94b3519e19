"""What the spec says that a run must report, worked out without ``solve`` or any oracle.

Only the last step, from e and σ to a method's factor and ε, is taken from its registry entry.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.methods.interface import Method, Setting
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Rng
from hyposel_ref.selection import Selection
from verify.evidence.exact import require
from verify.harness.definitions import Instance, mass, normalised, scheffe_set
from verify.harness.trials import error_of
from verify.templates.last_step import ALL, LAST_STEPS, OF_THE_BEST

# These find the least Ŵ, so their lower bound on OPT is known exactly.
FIND_THE_LEAST = "best-first", "mixture", "mixture-lp"


def sets_needed(name: str, n: int) -> int:
    """Return on how many sets the proof of a method needs accurate frequencies."""
    sets = LAST_STEPS[name].sets if name in LAST_STEPS else OF_THE_BEST
    return 0 if sets is None else math.comb(n, 2) if sets is ALL else n - 1


def hoeffding(sets: int, draws: int, delta: float) -> float:
    """Solve 2·sets·exp(−2·draws·e²) = delta for e."""
    return math.sqrt((math.log(sets) - math.log(delta / 2)) / draws / 2) if sets else 0


def require_close(what: str, found: Any, wanted: Any, within: float = 0) -> None:
    """Reject unless the numbers or arrays agree to twelve digits, or are within so much."""
    ours, theirs = np.asarray(found, float), np.asarray(wanted, float)
    if ours.shape != theirs.shape or not np.allclose(ours, theirs, rtol=1e-12, atol=within):
        require(False, f"{what} is {found}, not {wanted}")


def is_refused(call: Callable[..., Any], *arguments: Any, **options: Any) -> bool:
    try:
        call(*arguments, **options)
    except InputError:
        return True
    return False


@dataclass(frozen=True)
class Terms:
    """The numbers of one run. ``reserve`` is the share of δ that the approximation takes."""

    samples: int
    delta: float
    mass_error: float = 0
    slack: float = 0
    reserve: float = 0
    opt_bound: float = 0
    alpha: float = 1 / 3

    def setting(self, method: Method, n: int) -> Setting:
        samples, left = min(self.samples, method.max_samples), self.delta * (1 - self.reserve)
        risk = left * method.risk_share
        error = self.mass_error + hoeffding(sets_needed(method.name, n), samples, left - risk)
        return Setting(n, samples, self.delta, risk, error, self.slack, self.opt_bound, self.alpha)


@dataclass(frozen=True)
class Observed:
    """Candidates, and how often each outcome was seen."""

    instance: Instance
    counts: tuple[int, ...]


def observed(rows: Any, counts: Any) -> Observed:
    """Normalise the rows and the counts, exactly."""
    counts = tuple(map(int, counts))
    table = tuple(normalised([Fraction(x) for x in np.array(row).tolist()]) for row in rows)
    return Observed(Instance(table, normalised(counts)), counts)


def scattered_rows(n: int, d: int, rng: Rng, parts: int = 32) -> Observed:
    """Return distinct rows in 32nds with zeros and ties, and 256 samples near one of them."""
    rows = rng.multinomial(parts, rng.dirichlet([0.5] * d, 8 * n))
    rows = rng.permutation(np.unique(rows, axis=0))[:n]
    return observed(rows, 7 * rows[rng.integers(n)] + rng.multinomial(parts, [1 / d] * d))


def least_error(instance: Instance, name: str) -> Fraction:
    """Return the least Ŵ; for ``min-distance``, the least of the largest errors on all sets."""
    if name != "min-distance":
        return min(instance.max_semi_distances)
    sets = [scheffe_set(instance.table, *pair) for pair in combinations(range(instance.n), 2)]
    return min(
        max(abs(mass(row, points) - mass(instance.target, points)) for points in sets)
        for row in instance.table
    )


def require_report(found: Selection, instance: Instance, terms: Terms, within: float) -> bool:
    """Check a selection whose semi-distances may be off by ``within``, with P = p̂.

    Return whether some candidate would have broken its guarantee.
    """
    name, method = found.method, METHODS[found.method]
    setting = terms.setting(method, instance.n)
    if name == "mixture-lp":  # It computes its factor in each run.
        setting = replace(setting, ratio=found.factor - 1)
    require(found.samples == setting.samples, f"{name} counts {found.samples} samples")
    require_close(f"the factor of {name}", found.factor, method.factor(setting))
    within += 1e-14
    lower = max(0, least_error(instance, name) - setting.error)
    if name in (*FIND_THE_LEAST, "min-distance"):
        require_close(f"the lower bound of {name}", found.opt_lower_bound, lower, within)
    require(found.opt_lower_bound <= lower + within, f"the lower bound of {name} is too high")
    if name == "best-first":
        excess = instance.max_semi_distances[found.index or 0] - least_error(instance, name)
        require(excess <= 2 * within, f"best-first chose {found.index} on {instance}")
    if method.epsilon is None:
        require(found.epsilon is None, f"{name} reports an ε")
        return False
    require_close(f"the ε of {name}", found.epsilon, method.epsilon(setting))
    bound = found.factor * instance.opt + method.epsilon(setting)
    error = error_of(instance, found, found.distribution)
    require(error <= bound, f"{name} is at distance {error} on {instance}")
    return bool(max(instance.errors) > bound)


def require_discriminating(discriminating: list[bool]) -> None:
    require(
        4 * sum(discriminating) >= len(discriminating),
        "in too few runs could a candidate break the bound",
    )
