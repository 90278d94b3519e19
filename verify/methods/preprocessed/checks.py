"""Tests that the shipped ``preprocessed`` runs the algorithm of the spec, at its cost."""

from collections.abc import Iterator

from hyposel_ref.candidates.tables.table import DenseTable
from hyposel_ref.numeric import Rng
from verify.engine.claim import claim, control
from verify.evidence.exact import holds
from verify.evidence.record import Record
from verify.harness.differential import follows
from verify.harness.query_counts import spent
from verify.harness.synthetic import uneven
from verify.harness.transcript import RUNNERS, Case, Runner
from verify.methods.preprocessed.listing import list_entries, preprocessed


def _cases(rng: Rng) -> Iterator[Case]:
    # A large α keeps the embedding small, and lets the answers differ from the exact ones.
    for n, alpha in ((2, 0.41), (5, 0.41), (8, 1 / 3), (25, 0.8), (60, 0.99), (1_050, 0.9999)):
        table = DenseTable(rng.dirichlet([1.0] * 5, n))
        table.alpha = alpha
        if n == 5:
            # A structure that was built for a larger risk must not be used again.
            table.structure(0.14, rng)
        yield Case(n, uneven(n), 100, alpha=alpha, table=table)


@claim(
    "preprocessed.algorithm",
    "tested",
    "On random tables and the same coins, the method asks for no distance, and queries the pairs of the "
    "spec's listing: with its three accuracies from α, and half of the risk for each random part.",
    control("the method runs elimination", run=RUNNERS["elimination"]),
    ("cor:preprocessing",),
)
def _algorithm(record: Record, run: Runner = RUNNERS["preprocessed"]) -> None:
    follows(record, "With α from 1/3 to 0.9999", run, preprocessed, _cases(record.rng()))


@claim(
    "preprocessed.cost",
    "tested",
    "The method makes exactly n − 1 queries, and asks for no distance. While the structure is built, a "
    "furthest-neighbour query reads at most L(1 + nΦ(−ct)) list entries on average. That is more "
    "than n at the sizes tested, so this shows no saving of time over all pairs.",
    control("the method runs elimination", run=RUNNERS["elimination"]),
    ("cor:preprocessing",),
    uses=("preprocessed.algorithm", "preprocessed.furthest", "preprocessed.diameter"),
)
def _cost(record: Record, run: Runner = RUNNERS["preprocessed"]) -> None:
    rng = record.rng()
    for n, alpha in ((12, 1 / 3), (60, 0.99)):
        table = DenseTable(rng.dirichlet([1.0] * 5, n))
        table.alpha = alpha
        case, where = Case(n, uneven(), alpha=alpha, table=table), f"n = {n} and α = {alpha:.2f}"
        holds(record, f"n − 1 queries, for {where}", spent(run, case, rng) == (n - 1, 0, True))
        # The table keeps the structure that the run built.
        read = table.structure(case.risk, rng).neighbours.entries_read / n
        most = list_entries(n, alpha, case.risk)
        detail = f"{read:,.0f} against {most:,.0f}"
        holds(record, f"Entries a query, for {where}", 0 < read <= most and n < most, detail)
