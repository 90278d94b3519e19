"""The steps of the proof of ``preprocessed``: the approximate diameter."""

import math
from itertools import product
from types import SimpleNamespace
from typing import Any

import numpy as np
import sympy
from scipy.spatial.distance import pdist, squareform

from hyposel_ref.algorithms.preprocessed import diameter, embedding, furthest
from hyposel_ref.numeric import Array, Rng
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, positives
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each, require
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.templates.assumptions import MISSING_ALL, UNION


@claim(
    "preprocessed.constants",
    "proved",
    "The number of dimensions keeps all n²/2 distances within 1 ± η, and the number of directions "
    "covers all n² differences, each with probability 1 − ζ.",
    control("the union bound is over n events", events=1),
    ("cor:dim_reduction", "thm:indyk"),
    ["Each tail of χ²_k/k beyond 1 ± η is at most exp(−k(η − ln(1 + η))/2).", MISSING_ALL, UNION],
)
def _constants(record: Record, events: int = 2) -> None:
    n, eta, risk, chance, accuracy = positives("n eta zeta p a")
    counted = n ** sympy.Rational(events, 2)
    size = embedding.dimensions(counted, eta, risk, sympy)
    identity(record, "The embedding", decay(size * (eta - sympy.log(1 + eta)) / 2, n**2), risk)
    lists = furthest.directions_needed(counted, chance, risk, sympy)
    identity(record, "The directions", decay(chance * lists, n**2), risk)
    eta = embedding.distortion(accuracy)
    identity(
        record, "The ratio of two distances is kept to within a", (1 - eta) / (1 + eta), accuracy
    )


@claim(
    "preprocessed.accuracies",
    "proved",
    "The accuracies of the embedding, the neighbours and the heap multiply to 1 − α.",
    control("each is 1 − α", split=lambda alpha: [1 - alpha] * 3),
    ("cor:preprocessing",),
)
def _accuracies(record: Record, split: Any = diameter.accuracies) -> None:
    accuracy = positives("a")
    identity(record, "With a = 1 − α", sympy.Mul(*split(1 - accuracy), evaluate=False), accuracy)


@claim(
    "preprocessed.stopping",
    "tested",
    "If the directions cover the points, the shipped query returns one that is at least 1/c times as "
    "far as the furthest, after any deletions. Only the stopping rule's arithmetic is proved.",
    control("the structure stops far too early", haste=50),
    ("thm:indyk",),
)
def _stopping(record: Record, haste: int = 1) -> None:
    lead, reach, far, best, stretch = reals("p t x r c")
    premises = [
        reach > 0,
        lead >= reach * far,
        lead <= furthest.stopping_level(reach, best, stretch),
    ]
    entails(record, "On the direction that covers it", premises, far <= stretch * best)
    rng = record.rng()

    def answers_well(size: int) -> bool:
        points = rng.standard_normal((size, 60)) * rng.uniform(0.9, 1, (size, 1))
        lengths = squareform(pdist(points))
        structure = furthest.FurthestNeighbours(points, 0.99, 1e-6, rng)
        leads = (structure.projections[:-1, None] - structure.projections[None, :-1]).max(axis=2)
        require(
            (leads >= structure.reach * lengths).all(), "the directions do not cover the points"
        )
        structure.reach *= haste
        left = rng.permutation(size).tolist()
        while len(left) > 1:
            for query in left:
                squared, point = structure.furthest(query)
                if point not in left or squared < 0.99 * lengths[query, left].max() ** 2:
                    return False
            structure.remove(left.pop())
        return True

    sizes = [3, 8, 14, 20] * record.effort(1)
    for_each(record, "Every query, between deletions in a random order", sizes, answers_well)


@claim(
    "preprocessed.heap",
    "exhaustive",
    "For all lengths in three levels on four points, all deletions, and neighbours that answer as "
    "badly as their accuracy allows, the shipped heap names a pair within the product of both "
    "accuracies of the longest.",
    control("the heap accepts any answer", accepted=0),
    ("thm:eppstein", "cor:diameter"),
)
def _heap(record: Record, accepted: float = 0.6) -> None:
    def names_long_pairs(case: tuple[tuple[int, ...], tuple[int, ...]]) -> bool:
        lengths, left = squareform(case[0]), list(range(4))

        def worst_allowed(query: int) -> tuple[float, int]:
            row = lengths[query, left]
            return min((x, p) for x, p in zip(row, left, strict=True) if x >= 0.5 * row.max())

        neighbours: Any = SimpleNamespace(furthest=worst_allowed, remove=left.remove)
        heap = diameter.DynamicDiameter(neighbours, [worst_allowed(p)[0] for p in left], accepted)
        for side in case[1]:
            pair = heap.longest_pair()
            if (
                not set(pair) <= set(left)
                or lengths[pair] < 0.3 * lengths[np.ix_(left, left)].max()
            ):
                return False
            heap.remove(pair[side])
        return set(heap.longest_pair()) == set(left)

    cases = product(product([2, 4, 8], repeat=6), product((0, 1), repeat=2))
    for_each(record, "With accuracies 0.5 and 0.6", cases, names_long_pairs)


