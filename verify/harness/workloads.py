"""The four tables on which speed is measured, each with its true distribution."""

from collections.abc import Callable

import numpy as np

from hyposel_ref.numeric import Array, Rng


def _permutations(row: Array, n: int, rng: Rng) -> tuple[Array, Array]:
    table = np.tile(row / row.sum(), (n, 1))
    rng.permuted(table, axis=1, out=table)
    return table, table[rng.integers(n)].copy()


def half_uniform(n: int, d: int, rng: Rng) -> tuple[Array, Array]:
    """Each candidate is uniform on a random half of the domain, and P is one of them."""
    return _permutations(1.0 * (np.arange(d) < d // 2), n, rng)


def zipf(n: int, d: int, rng: Rng) -> tuple[Array, Array]:
    """Each candidate permutes Zipf's law with exponent 2, and P is one of them."""
    return _permutations(np.arange(1.0, d + 1) ** -2, n, rng)


def gaussian_grid(n: int, d: int, rng: Rng) -> tuple[Array, Array]:
    """A shuffled grid of Gaussians, and a Gaussian P with a tenth of its mass far away."""
    points = np.linspace(-9, 9, d)

    def bells(means: Array, deviations: Array) -> Array:
        rows: Array = points - means[:, None]
        rows /= deviations[:, None]
        rows *= rows
        rows *= -0.5
        np.exp(rows, out=rows)
        rows /= rows.sum(axis=1, keepdims=True)
        return rows

    side = int(np.ceil(np.sqrt(n)))
    column, row = np.divmod(rng.permutation(side * side)[:n], side)
    table = bells(np.linspace(-2, 2, side)[column], np.linspace(0.5, 2, side)[row])
    return table, np.array([0.9, 0.1]) @ bells(np.array([0.3, 6]), np.array([1.1, 0.3]))


def dirichlet(n: int, d: int, rng: Rng) -> tuple[Array, Array]:
    """The candidates and P are independent draws from the flat Dirichlet."""
    return rng.dirichlet(np.ones(d), n), rng.dirichlet(np.ones(d))


WORKLOADS: dict[str, Callable[[int, int, Rng], tuple[Array, Array]]] = {
    "half-uniform": half_uniform,
    "Zipf": zipf,
    "Gaussian grid": gaussian_grid,
    "Dirichlet": dirichlet,
}


def lone_witnesses(n: int, d: int, rng: Rng) -> tuple[Array, Array]:
    """The worst case for best-first: all tie, and only its mirror image shows that of each.

    Candidates are uniform on half of the domain, each with its complement, and P is uniform.
    """
    halves = half_uniform(n // 2, d, rng)[0]
    return rng.permutation(np.vstack([halves, halves.max() - halves])), np.full(d, 1 / d)


def nothing_fits(n: int, d: int, rng: Rng) -> tuple[Array, Array]:
    """Each candidate is uniform on a random half of the domain, and P on all of it."""
    return half_uniform(n, d, rng)[0], np.full(d, 1 / d)
