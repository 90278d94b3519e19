"""Tests that the shipped ``ladder`` runs the algorithm of the spec, at its cost."""

from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.harness.differential import follows, scaled
from verify.harness.query_counts import with_all_pairs
from verify.harness.transcript import RUNNERS, Runner
from verify.methods.ladder import listing
from verify.methods.ladder.listing import ladder
from verify.templates.sampling import PLUS_ALL_PAIRS, SAME_QUERIES, bound_cases, with_a_true_bound


@claim(
    "ladder.algorithm",
    "tested",
    f"{SAME_QUERIES}, at threshold R + e and for a random one of ⌈n/ζ⌉ steps, and answers or refuses as it "
    "does.",
    control("the method takes twice its risk", run=scaled("ladder", risk=2)),
)
def _algorithm(record: Record, run: Runner = RUNNERS["ladder"]) -> None:
    follows(record, "True and false bounds", run, ladder, bound_cases())


@claim(
    "ladder.cost",
    "tested",
    "The method makes at most 2⌈n/ζ⌉ + 2n·⌈12·log₂ n·ln(n²/δ)⌉ queries. Where that is below all pairs, "
    "only graphs on which the check of the bound ends early are run, and they stay far below it.",
    control(PLUS_ALL_PAIRS, run=with_all_pairs("ladder")),
    uses=("ladder.algorithm",),
)
def _cost(record: Record, run: Runner = RUNNERS["ladder"]) -> None:
    with_a_true_bound(record, run, 16_000, lambda c: listing.cost(c.n, c.delta, c.risk))
