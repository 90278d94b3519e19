"""Tests of ``weighted-quantiles`` against its listing, and of its output against its density."""

from typing import Any
from unittest.mock import patch

import numpy as np
from scipy import stats

import hyposel_ref
from hyposel_ref.algorithms import weighted_quantiles
from hyposel_ref.methods import quantile_law
from hyposel_ref.methods.interface import Outcome
from hyposel_ref.methods.quantiles import quantile_masses
from hyposel_ref.numeric import Array, Indices, Rng
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.harness.density_problems import (
    RISK,
    CountingLaw,
    density_problem,
    draw_from,
    setting_of,
)
from verify.harness.differential import scaled
from verify.harness.listed_steps import shuffled
from verify.harness.transcript import RUNNERS, Runner
from verify.methods.weighted_quantiles import listing
from verify.templates.weighted import compare_on_tables, draws_follow_the_density, random_game

NAME = "weighted-quantiles"
FACTOR = setting_of(2, 1).factor


@claim(
    "weighted-quantiles.algorithm",
    "tested",
    "On the same coins, the method returns the masses and the lower bound of the spec's listing, with "
    "its shuffle, T, η and κ: in plain and compiled rounds, and on sample-and-density candidates.",
    control("the method takes a factor that is 2% larger", run=scaled(NAME, factor=1.02)),
)
def _algorithm(record: Record, run: Runner = RUNNERS[NAME]) -> None:
    def on_table(table: Array, samples: Indices, rng: Rng) -> Outcome:
        def draw(i: int) -> int:
            return int(draw_from(table[i], rng.random()))

        return listing.weighted_quantiles(table, samples, draw, RISK, FACTOR, rng)

    def if_equal(table: Array, samples: Indices, rng: Rng) -> Outcome:
        rng.random(2 * len(samples))
        drift = listing.quantile_drift(len(table), len(samples), RISK, FACTOR)
        return Outcome(masses=table[0], least=-drift)

    def agrees_on_laws(size: tuple[int, int]) -> bool:
        game, rng, listed_coins = (
            random_game(size[0], 4, size[1], record.rng()),
            record.rng(),
            record.rng(),
        )
        problem = density_problem(game.table, game.counts, record.rng())[0]
        laws = [CountingLaw(masses, seed) for seed, masses in enumerate(game.table)]
        samples = shuffled(problem.sample, game.rounds, listed_coins)
        expected = listing.weighted_quantiles(
            game.table, samples, lambda i: laws[i].rvs(1)[0], RISK, FACTOR, listed_coins
        )
        found = run(problem, setting_of(problem.n, game.rounds), rng)
        masses = found.law.pmf(np.arange(4))
        assert expected.masses is not None
        return found.least == 0 and bool(
            np.allclose(masses / masses.sum(), expected.masses, 0, 1e-9)
        )

    compare_on_tables(record, run, on_table, if_equal)
    with patch.object(quantile_law, "NORMALISER_DRAWS", 64):
        for_each(record, "Draws and densities", [(3, 520), (33, 10)], agrees_on_laws)


@claim(
    "weighted-quantiles.kernel",
    "tested",
    "The compiled rounds give the distribution of the plain ones.",
    control("the kernel sees the samples in reverse", direction=-1),
)
def _kernel(record: Record, direction: int = 1) -> None:
    rng = record.rng()

    def agree(case: tuple[int, float]) -> bool:
        table, outcomes = rng.dirichlet(np.ones(6), case[0]), rng.integers(7, size=200)
        table[-1] = table[0]
        numbers = weighted_quantiles.constants(case[0], 200, 0.05, case[1])
        tuned = quantile_masses(table, outcomes[::direction].copy(), numbers, record.rng(), True)
        return bool(
            np.allclose(quantile_masses(table, outcomes, numbers, record.rng()), tuned, 0, 1e-9)
        )

    cases = [(2, 3), (5, 2.1), (13, 2.5), (40, 2.9)]
    for_each(record, "Tables with equal rows, and samples outside them", cases, agree)


