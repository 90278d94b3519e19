"""Tests of the shipped ``best-first`` and its cost.

The spec allows any search, so these check invariants, and there is no listing to compare with.
"""

from functools import partial
from itertools import product

import numpy as np

from hyposel_ref.algorithms.best_first import Search
from hyposel_ref.certificate import Certificate
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.problem import Problem
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.harness.definitions import all_pairs
from verify.harness.differential import ending
from verify.harness.query_counts import spent, stays_within
from verify.harness.synthetic import close, one_witness, tied, uneven
from verify.harness.transcript import RUNNERS, Case, Runner, WatchedProblem
from verify.methods.best_first.adversaries import ADVERSARIES


def _semi_distances(case: Case, tails: Indices, heads: Indices) -> Array:
    return np.asarray(case.rule(tails, heads) * (tails != heads))


@claim(
    "best-first.algorithm",
    "tested",
    "On synthetic semi-distances, the method returns the first candidate of smallest Ŵ, with that Ŵ and a "
    "valid certificate. It drops each candidate that a query exposes: it makes n − 1 queries "
    "if its first scan exposes all others, and at most 8n if one candidate is the strongest witness "
    "against all others.",
    control("the method runs min-loss-weight", run=RUNNERS["min-loss-weight"]),
)
def _algorithm(record: Record, run: Runner = RUNNERS["best-first"]) -> None:
    def finds(case: Case, best: int) -> bool:
        problem, everyone = WatchedProblem(case), np.arange(case.n)
        found = ending(partial(run, problem, case.setting(), record.rng()))
        if isinstance(found, str) or not isinstance(found.certificate, Certificate):
            return False
        least, proof = (
            _semi_distances(case, everyone, np.full(case.n, best)).max(),
            found.certificate,
        )
        return bool(
            found.index == proof.winner == best
            and found.least == proof.max_semi_distance == least
            and (found.ratio, found.weights, found.masses) == (None, None, None)
            and (_semi_distances(case, proof.witnesses, everyone) >= least).all()
            and problem.oracle.queries == problem.transcript.totals()[0]
        )

    def is_exact(n: int) -> bool:
        tails, heads = np.indices((n, n))
        cases = [Case(n, rule(n)) for rule in (uneven, tied, close)]
        return all(
            finds(c, int(_semi_distances(c, tails, heads).max(axis=0).argmin())) for c in cases
        )

    for_each(record, "Against all pairs, for n up to 520", [*range(2, 16), 140, 520], is_exact)
    for_each(
        record,
        "The first scan exposes all, for n up to 1,200,000",
        [2, 3, 5, 12, 100, 3_000, 1_200_000],
        lambda n: finds(Case(n, one_witness(0), n - 1), 0),
    )
    for_each(
        record,
        "One witness exposes all, for n up to 25,000",
        [20, 100, 3_000, 25_000],
        lambda n: finds(Case(n, one_witness(n // 2), 8 * n), n // 2),
    )


def _with_twice_the_probes(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    search = Search(problem.oracle)
    search.allowance = 2 * all_pairs(problem.n) // 5
    search.run()
    return Outcome(search.winner)


@claim(
    "best-first.cost",
    "tested",
    "The method makes at most 1.2·n(n − 1)/2 queries, also against an oracle that withholds each "
    "witness until all pairs are asked. Where one candidate is the strongest witness against all "
    "others, and shows that they are worse, it makes at most 8n.",
    control("probes get two fifths of all pairs", run=_with_twice_the_probes),
    uses=("best-first.algorithm",),
)
def _cost(record: Record, run: Runner = RUNNERS["best-first"]) -> None:
    def near_all_pairs(case: tuple[str, int]) -> bool:
        name, n = case
        queries, _, finished = spent(run, Case(n, ADVERSARIES[name](n)), record.rng())
        return finished and 5 * queries <= 6 * all_pairs(n)

    sizes = [*range(2, 25), 40, 100, 330]
    for_each(record, "Adversaries, for n up to 330", product(ADVERSARIES, sizes), near_all_pairs)
    sizes = [20, 40, 5_000]
    cases = [Case(n, one_witness(best, n)) for n in sizes for best in (1, n // 3, n - 1)]
    stays_within(record, "One witness", run, cases, lambda case: 8 * case.n, below_all_pairs=True)
