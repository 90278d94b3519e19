"""Tests that the shipped ``mixture-lp`` runs the algorithm of the spec, at its cost."""

import numpy as np

from hyposel_ref.methods.table import METHODS
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.harness.differential import follows
from verify.harness.synthetic import sparing, uneven
from verify.harness.transcript import RUNNERS, Case, Runner, WatchedProblem
from verify.methods.mixture_lp import listing
from verify.templates.all_pairs import PAIRS, SAME_QUESTIONS, costs_exactly, queries_and_distances


@claim(
    "mixture-lp.algorithm",
    "tested",
    f"{SAME_QUESTIONS} the optimum of the linear program, min Ŵ, and a ratio that its weights meet.",
    control("the method runs mixture", run=RUNNERS["mixture"]),
)
def _algorithm(record: Record, run: Runner = RUNNERS["mixture-lp"]) -> None:
    # With ties the optimal weights need not be unique.
    cases = [Case(n, uneven(n)) for n in (2, 3, 4, 5, 7, 12, 33)]
    limit = Case(METHODS["mixture-lp"].max_candidates, uneven(), budget=20_000)
    up_to_distances = Case(1_050, uneven(), budget=1_050 * 1_049 // 2 + 10)
    others = [Case(6, sparing(4, uneven())), Case(260, uneven()), up_to_distances, limit]
    follows(record, "Against another form of the program", run, listing.mixture_lp, cases + others)

    def meets_its_ratio(case: Case) -> bool:
        found = run(WatchedProblem(case), case.setting(), record.rng())
        tails, heads = np.indices((case.n, case.n))
        w = case.rule(tails, heads) * (tails != heads)
        # The last digits are those of the sums here, far below the solver's tolerance.
        return bool(((w + w.T) @ found.weights <= found.ratio * w.max(axis=0) + 1e-15).all())

    for_each(record, "The ratio is not rounded down", cases, meets_its_ratio)


costs_exactly(
    "mixture-lp", f"{PAIRS} queries, and asks for every distance once", queries_and_distances, 40
)
