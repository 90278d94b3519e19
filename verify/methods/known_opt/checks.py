"""Tests that the shipped ``known-opt`` runs the algorithm of the spec, at its cost."""

from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.harness.differential import follows, scaled
from verify.harness.query_counts import with_all_pairs
from verify.harness.transcript import RUNNERS, Runner
from verify.methods.known_opt import listing
from verify.methods.known_opt.listing import halving_sets
from verify.templates.sampling import PLUS_ALL_PAIRS, SAME_QUERIES, bound_cases, with_a_true_bound


@claim(
    "known-opt.algorithm",
    "tested",
    f"{SAME_QUERIES}, at threshold R + e and with the spec's s_k, and answers or refuses as it does.",
    control("the threshold is R + 0.9·e", run=scaled("known-opt", error=0.9)),
    ("thm:knownOPT",),
)
def _algorithm(record: Record, run: Runner = RUNNERS["known-opt"]) -> None:
    follows(record, "True and false bounds", run, halving_sets, bound_cases())


@claim(
    "known-opt.cost",
    "tested",
    "The method makes at most n·⌈log₂ n⌉·(24ℓ + 2) + 2n·⌈12ℓ·log₂ n⌉ queries, with ℓ = ln(n²/δ). Where "
    "that is below all pairs, only graphs that need few stages are run, and they stay far below it.",
    control(PLUS_ALL_PAIRS, run=with_all_pairs("known-opt")),
    ("thm:knownOPT",),
    uses=("known-opt.algorithm", "known-opt.constant", "known-opt.stages"),
)
def _cost(record: Record, run: Runner = RUNNERS["known-opt"]) -> None:
    with_a_true_bound(record, run, 40_000, lambda c: listing.cost(c.n, c.delta))
