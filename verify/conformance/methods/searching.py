"""The methods that search for a candidate which the best does not expose."""

import math

from hyposel_ref.methods.interface import Setting
from verify import cost_bounds
from verify.conformance.messages import Json, instance_of
from verify.conformance.methods.answers import (
    best,
    spared_by_the_best,
)
from verify.conformance.methods.entry import Cost, Entry, Mistake, add_to_kit
from verify.conformance.methods.wrong import (
    CHOICES,
    choices,
    least,
)
from verify.definitions import (
    Instance,
    distance,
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


def _provable(instance: Instance, setting: Setting) -> Json:
    return {"index_in": _within(instance, 2)}


def _within(instance: Instance, factor: int) -> list[int]:
    """Return those that are no further from any candidate than so many times its Ŵ."""
    rows = list(zip(instance.table, instance.max_semi_distances, strict=True))
    return [
        j
        for j, own in enumerate(instance.table)
        if all(distance(own, row) <= factor * w for row, w in rows)
    ]


def _own_scan(request: Json) -> Json:
    j = best(instance_of(request))
    proof = {"kind": "first-proof", "winner": j, "witnesses": [j] * len(request["candidates"])}
    return {"index": j, "certificate": proof}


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
_WEAK_PROOFS = {
    "triple": Mistake(
        "a distance may be three times the bound, not twice",
        lambda r: {"index": _within(instance_of(r), 3)[0]},
    ),
    "own-scan": Mistake("the winner is named as the witness against all", _own_scan),
}


add_to_kit("first-proof", Entry(_provable, _USUAL | _WEAK_PROOFS, Cost(lambda n, s: 8 * n)))
add_to_kit(
    "best-first",
    Entry(lambda i, s: {"index_in": [best(i)]}, CHOICES | _NEAR_MISSES, Cost(lambda n, s: 8 * n)),
)
add_to_kit("threshold", Entry(lambda i, s: _spared(i, s.error), _USUAL, Cost(_two_sparse_rounds)))
add_to_kit(
    "known-opt",
    Entry(
        _known_opt, _USUAL, Cost(lambda n, s: cost_bounds.known_opt_with_one_suspect(n, s.delta))
    ),
)
add_to_kit("ladder", Entry(_ladder, _USUAL, Cost(lambda n, s: 4 * n + 2 * math.ceil(n / s.risk))))
add_to_kit(
    "quantile",
    Entry(
        lambda i, s: _spared(i, 0),
        _USUAL,
        Cost(lambda n, s: cost_bounds.quantile_after(1, n, s.risk, left=2), 1500, 0.9),
    ),
)
