"""Serve a selector its semi-distances, and hold the number of its queries to the spec's bound."""

import math

import numpy as np

from hyposel_ref.methods.table import METHODS
from verify.conformance.entries import ENTRIES
from verify.conformance.guarantee_tests.selector import Limited
from verify.conformance.guarantee_tests.serving import Counter, OverBudget
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.guarantee_tests.trials import OUT_OF_TIME, Bench
from verify.conformance.results import Result
from verify.conformance.valid_selections import setting_of
from verify.harness.definitions import all_pairs
from verify.protocol.messages import attempts_for
from verify.templates.kit.entry import ALL_PAIRS, Cost

SAMPLES = 1024
BUDGETS = 6
# On this instance, a method's coins take it past its bound with a smaller probability than this.
COST_RISK = 1e-3


COSTS = {name: entry.cost for name, entry in ENTRIES.items() if entry.cost}
_NO_BOUND = Cost(lambda n, s: math.inf)


def cost(bench: Bench) -> Result:
    """P is one candidate, which exposes all others. They are equal, so nothing else does."""
    selector, method = bench.selector, bench.selector.method
    if method in METHODS and method not in COSTS:
        raise Limited("the method does not work by queries of semi-distances")
    if not selector.declared.get("counted"):
        raise Limited('it does not declare "counted"')
    allowed = COSTS.get(method, _NO_BOUND)
    n = min(allowed.n, selector.max_candidates)
    most = math.inf
    if method in COSTS:
        run = {"method": method, "delta": allowed.delta, "counts": [selector.samples(SAMPLES)]}
        most = math.floor(allowed.bound(n, setting_of(run | {"candidates": [[1]] * n})))
        if allowed is not ALL_PAIRS and most >= all_pairs(n):
            selector.require_candidates(allowed.n)

    over, runs = 0, attempts_for(allowed.delta + COST_RISK, bench.level / 2)
    for _ in range(runs):
        place = int(bench.rng.integers(n // 2, n))
        counter, found = _counted(bench, n, place, allowed.delta, most)
        queries = counter.queries
        over = over + 1 if queries > most else 0
        sizes = f"with n = {n:,}, where all pairs are {all_pairs(n):,}"
        if over >= attempts_for(COST_RISK, bench.level / (2 * runs)):
            message = (
                f"it made over {most:,.0f} queries, the bound {sizes}; of its first "
                f"{queries:,}, {counter.repeated:,} repeated a pair"
            )
            return Result(bench.id, "failed", message, _described(place))
        if found and method not in COSTS:
            raise Limited(f"the spec has no bound for it; it made {queries:,} queries {sizes}")
        if found:
            return Result(
                bench.id, "passed", f"{queries:,} queries of at most {most:,.0f}, {sizes}"
            )
    message = "on served semi-distances it never chose P, a candidate"
    return Result(bench.id, "failed", message, _described(place))


def _described(place: int) -> str:
    return (
        f"Candidate {place} is P = (1/2, 0, 1/2), as are the frequencies, and all others are "
        "(0, 1/2, 1/2). Its semi-distance into each of them is 1/2, and all the rest are 0."
    )


def _counted(bench: Bench, n: int, place: int, delta: float, most: float) -> tuple[Counter, bool]:
    """Return the count of one run, and whether it found P, which is the candidate ``place``."""
    cells = np.tile([0.0, 1, 1], (n + 1, 1))
    cells[[place, n]] = 1, 0, 1
    shape = Shape(cells, np.ones(3, np.intp), SAMPLES)
    counter = Counter(shape.table, shape.truth, most, lambda: bench.is_late(BUDGETS))
    request = bench.selector.request(shape, delta, bench.rng)
    try:
        answer = bench.selector.ask(counter.request(request), counter.serve)
    except OverBudget:
        if counter.queries <= most:
            raise Limited(f"{OUT_OF_TIME}; it helps to ask for many pairs at once") from None
        return counter, False
    return counter, "refused" not in answer and bench.selector.error(shape, answer) < 1 / 4
