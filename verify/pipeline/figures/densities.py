"""Candidates that are only drawn from and evaluated, in the plane and on discrete domains."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref import Mixture, select
from hyposel_ref.numeric import Array, Rng
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.pipeline.figures.truth import DELTA, Judge, require_draws

SAMPLES = 12_000
# The plane is cut into squares, on which the densities below are nearly constant.
EDGES = np.linspace(-9, 9, 241)
MIDDLES = (EDGES[1:] + EDGES[:-1]) / 2


@dataclass(frozen=True)
class Domain:
    """Some basic laws, their masses on cells, and the weights that make candidates of them.

    ``draw`` gives draws of a basic law, apart from the reference; ``cell`` numbers points.
    """

    name: str
    laws: list[Any]
    masses: Array
    draw: Callable[[int, int, Rng], Array]
    cell: Callable[[Array], Array]
    weights: Array


def _plane(name: str, wrap: Callable[[Any], Any], dtype: Any = float) -> Domain:
    """The first two candidates have the same marginals, and are far apart."""
    centres = np.array([[-2, -2], [2, 2], [-2, 2], [2, -2], [0, 0]])
    laws = [stats.multivariate_normal(centre) for centre in centres]
    points = np.array(list(product(MIDDLES, MIDDLES)))
    masses = np.exp([-((points - centre) ** 2).sum(axis=1) / 2 for centre in centres])

    def draw(law: int, size: int, rng: Rng) -> Array:
        return np.asarray((centres[law] + rng.standard_normal((size, 2))).astype(dtype))

    def cell(points: Array) -> Array:
        return np.asarray(EDGES[1:-1].searchsorted(points) @ [len(MIDDLES), 1])

    weights = np.array([[3, 3, 0, 0, 0], [0, 0, 3, 3, 0], [5, 1, 0, 0, 0]]) / 6
    masses /= masses.sum(axis=1, keepdims=True)
    return Domain(name, list(map(wrap, laws)), masses, draw, cell, weights)


def _counts() -> Domain:
    chances = np.array([[8, 1, 1], [1, 8, 1], [1, 1, 8], [6, 3, 1], [3, 3, 4]]) / 10
    laws = [stats.multinomial(4, each) for each in chances]
    points = [(a, b, 4 - a - b) for a, b in product(range(5), repeat=2)]
    weights = np.array([[3, 1, 0, 0, 0], [0, 0, 4, 0, 0], [0, 1, 0, 3, 0]]) / 4
    return Domain(
        "vectors of counts",
        laws,
        np.nan_to_num([law.pmf(points) for law in laws]),
        lambda law, size, rng: rng.multinomial(4, chances[law], size),
        lambda points: points[:, :2] @ [5, 1],
        weights,
    )


def _vast(name: str, shape: tuple[int, ...], width: int) -> Domain:
    """Each coordinate is uniform on one of two blocks, and hardly an outcome is drawn twice.

    Every mass depends only on how many coordinates lie in the upper block, which is the cell.
    """
    length, chances = int(np.prod(shape)), np.array([0.05, 0.3, 0.95, 0.7, 0.5])

    def draw(law: int, size: int, rng: Rng) -> Array:
        is_upper = rng.random((size, *shape)) < chances[law]
        return np.asarray(width * is_upper + rng.integers(width, size=is_upper.shape))

    def cell(points: Array) -> Array:
        return np.asarray((points >= width).reshape(-1, length).sum(axis=1))

    def own(law: int) -> Any:
        upper, chance = np.arange(length + 1), chances[law]
        masses = chance**upper * (1 - chance) ** (length - upper) / float(width) ** length
        return SimpleNamespace(
            rvs=lambda size, random_state: draw(law, size, random_state),
            pmf=lambda points: masses[cell(points)],
        )

    masses = stats.binom.pmf(range(length + 1), length, chances[:, None])
    weights = np.array([[3, 1, 0, 0, 0], [0, 0, 4, 0, 0], [0, 0, 3, 1, 0]]) / 4
    return Domain(name, list(map(own, range(5))), masses, draw, cell, weights)


def _domains() -> Iterator[tuple[Domain, tuple[str, ...]]]:
    yield _vast("a vast range of integers", (), 10**12), ("best-first", "mixture")
    yield _vast("a vast set of vectors", (4,), 100), ("best-first",)
    yield _plane("Gaussians", lambda law: law), ("best-first", "mixture", "first-proof")
    plain = _plane("plain densities", lambda law: SimpleNamespace(rvs=law.rvs, pdf=law.pdf), "f4")
    yield plain, ("best-first",)
    yield _counts(), ("best-first", "mixture")


def _run(judge: Judge, domain: Domain, share: float, method: str, rng: Rng) -> None:
    name = f"{method} on {domain.name}, with {share} of the truth astray"
    truth = (1 - share) * domain.weights[0] + share * np.eye(5)[4]
    sizes = rng.multinomial(SAMPLES, truth)
    # Sorted by component, as some samplers leave them.
    samples = np.concatenate([domain.draw(law, size, rng) for law, size in enumerate(sizes)])
    weights = rng.permutation(domain.weights)
    candidates, masses = [Mixture(domain.laws, row) for row in weights], weights @ domain.masses
    found = select(candidates, samples, method=method, delta=DELTA, rng=rng)
    output = found.weights @ masses if found.index is None else masses[found.index]
    require_draws(name, domain.cell(found.distribution.rvs(2 * SAMPLES, rng)[:SAMPLES]), output)
    judge.check(name, found, truth @ domain.masses, output, list(masses))


@claim(
    "figures.densities",
    "tested",
    "For mixtures in the plane, on vectors of counts and on far more outcomes than samples, every "
    "figure that select returns is true of the law that was drawn from, and the output draws from "
    "its own law.",
    control("each bound is twice as bold", inflation=2),
)
def _densities(record: Record, inflation: float = 1) -> None:
    judge, rng = Judge(record, inflation), record.rng()
    for domain, methods in _domains():
        for method, share in product(methods, [0, 0.8] * record.effort(1)):
            _run(judge, domain, share, method, rng)
    judge.conclude("Mixtures of laws without a CDF on the line")
