"""What the checks of the methods that draw their queries at random share."""

from collections.abc import Callable

import numpy as np

from hyposel_ref.numeric import Array, Indices
from verify.evidence.record import Record
from verify.harness.query_counts import stays_within
from verify.harness.synthetic import (
    bands,
    classes,
    falling,
    noise,
    one_witness,
    skewed,
    sparing,
    tied,
    trait,
)
from verify.harness.transcript import Case, Runner

# The control of a claim on cost.
PLUS_ALL_PAIRS = "every pair is queried as well"
# How the statement of ``NAME.algorithm`` begins.
SAME_QUERIES = (
    "On synthetic semi-distances and the same coins, the method makes its listing's queries"
)


def _near_the_bound(i: Indices, j: Indices) -> Array:
    """Values within 2% of R + e = 0.36, with in-degrees of all sizes."""
    return np.asarray(0.36 + (trait(j, 3) ** 2 - noise(i, j)) / 150)


def bound_cases() -> list[Case]:
    """Return cases in which the bound is true, just met, or too small."""
    sizes = (2, 3, 5, 12, 40, 300)
    return [
        *(Case(n, sparing(n - 1, _near_the_bound)) for n in (*sizes, 3_000)),
        *(Case(n, skewed(0.2, 1, 1, n)) for n in sizes),
        *(Case(n, tied(n), opt_bound=0.375, error=0.125) for n in (3, 12)),
        *(Case(n, falling(n)) for n in (40, 300)),
        Case(5, bands(5, 1)),
        Case(40, bands(40, 1)),
        Case(40, bands(40, 30)),
        Case(25_000, classes(5, 5, 24_999)),
        Case(1_200_000, classes(5, 5, 7), 20_000),
    ]


def with_a_true_bound(record: Record, run: Runner, n: int, bound: Callable[[Case], float]) -> None:
    """Require the queries to keep to ``bound``, on cases where ``opt_bound`` is not too small."""
    easy = [Case(n, classes(8, 8, n - 1)), Case(n, one_witness(n // 2), opt_bound=0.2)]
    stays_within(record, "Few stages or passes", run, easy, bound, below_all_pairs=True)
    stays_within(
        record,
        "Many of them",
        run,
        [Case(200, falling(200)), Case(300, classes(3, 60, 299))],
        bound,
        below_all_pairs=False,
    )