@claim(
    "weighted-quantiles.law",
    "tested",
    "The draws of the output follow its density, which sums to 1: on SciPy's laws, on atoms beside "
    "densities, and where ū is 0. Playing the rounds again gives what keeping them does.",
    control("a try is kept with the chance u/m", envelope=lambda level: 0.5),
)
def _law(record: Record, envelope: Any = weighted_quantiles.envelope) -> None:
    rng, edges = record.rng(), np.array([-12, -1, 0, 0.5, 1, 2, 3, 12])
    middles = np.arange(-12 + 1 / 128, 12, 1 / 64)

    def output(candidates: list[Any], samples: Array) -> Any:
        return hyposel_ref.select(candidates, samples, method=NAME, rng=record.rng()).distribution

    def binned(law: Any) -> Array:
        return np.histogram(middles, edges, weights=law.pdf(middles) / 64)[0]

    with (
        patch.object(weighted_quantiles, "envelope", envelope),
        patch.object(quantile_law, "NORMALISER_DRAWS", 2**15),
    ):
        bells, samples = [stats.norm(), stats.norm(1, 2), stats.laplace(0.5)], rng.normal(1, 1, 600)
        law = output(bells, samples)
        draws_follow_the_density(
            record, "Densities", np.histogram(law.rvs(30_000, rng), edges)[0], binned(law), law
        )
        with patch.object(law, "_batch", 500):
            in_batches = binned(law)
        holds(record, "Densities in batches", np.allclose(in_batches, binned(law), 1e-12, 0))
        firsts = {float(law.rvs(random_state=seed)) for seed in range(5)}
        holds(record, "The first draw is as fresh as the others", len(firsts) == 5)
        with patch.object(quantile_law, "NORMALISER_DRAWS", 2**8):
            copies = [quantile_law.QuantileLaw(law._history, seed) for seed in range(200)]
            ratio = np.std([each.normaliser for each in copies]) / copies[0].normaliser_error
        holds(record, "The standard error is the normaliser's spread", 0.6 < ratio < 1.6)
        with patch.dict(vars(quantile_law), KEPT_WEIGHTS=0, BLOCK_ENTRIES=500):
            again = output(bells, samples)
            same = np.array_equal(again.rvs(50, 1), law.rvs(50, 1))
            holds(
                record, "Played again", same and np.allclose(binned(again), binned(law), 1e-12, 0)
            )

        with patch.object(quantile_law, "BLOCK_ENTRIES", 100):
            overlapping = [stats.uniform(0, 2), stats.uniform(1, 2)]
            history = output(overlapping, rng.uniform(0, 3, 1500))._history
        highest = [played.levels.max() for played in history]
        is_covered = history.highest_level == max(highest) > max(highest[0], highest[-1])
        holds(record, "The envelope is that of the highest level, in mid-run", is_covered)

        inflated = [
            hyposel_ref.Mixture([stats.bernoulli(p), stats.norm(p)], [0.5, 0.5])
            for p in (0.2, 0.5, 0.9)
        ]
        law = output(inflated, inflated[0].rvs(300, rng))
        draws = law.rvs(30_000, rng)
        is_atom = np.isin(draws, [0, 1])
        counts = [
            *np.histogram(draws[~is_atom], edges)[0],
            *np.bincount(draws[is_atom].astype(int)),
        ]
        draws_follow_the_density(
            record, "Atoms too", np.array(counts), np.append(binned(law), law.pmf([0, 1])), law
        )

        plane = [stats.multivariate_normal([x, 0]) for x in (0, 1)]
        law = output(plane, rng.normal(size=(50, 2)))
        points = law.rvs((4, 3), rng)
        each = law.pdf(points.reshape(12, 2)).reshape(4, 3)
        holds(record, "Arrays of points in the plane", np.array_equal(law.pdf(points), each))

        law = output([stats.randint(k, k + 1) for k in range(8)], rng.integers(8, size=300))
        draws_follow_the_density(
            record, "Disjoint candidates", np.bincount(law.rvs(200, rng)), law.pmf(range(8)), law
        )


def _thrice(problem: Any, setting: Any, rng: Rng) -> Outcome:
    return [RUNNERS[NAME](problem, setting, rng) for _ in range(3)][-1]


@claim(
    "weighted-quantiles.cost",
    "tested",
    "On sample-and-density candidates, the method makes no query and its rounds evaluate at most "
    "5nT densities, on 4 outcomes as on 40,000. The arithmetic on them is not counted.",
    control("the rounds are played three times", run=_thrice),
    uses=("weighted-quantiles.algorithm", "weighted-medians.median"),
)
def _cost(record: Record, run: Runner = RUNNERS[NAME]) -> None:
    rng = record.rng()
    for n, d, rounds in ((3, 4, 100), (3, 40_000, 100), (101, 4, 10)):
        counts = rng.multinomial(rounds, np.full(d, 1 / d))
        problem, laws = density_problem(rng.dirichlet([1.0] * d, n), counts, rng)
        run(problem, setting_of(n, rounds), rng)
        count, most = sum(law.evaluations for law in laws), 5 * n * rounds
        text, detail = (
            f"With n = {n}, d = {d:,} and T = {rounds}",
            f"{count:,} of {most:,} densities",
        )
        holds(record, text, 0 < count <= most and not problem.oracle.queries, detail)
