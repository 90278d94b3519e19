"""Tests that the shipped ``approx-min-distance`` runs the algorithm of the spec, at its cost."""

from dataclasses import replace
from functools import partial

import numpy as np

from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Indices
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.harness.differential import follows, scaled
from verify.harness.query_counts import stays_within, with_all_pairs
from verify.harness.synthetic import classes, noise, skewed, tied, uneven
from verify.harness.transcript import RUNNERS, Case, Rule, Runner
from verify.methods.approx_min_distance import listing
from verify.methods.approx_min_distance.proof import NAME


def see_saw(n: int) -> Rule:
    """The lower half rises a step at a time, and each step costs a scan of that half.

    Candidate 0 lifts the upper half out of the way. Its third quarter lifts candidates from 2 on,
    and its last lifts 1. Buckets must be narrower than 1/n.
    """

    def rule(i: Indices, j: Indices) -> Array:
        on_one, step = np.divmod(i - n // 2, n // 4)
        lifts = (i >= n // 2) & (j < n // 2) & ((j == 1) == on_one)
        return np.asarray(lifts * (2 * step + 1 + on_one) / n + ((i == 0) & (j >= n // 2)))

    return rule


def _the_last_lifts(n: int, members: int) -> Rule:
    return lambda i, j: 0.75 * ((i == n - 1) & (j < members))


@claim(
    f"{NAME}.algorithm",
    "tested",
    "On synthetic semi-distances and the same coins, the method makes the queries of the spec's listing, "
    "with buckets of width e and the spec's t, and returns the same member.",
    control("the method takes twice its risk", run=scaled(NAME, risk=2)),
)
def _algorithm(record: Record, run: Runner = RUNNERS[NAME]) -> None:
    def check(text: str, *cases: Case) -> None:
        follows(record, text, run, listing.approx_min_distance, cases)

    counted = [Case(n, rule(n)) for n in (2, 3, 5, 12, 40) for rule in (uneven, tied)]
    check(
        "Whole buckets",
        *counted,
        *(replace(case, risk=0.6) for case in counted),
        *(Case(12, rule(), error=e) for rule in (uneven, tied) for e in (0, 1e-8, 0.25, 1.5)),
        Case(12, uneven(), risk=1e-320),
    )
    check(
        "Shares around ζ/4",
        *(Case(64, _the_last_lifts(64, members), risk=0.5) for members in (7, 8)),
    )
    check("A run that ends with all pairs", Case(64, see_saw(64), error=1e-3))
    check(
        "Sampling",
        *(Case(n, _the_last_lifts(n, n // 2), risk=0.6) for n in (169, 170, 171)),
        *(Case(400, skewed(density, 1, 0), risk=0.6) for density in (0.06, 0.1)),
        Case(600, uneven(), risk=0.45),
        Case(2_400, _the_last_lifts(2_400, 2_400), risk=0.3),
        Case(METHODS[NAME].max_candidates, uneven(), 200_000, risk=0.05),
    )


def _cost_of_rounds(rounds: int, case: Case) -> int:
    return listing.cost_of_rounds(rounds, case.n, case.risk)


@claim(
    f"{NAME}.cost",
    "tested",
    "A run of r rounds makes at most r·n(t + 1) queries; runs of up to four rounds that sample keep "
    "to that, below all pairs. No run makes more than 2n² + n(t + 1) + n(n − 1)/2. The bound on r for "
    "every input is above all pairs at each n that the method accepts; runs keep to it, but that does "
    "not test the growth Õ(n/(e·δ²)).",
    control("every pair is queried as well", run=with_all_pairs(NAME)),
    uses=(f"{NAME}.algorithm", f"{NAME}.constant", f"{NAME}.rounds"),
)
def _cost(record: Record, run: Runner = RUNNERS[NAME]) -> None:
    n, risk = 2_400, 0.6
    for text, rounds, rule in (
        ("No candidate lifts over ζ/100", 1, lambda i, j: 0.75 * (noise(i, j) < risk / 100)),
        ("The last candidate lifts half", 2, _the_last_lifts(n, n // 2)),
        ("Three candidates lift a quarter each", 4, classes(4, 3, -1)),
    ):
        bound = partial(_cost_of_rounds, rounds)
        stays_within(record, text, run, [Case(n, rule, risk=risk)], bound, below_all_pairs=True)
    stays_within(
        record,
        "Any semi-distances, also where the rounds alone would be cubic",
        run,
        [Case(40, uneven()), Case(400, uneven(), risk=0.6), Case(200, see_saw(200), error=1e-3)],
        lambda c: min(listing.likely_cost(c.n, c.risk, c.error), listing.certain_cost(c.n, c.risk)),
        below_all_pairs=False,
    )
