"""Atoms: the pieces into which every instance splits, and of which every figure is a linear sum.

See ``spec/worst-case.md``. Nothing here needs a solver.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise, permutations
from typing import NamedTuple

from hyposel_ref.numeric import Real

Order = tuple[int, ...]
Masses = tuple[Fraction, ...]

# Floats still tell masses apart that differ by this share.
STRICTNESS = Fraction(1, 10**12)


class Atom(NamedTuple):
    """A piece of an outcome, on which H_k − P is ``sign`` times its size for each member k.

    Attributes:
        order: The candidates by rising mass. Of equal masses the higher index is first, so the
            outcome is in S_{i→j} exactly if i is before j.
        members: The end of the order if the sign is 1, and its start if the sign is −1.
        sign: 1 or −1.
    """

    order: Order
    members: Order
    sign: int

    def excess(self, k: int) -> int:
        """Return what a unit of it adds to H_k − P."""
        return self.sign * (k in self.members)

    def gap(self, k: int, i: int, j: int) -> int:
        """Return what a unit of it adds to H_k(S) − P(S) on S = S_{i→j}."""
        return self.excess(k) * (self.order.index(i) < self.order.index(j))


class Instance(NamedTuple):
    """A row of masses for each candidate, and the masses of P."""

    candidates: tuple[Masses, ...]
    truth: Masses


def layers(order: Order, sign: int) -> list[Atom]:
    """Return the n atoms with this order and sign, the one with a single member first."""
    counts = range(1, len(order) + 1)
    return [Atom(order, order[-k:] if sign > 0 else order[:k], sign) for k in counts]


def plainest(atom: Atom) -> Atom:
    """Return the atom that has the same semi-distances, with all other candidates tied."""
    others = tuple(sorted(set(atom.order) - set(atom.members), reverse=True))
    return atom._replace(order=others + atom.members if atom.sign > 0 else atom.members + others)


@cache
def atoms(n: int, every_set: bool = False) -> tuple[Atom, ...]:
    """Return the atoms of n candidates: 8, 30, 128 and 650 of them for n = 2 to 5.

    They are enough for semi-distances and distances. With ``every_set`` there are 2n·n!, which
    also give each candidate's error on the Scheffé sets of other pairs.
    """
    found = [a for order in permutations(range(n)) for s in (1, -1) for a in layers(order, s)]
    return tuple(found if every_set else dict.fromkeys(map(plainest, found)))


def layer_sizes(order: Order, excesses: Sequence[Real], larger: Real = max) -> dict[Atom, Real]:
    """Split an outcome into atoms, given each H_k − P. Claim: ``worst-case.layers``."""
    sizes: dict[Atom, Real] = {}
    for sign in (1, -1):
        heights = [larger(sign * excesses[k], 0) for k in order[::-sign]]
        steps = [high - low for high, low in pairwise([*heights, 0])]
        sizes.update(zip(layers(order, sign), steps, strict=True))
    return sizes


def split_into_atoms(given: Instance, tie: int = -1) -> dict[Atom, Fraction]:
    """Return the size of each atom that an instance has. Only a control changes ``tie``."""
    sizes: dict[Atom, Fraction] = {}
    for p, *masses in zip(given.truth, *given.candidates, strict=True):
        order = tuple(k for _, _, k in sorted((mass, tie * k, k) for k, mass in enumerate(masses)))
        for atom, size in layer_sizes(order, [mass - p for mass in masses]).items():
            sizes[atom] = sizes.get(atom, Fraction(0)) + size
    return {atom: size for atom, size in sizes.items() if size}


def strict_layers(order: Order, sign: int) -> list[Atom]:
    """Return the layers that an outcome cannot lack, since a tie there would go the other way."""
    neighbours = list(pairwise(order))[::-sign]
    return [atom for atom, (i, j) in zip(layers(order, sign), neighbours, strict=False) if i < j]


def instance(
    sizes: Mapping[Atom, Real], strictness: Real = STRICTNESS, enlarge: bool = True
) -> Instance:
    """Return distributions that are made of these atoms. Claim: ``worst-case.atoms``.

    The sizes are 0 or more, and need not balance: a candidate whose masses would not sum to 1
    gets one more atom, of which it is the only member. Where an order needs a strict step, the
    step is at least ``strictness`` times the largest size. With ``enlarge`` all sizes are
    multiplied by the largest number that leaves no mass negative. Without it they must fit.
    """
    n = len(next(iter(sizes)).order)
    used = {atom: Fraction(size) for atom, size in sizes.items() if size}
    least = Fraction(strictness) * max(used.values(), default=0)
    outcomes = dict.fromkeys((atom.order, atom.sign) for atom in used)
    for atom in (atom for outcome in outcomes for atom in strict_layers(*outcome)):
        used[atom] = max(used.get(atom, least), least)
    columns = [_excesses(n, ((a, used.get(a, 0)) for a in layers(*each))) for each in outcomes]
    for k, surplus in enumerate(_excesses(n, used.items())):
        if surplus:
            columns.append([-surplus * (i == k) for i in range(n)])
    truth = [-min(Fraction(0), *column) for column in columns]
    total = sum(truth) if enlarge and any(truth) else Fraction(1)
    if rest := Fraction(total - sum(truth)):
        truth, columns = [*truth, rest], [*columns, [Fraction(0)] * n]
    rows = [[p + column[k] for p, column in zip(truth, columns, strict=True)] for k in range(n)]
    return Instance(
        tuple(tuple(mass / total for mass in row) for row in rows), tuple(p / total for p in truth)
    )


def _excesses(n: int, sizes: Iterable[tuple[Atom, Real]]) -> list[Fraction]:
    totals = [Fraction(0)] * n
    for atom, size in sizes:
        for k in atom.members:
            totals[k] += atom.sign * size
    return totals
