"""The row that eliminates on an approximate diameter."""

from collections.abc import Iterator

from hyposel_ref.candidates.tables.table import DenseTable
from hyposel_ref.numeric import Rng
from verify.claim import claim, control
from verify.comparison import follows
from verify.evidence.record import Record
from verify.listings.preprocessed import preprocessed
from verify.rules import uneven
from verify.transcript import ROWS, Case, Runner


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
    "On random tables and the same coins, the row asks for no distance, and queries the pairs of the "
    "spec's listing: with its three accuracies from α, and half of the risk for each random part.",
    control("the row runs elimination", run=ROWS["elimination"]),
    "cor:preprocessing",
)
def _preprocessed(record: Record, run: Runner = ROWS["preprocessed"]) -> None:
    follows(record, "With α from 1/3 to 0.9999", run, preprocessed, _cases(record.rng()))
