"""Tests that the shipped ``quantile`` runs the algorithm of the spec, at its cost."""

from dataclasses import replace

from hyposel_ref.methods.table import METHODS
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.harness.differential import follows, scaled
from verify.harness.query_counts import stays_within, with_all_pairs
from verify.harness.synthetic import classes, tied, uneven
from verify.harness.transcript import RUNNERS, Case, Runner
from verify.methods.quantile import listing
from verify.methods.quantile.listing import quantile
from verify.templates.sampling import PLUS_ALL_PAIRS, SAME_QUERIES


@claim(
    "quantile.algorithm",
    "tested",
    f"{SAME_QUERIES}, with η a quarter of its risk and the spec's m, and returns the same survivor.",
    control("the method takes twice its risk", run=scaled("quantile", risk=2)),
    ("thm:fastselect", "algo:fastselect"),
)
def _algorithm(record: Record, run: Runner = RUNNERS["quantile"]) -> None:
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


@claim(
    "quantile.cost",
    "tested",
    "A run in which one round samples makes at most n(2m + 1) queries, which is below all pairs at "
    "η = 0.24. The bound for ⌈ln(n/m)/η⌉ such rounds is above all pairs at each n that the method "
    "accepts; runs keep to it, but that does not test the growth Õ(n/δ²).",
    control(PLUS_ALL_PAIRS, run=with_all_pairs("quantile")),
    ("thm:fastselect",),
    uses=("quantile.algorithm", "quantile.rounds"),
)
def _cost(record: Record, run: Runner = RUNNERS["quantile"]) -> None:
    stays_within(
        record,
        "The first round removes four in five",
        run,
        [Case(900, lambda i, j: 0.75 * ((i == 0) & (j % 5 > 0)), risk=0.96)],
        lambda case: listing.cost_of_rounds(1, case.n, case.risk),
        below_all_pairs=True,
    )
    stays_within(
        record,
        "Any semi-distances",
        run,
        [Case(40, uneven()), Case(350, uneven(), risk=0.96)],
        lambda case: listing.cost(case.n, case.risk),
        below_all_pairs=False,
    )
