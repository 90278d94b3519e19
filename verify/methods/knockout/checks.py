"""Tests that the shipped ``knockout`` runs the algorithm of the spec, at its cost."""

from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.harness.differential import follows
from verify.harness.query_counts import stays_within, with_all_pairs
from verify.harness.synthetic import tied, uneven
from verify.harness.transcript import RUNNERS, Case, Runner
from verify.methods.knockout import listing
from verify.templates.sampling import PLUS_ALL_PAIRS


@claim(
    "knockout.algorithm",
    "tested",
    "On the same coins, the method plays the matches of the spec's listing, each on as many samples, "
    "and returns its winner.",
    control("the method runs scheffe-tournament", run=RUNNERS["scheffe-tournament"]),
)
def _algorithm(record: Record, run: Runner = RUNNERS["knockout"]) -> None:
    small = [Case(n, rule(n)) for n in (2, 3, 5, 8, 9, 27, 33, 100) for rule in (uneven, tied)]
    large = [Case(3_000, uneven()), Case(25_000, uneven()), Case(250_000, uneven(), 20_000)]
    follows(record, "With and without ties", run, listing.knockout, small + large)


@claim(
    "knockout.cost",
    "tested",
    "The method makes at most n − 1 + F(F − 1)/2 queries, with F = ⌈∛n⌉·(⌈log₂ n⌉ + 1).",
    control(PLUS_ALL_PAIRS, run=with_all_pairs("knockout")),
    uses=("knockout.algorithm",),
)
def _cost(record: Record, run: Runner = RUNNERS["knockout"]) -> None:
    cases = [Case(n, uneven()) for n in (100, 1_000, 50_000)]
    stays_within(record, "Any input", run, cases, lambda c: listing.cost(c.n), below_all_pairs=True)
