"""The methods that search for a candidate which the best does not expose."""

import math

from hyposel_ref.methods.interface import Setting
from verify import cost_bounds
from verify.conformance.messages import Json
from verify.conformance.methods.answers import (
    best,
    spared_by_the_best,
)
from verify.conformance.methods.entry import Cost, Entry, Mistake
from verify.conformance.methods.wrong import (
    CHOICES,
    choices,
    least,
)
from verify.definitions import (
    Instance,
)


def _known_opt(instance: Instance, setting: Setting) -> Json:
    limit, w = setting.opt_bound + setting.error, instance.semi_distances
    sources = [i for i, largest in enumerate(instance.max_semi_distances) if largest <= limit]
    if not sources:
        return {"refused": True}
    return {"index_in": [j for j in range(instance.n) if all(w[i][j] <= limit for i in sources)]}


def _ladder(instance: Instance, setting: Setting) -> Json:
    limit = setting.opt_bound + setting.error
    if min(instance.max_semi_distances) > limit:
        return {"refused": True}
    return {"index_in": spared_by_the_best(instance, limit)}


def _spared(instance: Instance, resolution: float) -> Json:
    return {"index_in": spared_by_the_best(instance, min(instance.max_semi_distances) + resolution)}


def _two_sparse_rounds(n: int, setting: Setting) -> float:
    calls = math.ceil(math.log2(1 / setting.error)) + 1
    return 2 * cost_bounds.threshold_round(n, setting.risk / calls, 1, may_be_dense=False)


_USUAL = choices("likelihood", "swapped")
_NEAR_MISSES = {
    "last": Mistake(
        "the highest index wins a tie in Ŵ", least(lambda i, j: (i.max_semi_distances[j], -j))
    ),
    "summed": Mistake(
        "the semi-distances are summed, not maximised",
        least(lambda i, j: sum(row[j] for row in i.semi_distances)),
    ),
}
ENTRIES = {
    "best-first": Entry(
        lambda i, s: {"index_in": [best(i)]}, CHOICES | _NEAR_MISSES, Cost(lambda n, s: 8 * n)
    ),
    "threshold": Entry(lambda i, s: _spared(i, s.error), _USUAL, Cost(_two_sparse_rounds)),
    "known-opt": Entry(
        _known_opt, _USUAL, Cost(lambda n, s: cost_bounds.known_opt_with_one_suspect(n, s.delta))
    ),
    "ladder": Entry(_ladder, _USUAL, Cost(lambda n, s: 4 * n + 2 * math.ceil(n / s.risk))),
    "quantile": Entry(
        lambda i, s: _spared(i, 0),
        _USUAL,
        Cost(lambda n, s: cost_bounds.quantile_after(1, n, s.risk, left=2), 1500, 0.9),
    ),
}
