"""Synthetic candidates that only draw and evaluate a density, and whose draws are known exactly."""

import math
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from hyposel_ref.numeric import Array, Rng
from verify.templates.expected_report import Terms, hoeffding, sets_needed

OFFERS = "pmf", "logpmf", "pdf", "logpdf"


def proportional_law(
    masses: Any, offers: str = "pmf", values: Sequence[float] | None = None
) -> Any:
    """Return a law on 0, 1, 2, … that draws each outcome in proportion, shuffled by its generator.

    So the share of its draws in a set is that set's mass, if the masses times the number of draws
    are whole. It answers under the name ``offers``, with ``values`` if these are given. ``drawn``
    lists all its draws.
    """
    shares, drawn = np.array(masses, float), []
    with np.errstate(divide="ignore"):
        table = np.array(values or (np.log(shares) if "log" in offers else shares))

    def rvs(size: int, random_state: Rng) -> Array:
        outcomes = np.searchsorted(np.cumsum(shares), (np.arange(size) + 0.5) / size)
        drawn.append(random_state.permutation(outcomes))
        return np.array(drawn[-1])

    return SimpleNamespace(rvs=rvs, drawn=drawn, **{offers: lambda x: table[np.asarray(x, int)]})


def draw_count(samples: int) -> int:
    """Return the spec's M."""
    return sorted([4000, 4 * samples, 200_000])[1]


def structure_draws(n: int) -> int:
    """Return the spec's N, for ``preprocessed``."""
    return min(100_000, 200_000_000 // n**2)


def structure_slack(n: int, delta: float, alpha: float = 1 / 3, doubtful: float = 0) -> float:
    """Return what ``preprocessed`` adds to σ; ``doubtful`` sums the candidates' shares."""
    rarity = math.log(n * (n - 1) / (3 / 16 * delta)) / structure_draws(n)
    return (2 - alpha) * (math.sqrt(rarity) + rarity / 3 + doubtful / 2)


def monte_carlo_terms(name: str, n: int, samples: int, delta: float, doubtful: float = 0) -> Terms:
    """Return the spec's terms for this oracle: μ + b, twice that, and a quarter of δ."""
    sets = sets_needed(name, n)
    loss = hoeffding(3 * sets, draw_count(samples), delta / 4) + doubtful
    estimated = structure_slack(n, delta) if name == "preprocessed" else 0
    return Terms(samples, delta, loss, 2 * loss + estimated, 0.25 if sets else 0)
