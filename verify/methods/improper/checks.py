"""Tests that the shipped ``improper`` runs the algorithm of the spec, at its cost."""

from unittest.mock import patch

import numpy as np

from hyposel_ref.algorithms import improper
from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices, Rng
from verify.engine.claim import claim, control
from verify.evidence.exact import holds
from verify.evidence.record import Record
from verify.harness.definitions import all_pairs
from verify.harness.density_problems import RISK, setting_of, table_problem
from verify.harness.differential import scaled
from verify.harness.transcript import RUNNERS, Runner
from verify.methods.improper import listing
from verify.templates.weighted import compare_on_tables, floor_is_harmless, run_twice


@claim(
    "improper.algorithm",
    "tested",
    "On the same coins, the method returns the masses and the lower bound of the spec's listing, with "
    "its shuffle, T and η, in plain and compiled rounds.",
    control("the method takes twice its risk", run=scaled("improper", risk=2)),
)
def _algorithm(record: Record, run: Runner = RUNNERS["improper"]) -> None:
    def on_table(table: Array, samples: Indices, rng: Rng) -> Outcome:
        return listing.improper(table, samples, RISK)

    def if_equal(table: Array, samples: Indices, rng: Rng) -> Outcome:
        allowance = listing.improper_allowance(len(table), len(samples), RISK)
        return Outcome(masses=table[0], least=-allowance)

    compare_on_tables(record, run, on_table, if_equal)
    floor_is_harmless(record, run, "improper", "quantile_rounds")


@claim(
    "improper.cost",
    "tested",
    "The method makes no query, and plays exactly T plain rounds, each on the n·d masses, also where "
    "n·d·T is below the number of pairs. Neither the work within a round nor compiled rounds are "
    "counted.",
    control("the rounds are played twice", run=run_twice("improper")),
    uses=("improper.algorithm",),
)
def _cost(record: Record, run: Runner = RUNNERS["improper"]) -> None:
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
