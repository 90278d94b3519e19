"""The program's side of ``select_counted``: the reference on the runner's semi-distances."""

import numpy as np
from numpy.typing import ArrayLike

from hyposel_ref.candidates.tables.table import DenseTable, TableProblem
from hyposel_ref.numeric import Array, Indices
from hyposel_ref.oracles.base import Oracle
from hyposel_ref.samples import Sample
from verify.protocol.messages import MOST_PAIRS, Server


class ServedOracle(Oracle):
    def __init__(self, table: Array, serve: Server) -> None:
        super().__init__(len(table))
        self.table, self.serve = table, serve

    def gaps(self, low: Indices, high: Indices) -> tuple[Array, Array]:
        """The signs are not served. Only distances would need them."""
        into_low, into_high = np.zeros(len(low)), np.zeros(len(low))
        for start in range(0, len(low), MOST_PAIRS):
            part = slice(start, start + MOST_PAIRS)
            reply = self.serve({"i": low[part].tolist(), "j": high[part].tolist()})
            into_high[part], into_low[part] = reply["forward"], reply["backward"]
        return into_low, into_high

    def compare(self, i: ArrayLike, j: ArrayLike) -> tuple[Array, Array, Array]:
        forward, backward, _ = super().compare(i, j)
        return forward, backward, np.minimum(self.distances(i, j), forward + backward)

    def distances(self, i: ArrayLike, j: ArrayLike) -> Array:
        first, second = (self.table[np.ravel(k).astype(np.intp)] for k in np.broadcast_arrays(i, j))
        return np.asarray(np.abs(first - second).sum(axis=1) / 2)


class ServedProblem(TableProblem):
    """Only the size of the sample is known, and any part of it has the same semi-distances."""

    def __init__(self, table: DenseTable, samples: int, serve: Server) -> None:
        super().__init__(table, Sample(np.zeros(1, np.intp), np.array([samples])))
        self.serve = serve

    def oracle_on(self, sample: Sample) -> Oracle:
        return ServedOracle(self.masses(), self.serve)
