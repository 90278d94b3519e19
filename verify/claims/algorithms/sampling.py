"""The rows that draw their queries at random."""

from dataclasses import replace

import numpy as np

from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Indices
from verify.claim import claim, control
from verify.comparison import follows, scaled
from verify.evidence.record import Record
from verify.listings.known_opt import halving_sets, ladder
from verify.listings.quantile import quantile
from verify.listings.threshold import threshold
from verify.rules import (
    Stuck,
    Unlucky,
    classes,
    falling,
    noise,
    skewed,
    sparing,
    tied,
    trait,
    uneven,
)
from verify.transcript import ROWS, Case, Rule, Runner

SAME = (
    "On made-up semi-distances and the same coins, the row makes the queries of the spec's listing"
)


def _bands(n: int, width: int) -> Rule:
    """Each vertex of a cycle has an edge to the next ``width``, so all degrees are equal."""
    return lambda i, j: 0.75 * ((j - i) % n <= width)


@claim(
    "threshold.algorithm",
    "tested",
    f"{SAME} and returns its answer: it searches to resolution e, and each call and estimate has the "
    "spec's level and share of the risk.",
    control("the row takes twice its risk", run=scaled("threshold", risk=2)),
    "thm:fast alg:empty_set",
)
def _threshold(record: Record, run: Runner = ROWS["threshold"]) -> None:
    def check(text: str, *cases: Case) -> None:
        follows(record, text, run, threshold, cases)

    check(
        "The binary search",
        *(Case(n, rule(n)) for n in (2, 3, 12, 150) for rule in (uneven, tied)),
        Case(2, uneven(), error=0),
        *(Case(4, uneven(), error=error) for error in (1e-3, 0.124, 0.125, 0.126, 0.6, 1.5)),
        Case(4, lambda i, j: 1.0 * (i != j)),
        Case(9, sparing(4, uneven())),
    )
    # With e ≥ 1 there is one call, and its β is the whole risk.
    check(
        "Average degrees around β, and the level sets",
        *(Case(300, skewed(d / 100, 1, 0, d), 40_000, risk=0.2, error=1) for d in range(16, 25)),
        Case(300, skewed(0.05, 0, 0), 150_000, risk=0.04, error=1),
        Case(3_000, skewed(0.13, 0, 0), 300_000, risk=0.1, error=1),
        Case(3_000, uneven(), 300_000, risk=0.45, error=0.2),
        # These coins hit the only edge in step 2 and never again, so every level fails.
        Case(300, _lone_hub(0), risk=0.9, error=1, coins=Stuck),
    )
    check(
        "Find-prompting, with degrees around τ/2 and 2τ, and neighbourhoods around the limit",
        *(Case(800, skewed(d / 10**4, 2, 0, d), 80_000, risk=0.9, error=1) for d in (8, 20, 40)),
        *(Case(800, _bands(800, width), 80_000, risk=0.9, error=1) for width in (4, 5)),
        *(
            Case(300, _heavy_heads(300, size), 12_000, risk=0.02, error=1, coins=Unlucky)
            for size in (120, 121)
        ),
        *(Case(800, _lone_hub(size), risk=0.9, error=1, coins=Unlucky) for size in (21, 22)),
    )
    limit = METHODS["threshold"].max_candidates
    check(
        "Sizes at which every estimate samples",
        Case(limit, classes(2, limit, -1), risk=0.3, error=1),
        Case(limit, classes(2, 2, -1), 10**6, risk=0.9, error=1),
        Case(40_000, _lone_hub(100), risk=0.9, error=1, coins=Unlucky),
    )


def _heavy_heads(n: int, size: int) -> Rule:
    """One vertex in 30 has exactly so many in-neighbours, and the others have none."""
    return lambda i, j: 0.75 * ((j % 30 == 29) & ((i - j) % n <= size))


def _lone_hub(size: int) -> Rule:
    """Vertex 1 has an edge to so many of the first vertices. Unlucky coins meet it in step 4 only."""
    return lambda i, j: 0.75 * ((i == 1) & (j <= size))


def _near_the_bound(i: Indices, j: Indices) -> Array:
    """Values within 2% of R + e = 0.36, with in-degrees of all sizes."""
    return np.asarray(0.36 + (trait(j, 3) ** 2 - noise(i, j)) / 150)


def _bound_cases() -> list[Case]:
    """Return cases in which the bound is true, just met, or too small."""
    sizes = (2, 3, 5, 12, 40, 300)
    return [
        *(Case(n, sparing(n - 1, _near_the_bound)) for n in (*sizes, 3_000)),
        *(Case(n, skewed(0.2, 1, 1, n)) for n in sizes),
        *(Case(n, tied(n), opt_bound=0.375, error=0.125) for n in (3, 12)),
        *(Case(n, falling(n)) for n in (40, 300)),
        Case(5, _bands(5, 1)),
        Case(40, _bands(40, 1)),
        Case(40, _bands(40, 30)),
        Case(25_000, classes(5, 5, 24_999)),
        Case(1_200_000, classes(5, 5, 7), 20_000),
    ]


@claim(
    "known-opt.algorithm",
    "tested",
    f"{SAME}, at threshold R + e and with the spec's s_k, and answers or refuses as it does.",
    control("the threshold is R + 0.9·e", run=scaled("known-opt", error=0.9)),
    "thm:knownOPT",
)
def _known_opt(record: Record, run: Runner = ROWS["known-opt"]) -> None:
    follows(record, "True and false bounds", run, halving_sets, _bound_cases())


@claim(
    "ladder.algorithm",
    "tested",
    f"{SAME}, at threshold R + e and for a random one of ⌈n/ζ⌉ steps, and answers or refuses as it "
    "does.",
    control("the row takes twice its risk", run=scaled("ladder", risk=2)),
)
def _ladder(record: Record, run: Runner = ROWS["ladder"]) -> None:
    follows(record, "True and false bounds", run, ladder, _bound_cases())


@claim(
    "quantile.algorithm",
    "tested",
    f"{SAME}, with η a quarter of its risk and the spec's m, and returns the same survivor.",
    control("the row takes twice its risk", run=scaled("quantile", risk=2)),
    "thm:fastselect algo:fastselect",
)
def _quantile(record: Record, run: Runner = ROWS["quantile"]) -> None:
    counted = [Case(n, rule(n)) for n in (2, 3, 5, 12, 40) for rule in (uneven, tied)]
    counted += [replace(case, risk=0.45) for case in counted]
    follows(record, "Counting", run, quantile, counted)
    sampled = [
        Case(200, tied(), risk=0.95),
        Case(300, uneven(), risk=0.9),
        Case(520, classes(1, 1, 7), risk=0.8),
        Case(METHODS["quantile"].max_candidates, uneven(), 50_000, risk=0.45),
    ]
    follows(record, "Sampling", run, quantile, sampled)
