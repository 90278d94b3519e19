"""The default row. The spec allows any search, so this holds it to invariants, not to a listing."""

from functools import partial

import numpy as np

from hyposel_ref.certificate import Certificate
from hyposel_ref.numeric import Array, Indices
from verify.claim import claim, control
from verify.comparison import ending
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.rules import close, one_witness, tied, uneven
from verify.transcript import ROWS, Case, Runner, WatchedProblem


def _shown(case: Case, tails: Indices, heads: Indices) -> Array:
    return np.asarray(case.rule(tails, heads) * (tails != heads))


@claim(
    "best-first.algorithm",
    "tested",
    "On made-up semi-distances, the row returns the first candidate of smallest Ŵ, with that Ŵ and a "
    "valid certificate. It drops whom a query has exposed: it makes n − 1 queries if its first scan "
    "exposes all others, and at most 8n if one candidate is the strongest witness against all others.",
    control("the row runs min-loss-weight", run=ROWS["min-loss-weight"]),
)
def _best_first(record: Record, run: Runner = ROWS["best-first"]) -> None:
    def finds(case: Case, best: int) -> bool:
        problem, everyone = WatchedProblem(case), np.arange(case.n)
        found = ending(partial(run, problem, case.setting(), record.rng()))
        if isinstance(found, str) or not isinstance(found.certificate, Certificate):
            return False
        least, proof = _shown(case, everyone, np.full(case.n, best)).max(), found.certificate
        return bool(
            found.index == proof.winner == best
            and found.least == proof.max_semi_distance == least
            and (found.ratio, found.weights, found.masses) == (None, None, None)
            and (_shown(case, proof.witnesses, everyone) >= least).all()
            and problem.oracle.queries == problem.transcript.totals()[0]
        )

    def is_exact(n: int) -> bool:
        tails, heads = np.indices((n, n))
        cases = [Case(n, rule(n)) for rule in (uneven, tied, close)]
        return all(finds(c, int(_shown(c, tails, heads).max(axis=0).argmin())) for c in cases)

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
