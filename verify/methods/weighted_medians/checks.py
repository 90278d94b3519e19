"""Tests that the shipped ``weighted-medians`` runs the algorithm of the spec, at its cost."""

import numpy as np

from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Indices, Rng
from verify.engine.claim import claim, control
from verify.evidence.exact import holds
from verify.evidence.record import Record
from verify.harness.definitions import all_pairs
from verify.harness.density_problems import (
    RISK,
    CountingLaw,
    density_problem,
    draw_from,
    setting_of,
)
from verify.harness.differential import scaled
from verify.harness.transcript import RUNNERS, Runner
from verify.methods.weighted_medians import listing
from verify.templates.weighted import (
    compare_on_tables,
    compare_rounds,
    floor_is_harmless,
    random_game,
    run_twice,
)


@claim(
    "weighted-medians.algorithm",
    "tested",
    "On the same coins, the method returns the candidate and the lower bound of the spec's listing, "
    "with its shuffle, T and η: in plain and compiled rounds, and on sample-and-density candidates.",
    control("the method takes twice its risk", run=scaled("weighted-medians", risk=2)),
)
def _algorithm(record: Record, run: Runner = RUNNERS["weighted-medians"]) -> None:
    def on_table(table: Array, samples: Indices, rng: Rng) -> Outcome:
        return listing.weighted_medians(
            table, samples, lambda i: draw_from(table[i], rng.random()), RISK, rng
        )

    def if_equal(table: Array, samples: Indices, rng: Rng) -> Outcome:
        rng.random(2 * len(samples))
        return Outcome(0, least=-listing.median_allowance(len(table), len(samples), RISK))

    def on_laws(table: Array, samples: Indices, rng: Rng) -> Outcome:
        laws = [CountingLaw(masses, seed) for seed, masses in enumerate(table)]
        return listing.weighted_medians(table, samples, lambda i: laws[i].rvs(1)[0], RISK, rng)

    compare_on_tables(record, run, on_table, if_equal)
    rng = record.rng()
    for n, rounds in ((3, 520), (33, 10)):
        game = random_game(n, 4, rounds, rng)._replace(text="Draws and densities")
        compare_rounds(record, run, on_laws, game, density_problem(game.table, game.counts, rng)[0])
    floor_is_harmless(record, run, "weighted-medians", "median_rounds")


@claim(
    "weighted-medians.cost",
    "tested",
    "On sample-and-density candidates, the method makes no query. It evaluates the 2nT densities "
    "that its rounds use, and at most nT more at draws made ahead, also where that is below the "
    "number of pairs. The arithmetic on them is not counted.",
    control("the rounds are played twice", run=run_twice("weighted-medians")),
    uses=("weighted-medians.algorithm", "weighted-medians.median"),
)
def _cost(record: Record, run: Runner = RUNNERS["weighted-medians"]) -> None:
    rng = record.rng()
    for n, rounds in ((3, 100), (101, 10)):
        problem, laws = density_problem(rng.dirichlet([1.0] * 4, n), np.full(4, rounds), rng)
        run(problem, setting_of(n, rounds), rng)
        count, most = sum(law.evaluations for law in laws), 3 * n * rounds
        holds(
            record,
            f"With n = {n} and T = {rounds}",
            2 * n * rounds <= count <= most and not problem.oracle.queries,
            f"{count:,} densities against a bound of {most:,}, and {all_pairs(n):,} pairs",
        )
