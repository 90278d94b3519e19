"""Give a worst case a margin, since a sample would break its ties either way.

The rule is run once on the exact instance, and each comparison that it makes is noted as a linear
form in the atoms. A linear program then finds the worst instance that keeps them all with room.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.optimize import linprog

from hyposel_ref.numeric import Array
from verify.worst_case.atoms import Atom, Instance, atoms

Rule = Callable[[Any], int]
# As a mass. It is six standard deviations of a frequency, or more, on the kit's 2**22 samples.
MARGIN = 0.0015
# The most that the mass of P may be, in units of OPT, so that an unbounded factor stays finite.
MOST_MASS = 100


@dataclass(frozen=True)
class _Noted:
    """A number with its linear form. A comparison adds to ``notes`` a form that is at least 0."""

    value: Fraction
    form: Array
    notes: list[Array]

    def __add__(self, other: "_Noted") -> "_Noted":
        return _Noted(self.value + other.value, self.form + other.form, self.notes)

    def __radd__(self, zero: int) -> "_Noted":
        return self

    def __rmul__(self, times: int) -> "_Noted":
        return _Noted(times * self.value, times * self.form, self.notes)

    def __sub__(self, other: "_Noted") -> "_Noted":
        return self + -1 * other

    def __lt__(self, other: "_Noted") -> bool:
        is_less = self.value < other.value
        self.notes.append((other.form - self.form) * (1 if is_less else -1))
        return is_less

    def __le__(self, other: "_Noted") -> bool:
        return not other < self


def with_a_margin(rule: Rule, exact: Instance) -> dict[Atom, float]:
    """Return the atoms of an instance on which the rule takes the same steps."""
    n, notes = len(exact.candidates), list[Array]()
    every = atoms(n)
    w = [[_semi_distance(exact, i, j, notes) for j in range(n)] for i in range(n)]
    output, compared = rule(w), np.array(notes)
    errors = np.abs(np.array(exact.candidates) - np.array(exact.truth)).sum(axis=1)
    excess = np.array([[atom.excess(k) for atom in every] for k in range(n)])
    # The sign under each absolute value must stay too, but needs no room.
    signs = np.array([each.form for row in w for each in row])
    mass = np.array([atom.sign < 0 for atom in every], float)
    noise = np.abs(compared).max(axis=1) * _can_be_strict(compared, signs, excess)
    roomy = compared - MARGIN * np.outer(noise, mass)
    limits = np.vstack([excess[np.argmin(errors)] > 0, mass / MOST_MASS])
    sizes = linprog(
        -1.0 * (excess[output] > 0) + 1e-3 * mass,
        np.vstack([limits, -roomy, -signs]),
        np.append([1, 1], np.zeros(len(roomy) + len(signs))),
        excess,
        np.zeros(n),
    ).x
    return {atom: size for atom, size in zip(every, sizes.tolist(), strict=True) if size > 1e-9}


def _semi_distance(exact: Instance, i: int, j: int, notes: list[Array]) -> _Noted:
    points = zip(exact.candidates[i], exact.candidates[j], exact.truth, strict=True)
    gap = sum((head - p for tail, head, p in points if (tail, j) < (head, i)), Fraction(0))
    form = np.array([atom.gap(j, i, j) for atom in atoms(len(exact.candidates))], float)
    return (1 if gap >= 0 else -1) * _Noted(gap, form, notes)


def _can_be_strict(compared: Array, signs: Array, excess: Array) -> Array:
    """Return 0 for each comparison that the others force to be a tie, and 1 for the rest."""
    count, size = compared.shape
    room = linprog(
        np.append(np.zeros(size), -np.ones(count)),
        np.block([[-compared, np.eye(count)], [-signs, np.zeros((len(signs), count))]]),
        np.zeros(count + len(signs)),
        np.hstack([excess, np.zeros((len(excess), count))]),
        np.zeros(len(excess)),
        [(0, None)] * size + [(0, 1)] * count,
    ).x
    return np.asarray(room[size:].round())
