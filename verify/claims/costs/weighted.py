"""The rows that see densities: no queries, and work that is linear in n."""

from unittest.mock import patch

import numpy as np

from hyposel_ref.algorithms import improper
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.numeric import Rng
from hyposel_ref.problem import Problem
from verify.claim import claim, control
from verify.cost_bounds import all_pairs
from verify.densities import density_problem, setting_of, table_problem
from verify.evidence.exact import holds
from verify.evidence.record import Record
from verify.transcript import ROWS, Runner


def _twice(name: str) -> Runner:
    def run(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
        ROWS[name](problem, setting, rng)
        return ROWS[name](problem, setting, rng)

    return run


@claim(
    "weighted-medians.cost",
    "tested",
    "On sample-and-density candidates, the row makes no query and evaluates at most 3nT densities, "
    "also where that is below the number of pairs. The arithmetic on them is not counted.",
    control("the rounds are played twice", run=_twice("weighted-medians")),
    uses="weighted-medians.algorithm weighted-medians.median",
)
def _weighted_medians(record: Record, run: Runner = ROWS["weighted-medians"]) -> None:
    rng = record.rng()
    for n, rounds in ((3, 100), (101, 10)):
        problem, laws = density_problem(rng.dirichlet([1.0] * 4, n), np.full(4, rounds), rng)
        run(problem, setting_of(n, rounds), rng)
        count, most = sum(law.evaluations for law in laws), 3 * n * rounds
        holds(
            record,
            f"With n = {n} and T = {rounds}",
            0 < count <= most and not problem.oracle.queries,
            f"{count:,} densities against a bound of {most:,}, and {all_pairs(n):,} pairs",
        )


@claim(
    "improper.cost",
    "tested",
    "The row makes no query, and plays exactly T plain rounds, each on the n·d masses, also where "
    "n·d·T is below the number of pairs. Neither the work within a round nor compiled rounds are "
    "counted.",
    control("the rounds are played twice", run=_twice("improper")),
    uses="improper.algorithm",
)
def _improper(record: Record, run: Runner = ROWS["improper"]) -> None:
    rng, d = record.rng(), 4
    for n, rounds in ((3, 100), (301, 20)):
        problem = table_problem(rng.dirichlet([1.0] * d, n), np.full(d, rounds))
        with patch.object(
            improper, "normalised_quantile", wraps=improper.normalised_quantile
        ) as step:
            run(problem, setting_of(n, rounds), rng)
        sizes = [call.args[0].size for call in step.call_args_list]
        holds(
            record,
            f"With n = {n}, d = {d} and T = {rounds}",
            sizes == [n * d] * rounds and not problem.oracle.queries,
            f"{len(sizes)} rounds on {sum(sizes):,} masses in all, and {all_pairs(n):,} pairs",
        )
