"""Oracles and problems whose answers the verifier dictates."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import Any

import numpy as np

from hyposel_ref.algorithms.graph import Graph
from hyposel_ref.candidates.tables.table import DenseTable, TableProblem
from hyposel_ref.numeric import Array, Indices, Real
from hyposel_ref.oracles.base import Oracle
from hyposel_ref.samples import Sample
from verify.harness.definitions import Instance, mass, scheffe_set


class RuleOracle(Oracle):
    """Semi-distances given by a rule on arrays of indices, so that none is stored."""

    def __init__(self, n: int, rule: Callable[[Indices, Indices], Array], dtype: Any = float):
        self.dtype = dtype
        super().__init__(n)
        self.rule = rule

    def gaps(self, low: Indices, high: Indices) -> tuple[Array, Array]:
        apart = low != high
        return -1 * (self.rule(high, low) * apart), self.rule(low, high) * apart


def matrix_oracle(matrix: Any) -> RuleOracle:
    """Return the oracle with ŵ_{i→j} = matrix[i][j]."""
    array = np.array(matrix)
    return RuleOracle(
        len(array), lambda i, j: array[i, j], object if array.dtype == object else float
    )


class NoisyOracle(Oracle):
    """Exact fractions, but with P's mass of each set moved by the next of ``noise``."""

    dtype = object

    def __init__(self, instance: Instance, noise: Sequence[Real]) -> None:
        super().__init__(instance.n)
        self.on_set = np.full((self.n, self.n, self.n), Fraction(0))
        for place, (i, j) in enumerate(combinations(range(self.n), 2)):
            points = scheffe_set(instance.table, i, j)
            seen = mass(instance.target, points) + noise[place % len(noise)]
            self.on_set[i, j] = [mass(row, points) - min(max(seen, 0), 1) for row in instance.table]

    def gaps(self, low: Indices, high: Indices) -> tuple[Array, Array]:
        return self.on_set[low, high, low], self.on_set[low, high, high]

    def set_gaps(self, low: int, high: int) -> Array:
        return np.array(self.on_set[low, high])


class DictatedProblem(TableProblem):
    """An instance's candidates, with an oracle that no sample changes."""

    def __init__(self, instance: Instance, oracle: Oracle) -> None:
        nominal = Sample(np.zeros(1, np.intp), np.ones(1, np.int64))
        super().__init__(DenseTable(np.array(instance.table, dtype=object)), nominal)
        self.dictated = oracle

    def oracle_on(self, sample: Sample) -> Oracle:
        return self.dictated


def scatter(tails: Indices, heads: Indices, salt: int = 0) -> Array:
    """Return a fixed number in [0, 1) for each pair, as if drawn at random."""
    mixed = (
        (tails.astype(np.uint64) << np.uint64(32)) + heads.astype(np.uint64) + np.uint64(salt << 52)
    )
    for _ in range(2):
        mixed *= np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(29)
    return np.asarray(mixed / 2.0**64)


def implicit_graph(n: int, has_edge: Callable[[Indices, Indices], Array]) -> Graph:
    """Return a graph of any size from a rule for its edges."""
    return Graph(RuleOracle(n, lambda i, j: 1.0 * has_edge(i, j)), 0.5)


def all_matrices(n: int, levels: int) -> list[Array]:
    """Return every n × n table of semi-distances with values 0, 1/levels, 2/levels, …"""
    matrices = np.zeros((levels ** (n * n - n), n, n))
    matrices[:, ~np.eye(n, dtype=bool)] = list(product(range(levels), repeat=n * n - n))
    return list(matrices / levels)
