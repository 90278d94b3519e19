"""D_i^s by enumeration over F and G, and the paper's coupling, for very small instances."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import product

import numpy as np

from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.numeric import Array


@dataclass(frozen=True)
class Figures:
    """``tv`` is the distance between D_1^s and D_2^s."""

    gamma: Fraction
    bayes_success: Fraction
    tv: Fraction


def sample_laws(instance: HardInstance, samples: int) -> Array:
    """Return the table whose row i is D_i^s, over all sequences in lexicographic order."""
    # Whole numbers over one denominator are many times faster than fractions.
    unit = instance.size * (instance.ell - 1)

    def law(index: int) -> Array:
        truths = [
            np.array([int(m * unit) for m in truth], object) for truth in instance.truths(index)
        ]
        total = sum(reduce(np.multiply.outer, [truth] * samples).ravel() for truth in truths)
        return np.asarray(total * Fraction(1, len(truths) * unit**samples))

    return np.array([law(index) for index in range(instance.n)])


def unique_mask(instance: HardInstance, samples: int, width: int | None = None) -> Array:
    """Mark the sequences with no two samples in one interval, of ``ell`` points by default."""
    sequences = product(range(instance.size), repeat=samples)
    return np.array(
        [len({x // (width or instance.ell) for x in xs}) == samples for xs in sequences]
    )


def figures(instance: HardInstance, samples: int) -> Figures:
    laws = sample_laws(instance, samples)
    return Figures(
        gamma=Fraction(laws[0][~unique_mask(instance, samples)].sum()),
        bayes_success=laws.max(axis=0).sum() / instance.n,
        tv=np.abs(laws[0] - laws[1]).sum() / 2,
    )


def coupling(laws: Array, unique: Array) -> dict[tuple[int, ...], Fraction]:
    """Return the paper's coupling, as the mass of each n-tuple of sequences."""
    n, sequences = laws.shape
    gamma = laws[0][~unique].sum()
    masses = {(x,) * n: Fraction(1, sequences) for x in np.flatnonzero(unique).tolist()}
    for rows in product(np.flatnonzero(~unique).tolist(), repeat=n):
        masses[rows] = math.prod(laws[i, x] for i, x in enumerate(rows)) / gamma ** (n - 1)
    return masses
