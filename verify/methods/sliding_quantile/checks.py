"""Tests that the shipped ``sliding-quantile`` runs the algorithm of the spec, at its cost."""

from dataclasses import replace

import numpy as np

from hyposel_ref.numeric import Array, Indices
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.harness.differential import follows, scaled
from verify.harness.query_counts import stays_within, with_all_pairs
from verify.harness.synthetic import bands, classes, noise, one_witness, tied, trait, uneven
from verify.harness.transcript import RUNNERS, Case, Runner, Transcript, WatchedProblem
from verify.methods.sliding_quantile import listing
from verify.methods.sliding_quantile.listing import sliding_quantile
from verify.templates.sampling import PLUS_ALL_PAIRS, SAME_QUERIES

NAME = "sliding-quantile"


def _all_alike(i: Indices, j: Indices) -> Array:
    """All candidates rank the others alike, so every level falls in every round."""
    return np.asarray(trait(j, 1) / 2 + noise(i, j) / 1000)


@claim(
    "sliding-quantile.algorithm",
    "tested",
    f"{SAME_QUERIES}, with the spec's K and m, and returns the same candidate. With n ≤ m it "
    "returns the listing's candidate, from no more queries.",
    control("the method takes a tenth more risk", run=scaled(NAME, risk=1.1)),
)
def _algorithm(record: Record, run: Runner = RUNNERS[NAME]) -> None:
    rules = (uneven(), tied(), noise, _all_alike, one_witness(7), classes(5, 5, 7))
    sampled = [Case(n, rule, risk=r) for n, r in ((27, 0.45), (150, 0.45)) for rule in rules]
    sampled += [Case(400, rule) for rule in rules]
    sampled += [Case(100, bands(100, 1), risk=0.45), Case(20_000, noise, 50_000, risk=0.025)]
    follows(record, "More candidates than slots", run, sliding_quantile, sampled)

    def is_the_scan(case: Case) -> bool:
        problem, listed = WatchedProblem(case), Transcript(case)
        found = run(problem, case.setting(), record.rng())
        expected = sliding_quantile(listed, case, record.rng())
        return found.index == expected.index and problem.oracle.queries <= listed.totals()[0]

    few = [Case(n, rule(n)) for n in (2, 3, 5, 12, 40) for rule in (uneven, tied)]
    for_each(record, "No more candidates than slots", [*few, replace(few[-1], n=100)], is_the_scan)


@claim(
    "sliding-quantile.cost",
    "tested",
    "Runs keep to the theorem's bound on queries, at a chance of 2⁻³⁰. With a risk of 0.9 and "
    "1,500 candidates that bound is below all pairs.",
    control(PLUS_ALL_PAIRS, run=with_all_pairs(NAME)),
    uses=("sliding-quantile.algorithm",),
)
def _cost(record: Record, run: Runner = RUNNERS[NAME]) -> None:
    def bound(case: Case) -> float:
        return listing.cost(case.n, case.risk)

    rules = (noise, _all_alike, bands(1500, 1), one_witness(7))
    many = [Case(1500, rule, risk=0.9) for rule in rules]
    stays_within(record, "Many rounds", run, many, bound, below_all_pairs=True)
    few = [Case(40, uneven()), Case(400, noise)]
    stays_within(record, "Few candidates", run, few, bound, below_all_pairs=False)