@claim(
    "preprocessed.embedding",
    "cited",
    "ℓ₁ embeds into ℓ₂² in O(log n/η²) dimensions, with all distances kept within 1 ± η (the paper "
    "cites Nguyen, and Johnson and Lindenstrauss).",
    control("a thirtieth of the dimensions", divisor=30),
    ("cor:dim_reduction",),
    uses=("preprocessed.constants",),
)
def _embedding(record: Record, divisor: int = 1) -> None:
    rng, runs, failures = record.rng(), record.effort(40), 0
    size = math.ceil(embedding.dimensions(12, 0.25, 0.05) / divisor)
    for _ in range(runs):
        table = rng.dirichlet(np.full(5, 0.3), 12)
        table[1] = table[0] + np.array([1e-9, 0, 0, 0, 0])
        ratios = pdist(embedding.embed(table, size, rng), "sqeuclidean") / pdist(table, "cityblock")
        failures += np.abs(ratios - 1).max() > 0.25
    rate_at_most(record, "12 rows, two of them 10⁻⁹ apart", failures, runs, 0.05)


def _spread_out(n: int, rng: Rng) -> Array:
    """Rows at distances of many scales."""
    return np.asarray(1 / 3 + (rng.dirichlet(np.ones(3), n) - 1 / 3) * rng.random((n, 1)) ** 3)


@claim(
    "preprocessed.furthest",
    "cited",
    "Random projections answer (1 − α)-approximate furthest-neighbour queries under deletions (the "
    "paper cites Indyk). Ours do so even if each answer is deleted next.",
    control("the structure is built for accuracy 0.01", built_for=0.01),
    ("thm:indyk",),
    uses=("preprocessed.constants", "preprocessed.stopping"),
)
def _furthest(record: Record, built_for: float = 0.9) -> None:
    rng, runs = record.rng(), record.effort(25)

    def fails() -> bool:
        points = rng.standard_normal((30, 20)) * rng.uniform(0.7, 1, (30, 1))
        squared = squareform(pdist(points, "sqeuclidean"))
        structure = furthest.FurthestNeighbours(points, built_for, 0.05, rng)
        for _ in range(29):
            length, point = structure.furthest(0)
            if not math.isclose(length, squared[0, point]) or length < 0.9 * squared[0].max():
                return True
            structure.remove(point)
            squared[0, point] = 0
        return False

    rate_at_most(
        record, "30 points in 20 dimensions", sum(fails() for _ in range(runs)), runs, 0.05
    )


@claim(
    "preprocessed.diameter",
    "cited",
    "A furthest-neighbour structure gives a (1 − α)-approximate diameter under deletions (the paper "
    "cites Eppstein). Ours is a heap of lazily renewed answers.",
    control("the heap is keyed by index, and accepts any answer", ordered=False),
    ("thm:eppstein", "cor:diameter", "cor:preprocessing"),
    uses=(
        "preprocessed.accuracies",
        "preprocessed.embedding",
        "preprocessed.furthest",
        "preprocessed.heap",
    ),
)
def _diameter(record: Record, ordered: bool = True) -> None:
    rng, runs = record.rng(), record.effort(20)

    def fails() -> bool:
        table = _spread_out(20, rng)
        lengths = squareform(pdist(table, "cityblock"))
        run = diameter.preprocess(table, 0.25, 0.05, rng).diameter()
        if not ordered:
            run = diameter.DynamicDiameter(run.neighbours, [9.0 + i for i in range(20)], 0)
        for _ in range(19):
            pair = run.longest_pair()
            if lengths[pair] < 0.75 * lengths.max():
                return True
            loser = max(pair, key=lambda point: lengths[point].sum())
            run.remove(loser)
            lengths[loser] = lengths[:, loser] = 0
        return False

    rate_at_most(
        record,
        "20 rows, the outer end of each pair deleted",
        sum(fails() for _ in range(runs)),
        runs,
        0.05,
    )
