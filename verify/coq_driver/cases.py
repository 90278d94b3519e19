"""The inputs on which Coq and the reference are compared."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hyposel_ref.numeric import Array, Rng
from verify.coq_driver.coins import listed, rational
from verify.protocol.messages import Json, load_vectors


class Table(NamedTuple):
    """Candidates in fractions, the counts of a sample, and the rest of a vector's request."""

    name: str
    rows: Array
    counts: Array
    request: Json

    def around(self, term: str) -> str:
        """Bind n, d, H, the empirical p, the semi-distances w and the distances in a Coq term."""
        n, d = self.rows.shape
        return (
            f"let n := {n}%nat in let d := {d}%nat in let H := {matrix(self.rows)} in "
            f"let p := vector (observed {listed(self.counts)}%N) in "
            "let w := matrix (rows_of n (w_hat (table_gaps d H p))) in "
            f"let distance := matrix (rows_of n (distance (table_gaps d H p))) in {term}"
        )


def matrix(rows: Array) -> str:
    return f"matrix {listed(listed(map(rational, row)) for row in rows)}"


def vector_tables(file: str) -> Iterator[Table]:
    """Yield the vectors whose ids start so, but for those that must be refused."""
    for vector in load_vectors():
        request = vector["request"]
        if vector["id"].startswith(f"{file}.") and "refused" not in vector["expected"]:
            rows = np.array([list(map(Fraction, row)) for row in request["candidates"]])
            yield Table(f"the vector {vector['id']}", rows, np.array(request["counts"]), request)


def fresh_tables(count: int, rng: Rng, grains: tuple[int, ...] = (4, 16, 1024)) -> Iterator[Table]:
    """Yield tables whose masses are multiples of 1/grain. A coarse one gives ties and zeros."""
    for number in range(count):
        n, d, grain = rng.integers(2, 10), rng.integers(2, 7), int(rng.choice(grains))
        *rows, counts = (rng.multinomial(grain, p) for p in rng.dirichlet(np.ones(d), n + 1))
        table = np.array([[Fraction(int(mass), grain) for mass in row] for row in rows])
        request = {"delta": 59 / 128, "opt_bound": int(rng.integers(8)) / 16}
        yield Table(f"fresh table {number}", table, 64 * counts, request)


def synthetic_semi_distances(rng: Rng) -> Array:
    """Return a table of sixteenths, whose graphs are dense, sparse or a mix, and may have a source."""
    n = int(rng.integers(6, 28))
    tails, heads = (rng.random(n) ** rng.choice([0, 1, 4]) for _ in range(2))
    is_edge = rng.random((n, n)) < rng.choice([0.02, 0.1, 0.4, 1]) * np.outer(tails, heads)
    if rng.random() < 0.7:
        is_edge[rng.integers(n, size=n), np.arange(n)] = True
    if rng.random() < 0.3:
        is_edge[:, rng.integers(n, size=2)] = True
    if rng.random() < 0.7:
        is_edge[:, rng.integers(n)] = False
    levels = np.where(is_edge, rng.integers(1, 17, (n, n)), 0)
    return np.asarray(levels * (1 - np.eye(n)) / 16)
