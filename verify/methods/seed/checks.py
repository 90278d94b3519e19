"""Tests that the shipped ``seed`` runs the algorithm of the spec, at its cost."""

import numpy as np

from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Indices
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.harness.differential import follows, scaled
from verify.harness.query_counts import stays_within, with_all_pairs
from verify.harness.synthetic import (
    Stuck,
    classes,
    falling,
    one_witness,
    skewed,
    sparing,
    tied,
    uneven,
)
from verify.harness.transcript import RUNNERS, Case, Rule, Runner
from verify.methods.seed import listing


def _cycle(n: int, value: float) -> Rule:
    """At threshold 1/4 the edges are a cycle, so only Ŵ can reject; at 1/8, all pairs are edges."""
    return lambda i, j: np.where((j - i) % n == 1, value, 0.2)


@claim(
    "seed.algorithm",
    "tested",
    "On synthetic semi-distances and the same coins, the method makes the queries of the spec's listing "
    "and returns its answer: it bisects to width e, with the spec's s_k, and accepts up to 2t.",
    control("the method takes twice its δ", run=scaled("seed", delta=2)),
)
def _algorithm(record: Record, run: Runner = RUNNERS["seed"]) -> None:
    def check(text: str, *cases: Case) -> None:
        follows(record, text, run, listing.seed, cases)

    check(
        "The bisection",
        *(Case(n, rule(n)) for n in (2, 3, 5, 12, 40) for rule in (uneven, tied)),
        *(Case(4, uneven(), error=error) for error in (0, 1e-8, 0.124, 0.125, 0.126, 0.6, 1.5)),
        Case(4, lambda i, j: 1.0 * (i != j)),
        Case(9, sparing(4, uneven())),
    )
    check("Ŵ around 2t", *(Case(9, _cycle(9, value)) for value in (0.4999, 0.5, 0.5001)))
    check(
        "Sampling",
        Case(400, uneven()),
        Case(400, falling(400)),
        Case(400, skewed(0.3, 1, 1), coins=Stuck),
        Case(3_000, sparing(2_999, skewed(0.2, 1, 1)), error=0.25),
        Case(METHODS["seed"].max_candidates, classes(5, 5, 7), 700_000),
    )


def _refused_once(i: Indices, j: Indices) -> Array:
    """All pairs are edges at threshold 1/4, and none at 1/2."""
    return np.full(np.broadcast(i, j).shape, 0.3)


@claim(
    "seed.cost",
    "tested",
    "The method makes at most m·n·(⌈log₂ n⌉·(24ℓ + 2) + 1) queries, with ℓ = ln(n²/δ) and m tests. Where "
    "that is below all pairs, only graphs that need few stages are run, and they stay far below it. "
    "A first stage that rejects every suspect keeps to the bound for one stage, below all pairs.",
    control("every pair is queried as well", run=with_all_pairs("seed")),
    uses=("seed.algorithm", "known-opt.constant", "known-opt.stages"),
)
def _cost(record: Record, run: Runner = RUNNERS["seed"]) -> None:
    def likely(case: Case) -> int:
        return listing.likely_cost(case.n, case.delta, case.error)

    n = 40_000
    easy = [Case(n, rule, error=0.25) for rule in (classes(8, 8, n - 1), one_witness(n // 2))]
    stays_within(record, "Few stages", run, easy, likely, below_all_pairs=True)
    stays_within(
        record,
        "Every suspect is tried",
        run,
        [Case(2_000, _refused_once, error=0.25)],
        lambda case: listing.cost_of_stages(1, case.n, case.delta, case.error),
        below_all_pairs=True,
    )
    hard = [Case(400, falling(400)), Case(400, uneven(), error=1e-3)]
    stays_within(record, "Many stages or tests", run, hard, likely, below_all_pairs=False)
