"""The method of atoms, on which the upper bounds of ``worst_case`` rest."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations, pairwise, product
from typing import Any

import z3

from hyposel_ref.distances import in_scheffe_set, pointwise_variation, total_variation
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails
from verify.worst_case.api import MAX_CANDIDATES
from verify.worst_case.atoms import (
    Atom,
    Instance,
    Order,
    atoms,
    instance,
    layer_sizes,
    plainest,
    split_into_atoms,
)
from verify.worst_case.linear import atom_facts, larger, rough_facts
from verify.worst_case.rules import exact_oracle

Figures = dict[tuple[Any, ...], Fraction]


class _Mass:
    """Gives z3's terms the ``abs`` that the shipped formula takes."""

    def __init__(self, term: Any) -> None:
        self.term = term

    def __sub__(self, other: Any) -> "_Mass":
        return _Mass(self.term - other)

    def __abs__(self) -> Any:
        return larger(self.term, -self.term)


@claim(
    "worst-case.layers",
    "proved",
    f"At an outcome of up to {MAX_CANDIDATES} candidates, which is as many as worst_case takes, the "
    "layers have sizes of 0 or more. They add up to each H_k − P and to the outcome's part of "
    "TV(P, H_k), and the negative ones to at most P. The outcome is in S_{i→j} exactly if i is "
    "before j in the order by mass, where the higher index is first on a tie.",
    control(
        "a layer reaches down to 0, not to the next", split=lambda o, e, _: _unlayered(o, e)
    ).also(control("the lower index is first on a tie", tie=lambda i, j: i < j)),
    assumes=[
        "Sums over the outcomes are linear, and the layers do not depend on the candidates' names."
    ],
    uses=("model.scheffe",),
)
def _layers(record: Record, split: Any = layer_sizes, tie: Any = lambda i, j: i > j) -> None:
    p, masses = z3.Real("P"), z3.RealVector("H", MAX_CANDIDATES)
    for n in range(2, MAX_CANDIDATES + 1):
        rising = [p >= 0, masses[0] >= 0, *(a <= b for a, b in pairwise(masses[:n]))]
        sizes = split(tuple(range(n)), [mass - p for mass in masses[:n]], larger)
        holds = [size >= 0 for size in sizes.values()]
        holds.append(sum(size for atom, size in sizes.items() if atom.sign < 0) <= p)
        for k in range(n):
            own = {atom: size for atom, size in sizes.items() if k in atom.members}
            holds.append(sum(atom.excess(k) * size for atom, size in own.items()) == masses[k] - p)
            holds.append(sum(own.values()) == 2 * pointwise_variation(_Mass(masses[k]), p))
        entails(record, f"The layers of {n} candidates", rising, z3.And(holds))
    a, b = masses[:2]
    # The set is given as a count, since a bare comparison would only restate the order.
    for i, j in (0, 1), (1, 0):
        is_before = z3.If(a == b, tie(i, j), a < b)
        counts = (z3.If(inside, 1.0, 0.0) for inside in (in_scheffe_set(i, j, a, b), is_before))
        entails(record, f"The set from {i} to {j}", [a >= 0, b >= 0], next(counts) == next(counts))


def _unlayered(order: Order, excesses: list[Any]) -> dict[Atom, Any]:
    layers = layer_sizes(order, excesses, larger)
    return {a: larger(a.sign * excesses[a.members[0 if a.sign > 0 else -1]], 0) for a in layers}


def figures_of(given: Instance) -> Figures:
    """Return every figure of an instance, from the shipped oracle."""
    n, oracle = len(given.candidates), exact_oracle(given)
    found: Figures = {
        ("far", k): total_variation(given.candidates[k], given.truth) for k in range(n)
    }
    for pair in combinations(range(n), 2):
        found["distance", *pair] = total_variation(*(given.candidates[k] for k in pair))
        for k, gap in enumerate(oracle.set_gaps(*pair)):
            found["gap", k, *pair], found["error", k, *pair] = gap, abs(gap)
    return found


def _has_figures(sizes: dict[Atom, Fraction], given: Instance, every_set: bool) -> bool:
    """Say whether the facts that the solver is given hold of these sizes and this instance."""
    n, figures = len(given.candidates), figures_of(given)

    def of(*name: Any) -> Any:
        return z3.RealVal(figures[name])

    terms = {atom: z3.RealVal(size) for atom, size in sizes.items()}
    facts = rough_facts(n, every_set, of) + atom_facts(n, every_set, terms, of)
    return set(sizes) <= set(atoms(n, every_set)) and z3.is_true(z3.simplify(z3.And(facts)))


def _coarse_instances(record: Record) -> Iterator[Instance]:
    """Yield instances whose masses are small multiples of one unit, so that many are tied."""
    rng = record.rng()
    for n, _ in product(range(2, 6), range(record.effort(6))):
        outcomes, units = map(int, rng.integers(2, 8, 2))
        counts = rng.multinomial(units, [1 / outcomes] * outcomes, n + 1).tolist()
        truth, *rows = (tuple(Fraction(count, units) for count in row) for row in counts)
        yield Instance(tuple(rows), truth)


@claim(
    "worst-case.atoms",
    "tested",
    "An instance splits into listed atoms that meet every fact which worst_case gives the solver, with "
    "the figures of the exact oracle. The instance that is built from them has nearly those figures.",
    control("the lower index is first on a tie", tie=1).also(
        control("orders are not made strict", build=lambda sizes: instance(sizes, 0, False))
    ),
    uses=("worst-case.layers",),
)
def _atoms(
    record: Record,
    tie: int = -1,
    build: Callable[[dict[Atom, Fraction]], Instance] = lambda sizes: instance(
        sizes, enlarge=False
    ),
) -> None:
    def splits(given: Instance) -> bool:
        sizes, fewer = split_into_atoms(given, tie), dict.fromkeys(atoms(len(given.candidates)), 0)
        for atom, size in sizes.items():
            fewer[plainest(atom)] += size  # type: ignore[assignment]
        used = {atom: Fraction(size) for atom, size in fewer.items() if size}
        return _has_figures(sizes, given, True) and _has_figures(used, given, False)

    def is_rebuilt(given: Instance) -> bool:
        # Half of each size leaves room for the steps that make the orders strict.
        halves = {atom: size / 2 for atom, size in split_into_atoms(given).items()}
        built = build(halves) if halves else given
        rows, figures = [*built.candidates, built.truth], figures_of(built)
        gaps = [abs(2 * figures[name] - value) for name, value in figures_of(given).items()]
        return all(sum(row) == 1 and min(row) >= 0 for row in rows) and max(gaps) < 1e-9

    cases = list(_coarse_instances(record))
    for_each(record, "Instances with many ties are built again from their atoms", cases, is_rebuilt)
    for_each(record, "Their atoms have their figures", cases, splits)
