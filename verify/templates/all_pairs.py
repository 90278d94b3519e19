"""``NAME.algorithm`` and ``NAME.cost`` for the methods whose queries depend on n alone."""

from collections.abc import Callable

from hyposel_ref.methods.table import METHODS
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.harness.definitions import all_pairs
from verify.harness.differential import Listing, follows
from verify.harness.query_counts import spent, with_all_pairs
from verify.harness.synthetic import close, far_apart, sparing, tied, uneven
from verify.harness.transcript import RUNNERS, Case, Runner

PAIRS = "n(n − 1)/2"
# How the statement of ``NAME.algorithm`` begins.
SAME_QUESTIONS = (
    "On synthetic semi-distances, the method asks the questions of the spec's listing, and returns"
)
# The queries and the distances of each method that has exact counts, from n.
EXACT_COUNTS: dict[str, Callable[[int], tuple[int, int]]] = {}


def _cases(name: str, largest: int, begun: int) -> list[Case]:
    """Return whole runs up to n = ``largest``, and the start of one at the method's limit."""
    small = [Case(n, rule(n)) for n in (2, 3, 4, 5, 7, 12, 20) for rule in (uneven, tied)]
    small += [Case(12, close()), Case(7, far_apart())]
    limit = Case(METHODS[name].max_candidates, uneven(), budget=begun)
    return [*small, Case(6, sparing(4, uneven())), Case(largest, uneven()), limit]


def follows_its_listing(
    name: str, listing: Listing, largest: int, returns: str, other: str, begun: int = 20_000
) -> None:
    """Register ``NAME.algorithm`` for a method that looks at every pair.

    Args:
        name: The method.
        listing: The plain implementation that it must agree with.
        largest: The largest n at which whole runs are compared.
        returns: What it returns, in words, for the claim's statement.
        other: Another method, which the control runs in its place.
        begun: How many questions are compared at the largest n that the method accepts.
    """

    @claim(
        f"{name}.algorithm",
        "tested",
        f"{SAME_QUESTIONS} {returns}.",
        control(f"the method runs {other}", run=RUNNERS[other]),
    )
    def _algorithm(record: Record, run: Runner = RUNNERS[name]) -> None:
        follows(record, "With and without ties", run, listing, _cases(name, largest, begun))


def costs_exactly(
    name: str, cost: str, counts: Callable[[int], tuple[int, int]], largest: int = 100
) -> None:
    """Register ``NAME.cost``. ``counts(n)`` is its queries and distances; ``cost`` says it in words."""
    EXACT_COUNTS[name] = counts

    @claim(
        f"{name}.cost",
        "tested",
        f"The method makes exactly {cost}.",
        control("every pair is queried once more", run=with_all_pairs(name)),
        uses=(f"{name}.algorithm",),
    )
    def _cost(record: Record, run: Runner = RUNNERS[name]) -> None:
        def is_exact(n: int) -> bool:
            runs = (spent(run, Case(n, rule()), record.rng()) for rule in (uneven, tied))
            return all(found == (*counts(n), True) for found in runs)

        sizes = [2, 3, 9, largest]
        for_each(record, f"With and without ties, for n in {sizes}", sizes, is_exact)


def queries_only(n: int) -> tuple[int, int]:
    return all_pairs(n), 0


def queries_and_distances(n: int) -> tuple[int, int]:
    return all_pairs(n), all_pairs(n)
