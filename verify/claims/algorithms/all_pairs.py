"""The rows that look at every pair, and the knockout."""

import numpy as np

from hyposel_ref.methods.table import METHODS
from verify.claim import claim, control
from verify.comparison import Listing, follows
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.listings import all_pairs
from verify.rules import close, far_apart, sparing, tied, uneven
from verify.transcript import ROWS, Case, Runner, WatchedProblem

SAME = "On made-up semi-distances, the row asks the questions of the spec's listing, and returns"


def _cases(name: str, largest: int, begun: int) -> list[Case]:
    """Return whole runs up to n = ``largest``, and the start of one at the row's limit."""
    small = [Case(n, rule(n)) for n in (2, 3, 4, 5, 7, 12, 20) for rule in (uneven, tied)]
    small += [Case(12, close()), Case(7, far_apart())]
    limit = Case(METHODS[name].max_candidates, uneven(), budget=begun)
    return [*small, Case(6, sparing(4, uneven())), Case(largest, uneven()), limit]


def _register(
    name: str, listing: Listing, largest: int, returns: str, other: str, begun: int = 20_000
) -> None:
    """Give a method that looks at every pair ``NAME.algorithm``. Its control runs ``other``."""

    @claim(
        f"{name}.algorithm",
        "tested",
        f"{SAME} {returns}.",
        control(f"the row runs {other}", run=ROWS[other]),
    )
    def _algorithm(record: Record, run: Runner = ROWS[name]) -> None:
        follows(record, "With and without ties", run, listing, _cases(name, largest, begun))


_register("mixture", all_pairs.mixture, 1_050, "the rounded weights and min Ŵ", "mixture-lp")
_register(
    "min-distance",
    all_pairs.min_distance,
    33,
    "the candidate whose largest error on any set is smallest, and that error",
    "best-first",
    begun=200,
)
_register(
    "min-loss-weight",
    all_pairs.min_loss_weight,
    260,
    "a candidate of smallest loss-weight",
    "scheffe-tournament",
)
_register(
    "scheffe-tournament",
    all_pairs.scheffe_tournament,
    260,
    "a candidate with most wins",
    "min-loss-weight",
)
_register(
    "elimination",
    all_pairs.elimination,
    260,
    "the last one left when the loser of the longest remaining pair goes each time",
    "min-loss-weight",
)


@claim(
    "mixture-lp.algorithm",
    "tested",
    f"{SAME} the optimum of the linear program, min Ŵ, and a ratio that its weights meet.",
    control("the row runs mixture", run=ROWS["mixture"]),
)
def _mixture_lp(record: Record, run: Runner = ROWS["mixture-lp"]) -> None:
    # With ties the optimal weights need not be unique.
    cases = [Case(n, uneven(n)) for n in (2, 3, 4, 5, 7, 12, 33)]
    limit = Case(METHODS["mixture-lp"].max_candidates, uneven(), budget=20_000)
    up_to_distances = Case(1_050, uneven(), budget=1_050 * 1_049 // 2 + 10)
    others = [Case(6, sparing(4, uneven())), Case(260, uneven()), up_to_distances, limit]
    follows(
        record, "Against another form of the program", run, all_pairs.mixture_lp, cases + others
    )

    def meets_its_ratio(case: Case) -> bool:
        found = run(WatchedProblem(case), case.setting(), record.rng())
        tails, heads = np.indices((case.n, case.n))
        w = case.rule(tails, heads) * (tails != heads)
        # The last digits are those of the sums here, far below the solver's tolerance.
        return bool(((w + w.T) @ found.weights <= found.ratio * w.max(axis=0) + 1e-15).all())

    for_each(record, "The ratio is not rounded down", cases, meets_its_ratio)


@claim(
    "knockout.algorithm",
    "tested",
    "On the same coins, the row plays the matches of the spec's listing, each on as many samples, "
    "and returns its winner.",
    control("the row runs scheffe-tournament", run=ROWS["scheffe-tournament"]),
)
def _knockout(record: Record, run: Runner = ROWS["knockout"]) -> None:
    small = [Case(n, rule(n)) for n in (2, 3, 5, 8, 9, 27, 33, 100) for rule in (uneven, tied)]
    large = [Case(3_000, uneven()), Case(25_000, uneven()), Case(250_000, uneven(), 20_000)]
    follows(record, "With and without ties", run, all_pairs.knockout, small + large)
