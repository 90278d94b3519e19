"""Serve a selector its semi-distances, and hold the number of its queries to the spec's bound."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.table import METHODS
from verify import cost_bounds
from verify.conformance.messages import attempts_for
from verify.conformance.promises.selector import FEW, Limited
from verify.conformance.promises.serving import Counter, OverBudget
from verify.conformance.promises.shapes import Shape
from verify.conformance.promises.trials import OUT_OF_TIME, Bench
from verify.conformance.results import Result
from verify.conformance.valid_selections import setting_of
from verify.cost_bounds import all_pairs

SAMPLES = 1024
BUDGETS = 6
# On this instance, a method's coins take it past its bound with a smaller probability than this.
COST_RISK = 1e-3


class Cost(NamedTuple):
    """The spec's bound, for the rounds or stages that the instance needs, and where to try it."""

    bound: Callable[[int, Setting], float]
    n: int = 1000
    delta: float = 0.25


def _two_sparse_rounds(n: int, setting: Setting) -> float:
    calls = math.ceil(math.log2(1 / setting.error)) + 1
    return 2 * cost_bounds.threshold_round(n, setting.risk / calls, 1, may_be_dense=False)


_ALL_PAIRS = Cost(lambda n, s: all_pairs(n), FEW)
_ONE_EACH = Cost(lambda n, s: n - 1, FEW)
COSTS = {
    "best-first": Cost(lambda n, s: 8 * n),
    "threshold": Cost(_two_sparse_rounds),
    "known-opt": Cost(lambda n, s: cost_bounds.known_opt_with_one_suspect(n, s.delta)),
    "ladder": Cost(lambda n, s: 4 * n + 2 * math.ceil(n / s.risk)),
    "quantile": Cost(lambda n, s: cost_bounds.quantile_after(1, n, s.risk, left=2), 1500, 0.9),
    "knockout": Cost(lambda n, s: cost_bounds.knockout(n)),
    "elimination": _ONE_EACH,
    "preprocessed": _ONE_EACH,
    **dict.fromkeys(("mixture", "mixture-lp", "min-loss-weight", "scheffe-tournament"), _ALL_PAIRS),
}
_NO_BOUND = Cost(lambda n, s: math.inf)


def cost(bench: Bench) -> Result:
    """P is one candidate, which exposes all others. They are equal, so nothing else does."""
    selector, method = bench.selector, bench.selector.method
    if method in METHODS and method not in COSTS:
        raise Limited("the method does not work by queries of semi-distances")
    if not selector.declared.get("counted"):
        raise Limited('it does not declare "counted"')
    row = COSTS.get(method, _NO_BOUND)
    n = min(row.n, selector.max_candidates)
    most = math.inf
    if method in COSTS:
        run = {"method": method, "delta": row.delta, "counts": [selector.samples(SAMPLES)]}
        most = row.bound(n, setting_of(run | {"candidates": [[1]] * n}))
        if row is not _ALL_PAIRS and most >= all_pairs(n):
            selector.require_candidates(row.n)

    over, runs = 0, attempts_for(row.delta + COST_RISK, bench.level / 2)
    for _ in range(runs):
        queries, found = _counted(bench, n, row.delta, most)
        over = over + 1 if queries > most else 0
        sizes = f"with n = {n:,}, where all pairs are {all_pairs(n):,}"
        if over >= attempts_for(COST_RISK, bench.level / (2 * runs)):
            return Result(
                bench.id, "failed", f"it made over {most:,.0f} queries, the bound {sizes}"
            )
        if found and method not in COSTS:
            raise Limited(f"the spec has no bound for it; it made {queries:,} queries {sizes}")
        if found:
            return Result(
                bench.id, "passed", f"{queries:,} queries of at most {most:,.0f}, {sizes}"
            )
    return Result(bench.id, "failed", "on served semi-distances it never chose P, a candidate")


def _counted(bench: Bench, n: int, delta: float, most: float) -> tuple[int, bool]:
    """Return the queries of one run, and whether it found P."""
    cells = np.tile([0.0, 1, 1], (n + 1, 1))
    cells[[int(bench.rng.integers(n // 2, n)), n]] = 1, 0, 1
    shape = Shape(cells, np.ones(3, np.intp), SAMPLES)
    counter = Counter(shape.table, shape.truth, most, lambda: bench.is_late(BUDGETS))
    request = bench.selector.request(shape, delta, bench.rng)
    try:
        answer = bench.selector.ask(counter.request(request), counter.serve)
    except OverBudget:
        if counter.queries <= most:
            raise Limited(f"{OUT_OF_TIME}; it helps to ask for many pairs at once") from None
        return counter.queries, False
    return counter.queries, "refused" not in answer and bench.selector.error(shape, answer) < 1 / 4
