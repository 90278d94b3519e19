"""The rows whose number of queries depends on n alone."""

from collections.abc import Callable

from hyposel_ref.candidates.tables.table import DenseTable
from verify.claim import claim, control
from verify.cost_bounds import all_pairs, list_entries
from verify.counting import spent, with_all_pairs
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.rules import tied, uneven
from verify.transcript import ROWS, Case, Runner

PAIRS = "n(n − 1)/2"


def _register(
    name: str, cost: str, counts: Callable[[int], tuple[int, int]], largest: int = 100
) -> None:
    """Give a method ``NAME.cost``. ``counts`` gives its queries and its distances, from n."""

    @claim(
        f"{name}.cost",
        "tested",
        f"The row makes exactly {cost}.",
        control("every pair is queried once more", run=with_all_pairs(name)),
        uses=f"{name}.algorithm",
    )
    def _cost(record: Record, run: Runner = ROWS[name]) -> None:
        def is_exact(n: int) -> bool:
            runs = (spent(run, Case(n, rule()), record.rng()) for rule in (uneven, tied))
            return all(found == (*counts(n), True) for found in runs)

        sizes = [2, 3, 9, largest]
        for_each(record, f"With and without ties, for n in {sizes}", sizes, is_exact)


def _pairs(n: int) -> tuple[int, int]:
    return all_pairs(n), 0


def _pairs_and_distances(n: int) -> tuple[int, int]:
    return all_pairs(n), all_pairs(n)


_register("mixture", f"{PAIRS} queries", _pairs)
_register("scheffe-tournament", f"{PAIRS} queries", _pairs)
_register(
    "mixture-lp", f"{PAIRS} queries, and asks for every distance once", _pairs_and_distances, 40
)
_register(
    "min-loss-weight", f"{PAIRS} queries, and asks for every distance once", _pairs_and_distances
)
_register("min-distance", "n²(n − 1)/2 queries", lambda n: (n * all_pairs(n), 0), 20)
_register(
    "elimination",
    f"n − 1 queries, and asks for all {PAIRS} distances",
    lambda n: (n - 1, all_pairs(n)),
)


@claim(
    "preprocessed.cost",
    "tested",
    "The row makes exactly n − 1 queries, and asks for no distance. While the structure is built, a "
    "furthest-neighbour query reads at most L(1 + nΦ(−ct)) list entries on average. That is more "
    "than n at the sizes tested, so this shows no saving of time over all pairs.",
    control("the row runs elimination", run=ROWS["elimination"]),
    "cor:preprocessing",
    uses="preprocessed.algorithm preprocessed.furthest preprocessed.diameter",
)
def _preprocessed(record: Record, run: Runner = ROWS["preprocessed"]) -> None:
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
