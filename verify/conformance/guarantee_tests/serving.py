"""The runner's side of ``select_counted``: it keeps the sample, and answers queries about it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hyposel_ref.numeric import Array, Indices
from verify.conformance.judge import Wrong, brief
from verify.protocol.messages import MOST_PAIRS, Json


class OverBudget(Exception):
    """The program has had all the queries, or all the time, that it gets."""


@dataclass
class Counter:
    """Serves the semi-distances of a table against ``target``, straight from their definition."""

    table: Array
    target: Array
    most: float = math.inf
    is_late: Callable[[], bool] = lambda: False
    queries: int = 0
    _pairs: list[Indices] = field(default_factory=list)

    @property
    def repeated(self) -> int:
        """How many queries were of a pair that had been asked for, in either order."""
        return self.queries - len(np.unique(np.concatenate([[], *self._pairs])))

    def request(self, select: Json) -> Json:
        """Return a request to select, with the counts withheld."""
        kept = {name: value for name, value in select.items() if name != "counts"}
        return kept | {"op": "select_counted", "samples": sum(select["counts"])}

    def serve(self, query: Any) -> Json:
        i, j = self._indices(query, "i"), self._indices(query, "j")
        if len(i) != len(j):
            raise Wrong(f"a query's i has {len(i):,} indices, but its j has {len(j):,}")
        self._pairs.append((np.minimum(i, j) * len(self.table) + np.maximum(i, j))[i != j])
        self.queries += len(self._pairs[-1])
        if self.queries > self.most or self.is_late():
            raise OverBudget
        return {"forward": self._into(i, j).tolist(), "backward": self._into(j, i).tolist()}

    def _indices(self, query: Any, name: str) -> Indices:
        given, n = query.get(name) if isinstance(query, dict) else None, len(self.table)
        is_list = isinstance(given, list) and len(given) <= MOST_PAIRS
        if not (is_list and all(type(k) is int and 0 <= k < n for k in given or ())):
            raise Wrong(
                f"a query's {name} must be a list of at most {MOST_PAIRS:,} indices "
                f"from 0 to {n - 1}; it sent {brief(query)}"
            )
        return np.array(given, np.intp)

    def _into(self, i: Indices, j: Indices) -> Array:
        tails, heads = self.table[i], self.table[j]
        inside = (tails < heads) | ((tails == heads) & (i > j)[:, None])
        return np.abs(((heads - self.target) * inside).sum(axis=1))  # type: ignore[no-any-return]
