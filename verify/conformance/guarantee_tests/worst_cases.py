"""Stored worst cases of many shapes of rule, and a step from any instance to one near it."""

import json
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np

from hyposel_ref.numeric import Indices, Rng
from verify.conformance.guarantee_tests.screen import Screen
from verify.conformance.guarantee_tests.selector import MOST_SAMPLES
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.guarantee_tests.starts import between
from verify.conformance.guarantee_tests.trials import Bench
from verify.conformance.results import Result
from verify.worst_case.atoms import Atom, atoms, instance, layer_sizes

FILE = Path(__file__).with_name("worst_cases.json")
SHUFFLES = 8
# Masses that must differ do so by this share of the largest atom, which survives rounding.
STRICTNESS = 1e-4


@cache
def stored() -> list[Shape]:
    cases = json.loads(FILE.read_text(encoding="utf-8"))
    return [as_shape([*case["candidates"], case["truth"]]) for case in cases]


def as_shape(rows: object) -> Shape:
    cells = np.array(rows, float)
    return Shape(cells, np.ones(cells.shape[1], np.intp), MOST_SAMPLES)


def any_one(rng: Rng) -> Shape:
    return stored()[rng.integers(len(stored()))]


def each_one(bench: Bench) -> Result:
    """Try each as it is, in reverse, and in random orders."""
    cases = [case for case in stored() if case.n <= bench.selector.max_candidates]
    orders: list[Callable[[int], Indices]] = [
        np.arange,
        lambda n: np.arange(n)[::-1],
        *[bench.rng.permutation] * SHUFFLES,
    ]
    shapes = (as_shape(case.cells[[*order(case.n), -1]]) for order in orders for case in cases)
    return Screen(bench).run(shapes, "its rule has a larger factor than it claims")


def atoms_of(shape: Shape) -> dict[Atom, float]:
    """Split an instance into its atoms."""
    rows, sizes = shape.cells / shape.cells.sum(axis=1, keepdims=True), dict[Atom, float]()
    for *masses, truth in rows.T.tolist():
        order = tuple(sorted(range(shape.n), key=lambda k: (masses[k], -k)))
        for atom, size in layer_sizes(order, [mass - truth for mass in masses]).items():
            if size > 1e-7:
                sizes[atom] = sizes.get(atom, 0) + float(size)
    return sizes


def from_atoms(sizes: dict[Atom, float]) -> Shape:
    made = instance(sizes, STRICTNESS)
    return as_shape([*made.candidates, made.truth])


def _with_best_scaled(shape: Shape, times: float) -> Shape:
    best, sizes = int(shape.errors.argmin()), atoms_of(shape)
    return from_atoms({a: size * (times if best in a.members else 1) for a, size in sizes.items()})


def eased(rng: Rng) -> Shape:
    """Return a stored case whose best candidate is further off, which misleads more rules."""
    return _with_best_scaled(any_one(rng), between(rng, 1, 3))


def change_atoms(shape: Shape, rng: Rng) -> Shape:
    """Shrink the atoms of the best candidate, or resize or add one atom."""
    if rng.random() < 1 / 4:
        return _with_best_scaled(shape, 1 - between(rng, 0.01, 0.3))
    sizes, every = atoms_of(shape), atoms(shape.n)
    atom = every[rng.integers(len(every))]
    if sizes and rng.random() < 2 / 3:
        atom = list(sizes)[rng.integers(len(sizes))]
    step = max(shape.opt, 1e-3) * between(rng, 0.02, 2) * rng.choice([-1, 1])
    sizes[atom] = abs(sizes.get(atom, 0) + step)
    return from_atoms(sizes)
