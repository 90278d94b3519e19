"""Tests that the shipped ``threshold`` runs the algorithm of the spec, at its cost."""

from hyposel_ref.methods.table import METHODS
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.harness.differential import follows, scaled
from verify.harness.query_counts import stays_within, with_all_pairs
from verify.harness.synthetic import Stuck, Unlucky, bands, classes, skewed, sparing, tied, uneven
from verify.harness.transcript import RUNNERS, Case, Rule, Runner
from verify.methods.threshold import listing
from verify.methods.threshold.listing import threshold
from verify.templates.sampling import PLUS_ALL_PAIRS, SAME_QUERIES


@claim(
    "threshold.algorithm",
    "tested",
    f"{SAME_QUERIES} and returns its answer: it searches to resolution e, and each call and estimate has the "
    "spec's level and share of the risk.",
    control("the method takes twice its risk", run=scaled("threshold", risk=2)),
    ("thm:fast", "alg:empty_set"),
)
def _algorithm(record: Record, run: Runner = RUNNERS["threshold"]) -> None:
    def check(text: str, *cases: Case) -> None:
        follows(record, text, run, threshold, cases)

    check(
        "The binary search",
        *(Case(n, rule(n)) for n in (2, 3, 12, 150) for rule in (uneven, tied)),
        Case(2, uneven(), error=0),
        *(Case(4, uneven(), error=error) for error in (1e-3, 0.124, 0.125, 0.126, 0.6, 1.5)),
        Case(4, lambda i, j: 1.0 * (i != j)),
        Case(9, sparing(4, uneven())),
    )
    # With e ≥ 1 there is one call, and its β is the whole risk.
    check(
        "Average degrees around β, and the level sets",
        *(Case(300, skewed(d / 100, 1, 0, d), 40_000, risk=0.2, error=1) for d in range(16, 25)),
        Case(300, skewed(0.05, 0, 0), 150_000, risk=0.04, error=1),
        Case(3_000, skewed(0.13, 0, 0), 300_000, risk=0.1, error=1),
        Case(3_000, uneven(), 300_000, risk=0.45, error=0.2),
        # These coins hit the only edge in step 2 and never again, so every level fails.
        Case(300, _lone_hub(0), risk=0.9, error=1, coins=Stuck),
    )
    check(
        "Find-prompting, with degrees around τ/2 and 2τ, and neighbourhoods around the limit",
        *(Case(800, skewed(d / 10**4, 2, 0, d), 80_000, risk=0.9, error=1) for d in (8, 20, 40)),
        *(Case(800, bands(800, width), 80_000, risk=0.9, error=1) for width in (4, 5)),
        *(
            Case(300, _heavy_heads(300, size), 12_000, risk=0.02, error=1, coins=Unlucky)
            for size in (120, 121)
        ),
        *(Case(800, _lone_hub(size), risk=0.9, error=1, coins=Unlucky) for size in (21, 22)),
        # Step 4 stops at the first of these that has many edges.
        Case(800, _lone_hub(40, copies=3), risk=0.9, error=1, coins=Unlucky),
    )
    limit = METHODS["threshold"].max_candidates
    check(
        "Sizes at which every estimate samples",
        Case(limit, classes(2, limit, -1), risk=0.3, error=1),
        Case(limit, classes(2, 2, -1), 10**6, risk=0.9, error=1),
        Case(40_000, _lone_hub(100), risk=0.9, error=1, coins=Unlucky),
    )


def _heavy_heads(n: int, size: int) -> Rule:
    """One vertex in 30 has exactly so many in-neighbours, and the others have none."""
    return lambda i, j: 0.75 * ((j % 30 == 29) & ((i - j) % n <= size))


def _lone_hub(size: int, copies: int = 1) -> Rule:
    """Vertex 1 has an edge to so many of the first vertices. Unlucky coins meet it in step 4 only."""
    return lambda i, j: 0.75 * ((i >= 1) & (i <= copies) & (j <= size))


@claim(
    "threshold.cost",
    "tested",
    "On graphs where no call takes over three rounds, and a round that is sparse meets at most one "
    "in-neighbour a survivor, the method keeps to the spec's bound for such rounds, which is below all "
    "pairs. The bound on the mean for every graph is above all pairs at each n that the method "
    "accepts; runs keep to it, but that tests neither the number of rounds nor the growth Õ(n/δ).",
    control(PLUS_ALL_PAIRS, run=with_all_pairs("threshold")),
    ("thm:fast", "thm:semidist-thresh"),
    uses=(
        "threshold.algorithm",
        "threshold.degree-estimates",
        "threshold.large-degree",
        "threshold.find-prompting",
    ),
)
def _cost(record: Record, run: Runner = RUNNERS["threshold"]) -> None:
    def three_rounds_a_call(case: Case) -> float:
        return 2 * 3 * listing.cost_of_a_round(case.n, case.risk / 2, 1)

    # With e = 1/2 there are two calls. A round removes one of two classes; then only 7 is left.
    n = 15_000
    dense, sparse = (Case(n, classes(2, hubs, 7), risk=0.45, error=0.5) for hubs in (n, 2))
    text = "Dense rounds, and sparse rounds"
    stays_within(record, text, run, [dense, sparse], three_rounds_a_call, below_all_pairs=True)
    stays_within(
        record,
        "Any graph",
        run,
        [Case(100, uneven(), error=1 / 8)],
        lambda case: listing.cost(case.n, case.risk, case.error),
        below_all_pairs=False,
    )
