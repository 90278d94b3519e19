"""The oracles compute what the model defines, on the input that it allows."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
from scipy import stats

import hyposel_ref
from hyposel_ref import bounds, distances
from hyposel_ref.candidates.densities.density import DensityCandidates
from hyposel_ref.numeric import Real
from hyposel_ref.oracles.exact import ExactOracle
from hyposel_ref.oracles.plain import PlainOracle
from hyposel_ref.samples import Sample
from verify.engine.claim import claim, control
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each, require
from verify.evidence.properties import for_all
from verify.evidence.record import Record
from verify.harness.definitions import Instance, distance, normalised
from verify.harness.instances import instances


def _small_instances() -> Iterator[Instance]:
    rows = [normalised(row) for row in product(range(3), repeat=3) if sum(row) == 2]
    for *table, target in product(rows, repeat=4):
        yield Instance(tuple(table), target)


@claim(
    "model.semi-distances",
    "exhaustive",
    "semi_distances equals the definition, for all three candidates and targets in halves on three "
    "points.",
    control("the directions are swapped", view=np.transpose),
    ("def:semi_distances",),
)
def _semi_distances(record: Record, view: Any = np.asarray) -> None:
    def agrees(instance: Instance) -> bool:
        found = view(hyposel_ref.semi_distances(instance.table, instance.target))
        first = instance.table[0]
        same_distance = distances.total_variation(first, instance.target) == instance.errors[0]
        return bool(same_distance and found.tolist() == instance.semi_distances)

    for_each(record, "Against brute force", _small_instances(), agrees)


@claim(
    "model.oracles",
    "tested",
    "The exact oracle equals the definition; the NumPy oracle is within d·2⁻⁵⁰ of it; and the "
    "compiled oracle equals the NumPy oracle bit for bit.",
    control("the kernel is given the table in single precision", precision=np.float32),
)
def _oracles(record: Record, precision: Real = np.float64) -> None:
    from hyposel_ref.oracles.compiled import CompiledOracle

    def agree(instance: Instance) -> bool:
        table, target = np.array(instance.table), np.array(instance.target)
        floats = table.astype(float), target.astype(float)
        exact, plain = ExactOracle(table, target), PlainOracle(*floats)
        compiled = CompiledOracle(floats[0].astype(precision).astype(float), floats[1])
        i, j = np.divmod(np.arange(instance.n**2), instance.n)
        truth = np.array(instance.semi_distances).ravel()
        require(np.array_equal(exact.pairs(i, j)[0], truth), "the exact oracle differs")
        require(exact.distances(0, 1)[0] == distance(*instance.table[:2]), "a distance differs")
        gap = np.abs(plain.pairs(j, i)[1] - truth).max()
        require(gap <= len(target) * 2.0**-50, f"the NumPy oracle is off by {gap}")
        require(np.array_equal(compiled.pairs(i, j), plain.pairs(i, j)), "the kernel differs")
        sides = np.array([1, 0]), np.arange(instance.n)
        for ours, theirs in zip(compiled.exchange(*sides), plain.exchange(*sides), strict=True):
            require(np.array_equal(ours, theirs), "the kernel's bounds differ")
        return True

    for_all(record, "All pairs of an instance", instances(), agree, 60)


@claim(
    "model.monte-carlo",
    "tested",
    "For Gaussians that offer only draws and a density, the estimated semi-distances are within "
    "the reported e of the true ones, with probability 1 − δ.",
    control("the error of the drawn masses is not counted", counted=0),
    ("lem:sample-scheffe",),
)
def _monte_carlo(record: Record, counted: int = 1) -> None:
    rng, runs = record.rng(), record.effort(16)
    candidates = DensityCandidates([stats.multivariate_normal([x, 0]) for x in (0, 2)], None)
    # So many samples that nearly all of the error is the oracle's own. P is two points, one on
    # each side of the line x = 1 that bounds the Scheffé set.
    sample = Sample(np.array([[0.0, 0], [2, 0]]), np.array([7, 3]) * 10**11)
    truth = abs(stats.norm.sf(1) - 0.3)
    failures = 0
    for _ in range(runs):
        problem = candidates.observe(sample, rng)
        error = bounds.sampling_error(1, sample.total, 0.0375)
        error += counted * problem.approximation(1, 0.0125).mass_error
        failures += abs(problem.oracle.pairs(1, 0)[0][0] - truth) > error
    rate_at_most(record, "Against the closed form", failures, runs, 0.05)
