"""Tests of ``factor-two`` against its listing, and of its output against its density."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy import stats

import hyposel_ref
from hyposel_ref.algorithms import factor_two as method
from hyposel_ref.algorithms.factor_two import IDLE, KEPT, READ
from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.methods import factor_two as runner
from hyposel_ref.methods import quantile_law, stretches, weighted
from hyposel_ref.methods.factor_two import table_masses
from hyposel_ref.methods.interface import Outcome
from hyposel_ref.numeric import Array, Rng
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.harness.definitions import normalised
from verify.harness.density_problems import (
    RISK,
    CountingLaw,
    density_problem,
    draw_from,
    setting_of,
    table_problem,
)
from verify.harness.differential import require_same_coins, require_same_outcome, scaled
from verify.harness.listed_steps import quantile_tests, shuffled
from verify.harness.transcript import RUNNERS, Runner
from verify.methods.factor_two import listing
from verify.methods.weighted_quantiles.listing import quantiles
from verify.templates.weighted import (
    AS_SHIPPED,
    COMPILED,
    Game,
    beats_the_hard_instance,
    draws_follow_the_density,
    random_game,
)

NAME = "factor-two"
HAIR = Fraction(1, 10**9)
# Each row lacks one outcome, which drives the level up.
HOLES = (1 - np.eye(5)) / 4


def _late_heads(pairs: Array, at_sample: Array, draw: Any, coin: Any, numbers: Any) -> Any:
    return method.play_round(pairs, at_sample, draw, lambda: coin() + 2 * HAIR, numbers)


@claim(
    "factor-two.round",
    "exhaustive",
    "For three candidates with densities from 0 to 2, and three sets of weights, the shipped round "
    "turns at the spec's two chances, and moves the weights by tests in [0, 1] that average τ. "
    "Weight 1 − τ lies on or above u, and the weights keep their sum.",
    control("each coin is a little larger", play_round=_late_heads),
)
def _round(record: Record, play_round: Any = method.play_round) -> None:
    step = Fraction(1, 5)

    def is_sound(case: tuple[tuple[int, ...], tuple[int, ...], Fraction]) -> bool:
        x, c = np.array(list(map(Fraction, case[0]))), case[2]
        h, pairs = np.column_stack([x, x[::-1] + 1]), np.array(normalised(case[1])).reshape(2, 3)
        w, tau = pairs.sum(axis=0), c * pairs[1].sum()
        u = quantiles(h, w, tau)
        f, p = quantile_tests(h, w, u, tau), (1 - tau) / (2 - tau)
        keep = (1 - tau) * u[1] / (w @ h[:, 1])

        def ends_in(sign: int, point: int, *coins: Fraction) -> bool:
            numbers, coin = method.Constants(c, step, 0, 1), partial(next, iter(coins), 0)
            found, after = play_round(pairs, h[:, 0], lambda _: h[:, 1], coin, numbers)
            wanted = pairs * (1 + sign * step * np.array([f[:, point], f[:, point] - c]))
            return bool(found == sign and (after == wanted).all() and wanted.sum() == 1)

        return bool(
            ((f >= 0) & (f <= 1) & (f * (u - h) == np.maximum(u - h, 0))).all()
            and (w @ (h >= u) >= 1 - tau).all()
            and ends_in(READ, 0, p - HAIR)
            and ends_in(KEPT, 1, p, keep - HAIR)
            and ends_in(IDLE, 1, p, keep)
        )

    weights = [(1,) * 6, (1, 2, 4, 9, 1, 3), (1, 1, 1, 50, 9, 30)]
    shares = [Fraction(1, 2), Fraction(19, 20)]
    cases = product(product(range(3), repeat=3), weights, shares)
    for_each(record, "In fractions", cases, is_sound)


def _games(rng: Rng) -> Iterator[Game]:
    """The first two have too few samples, by y and by q. The third has just enough."""
    for n, d, samples in ((3, 4, 6), (5, 4, 11), (3, 4, 11), (5, 3, 400), (1_101, 4, 60)):
        yield random_game(n, d, samples, rng)
    yield Game("Rows with holes", HOLES, np.full(5, 20), 100)


@claim(
    "factor-two.algorithm",
    "tested",
    "On the same coins, the method returns the masses and the lower bound of the spec's listing, "
    "which merges no rounds: in plain and compiled rounds, on sample-and-density candidates, "
    "whether the rounds or the samples run out first, and with too few samples.",
    control("the method takes a δ that is 2% larger", run=scaled(NAME, risk=1.02)),
)
def _algorithm(record: Record, run: Runner = RUNNERS[NAME]) -> None:
    def agrees_on_a_table(game: Game) -> bool:
        problem, listed_coins = table_problem(game.table, game.counts), record.rng()
        samples = shuffled(problem.sample, game.rounds, listed_coins)

        def draw(i: int) -> int:
            return int(draw_from(game.table[i], listed_coins.random()))

        expected = listing.factor_two(game.table, samples, draw, RISK, listed_coins)
        where = f"{game.text}, with n = {problem.n:,} and s = {game.rounds}"
        for limits in (COMPILED, AS_SHIPPED):
            with patch.dict(vars(weighted), limits):
                found = run(problem, setting_of(problem.n, game.rounds), coins := record.rng())
            require_same_outcome(where, found, expected)
        if listing.numbers(problem.n, game.rounds, RISK):
            require_same_coins(where, coins, listed_coins)
        return problem.oracle.queries == 0

    def agrees_on_laws(case: tuple[Game, dict[str, int]]) -> bool:
        (game, limits), listed_coins = case, record.rng()
        problem = density_problem(game.table, game.counts, record.rng())[0]
        laws = [CountingLaw(masses, seed) for seed, masses in enumerate(game.table)]
        samples = shuffled(problem.sample, game.rounds, listed_coins)
        listed_coins.integers(2**63)  # The seed of the candidates' draws.
        expected = listing.factor_two(
            game.table, samples, lambda i: laws[i].rvs(1)[0], RISK, listed_coins
        )
        with patch.dict(vars(weighted), limits):
            found = run(problem, setting_of(problem.n, game.rounds), record.rng())
        law = found.law or hyposel_ref.Mixture(laws, found.weights)
        masses = law.pmf(np.arange(game.table.shape[1]))
        assert expected.masses is not None
        is_same = np.allclose(masses / masses.sum(), expected.masses, 0, 1e-9)
        return found.least == 0 and bool(is_same)

    games = list(_games(record.rng()))
    for_each(record, "Tables", games, agrees_on_a_table)
    with patch.object(quantile_law, "NORMALISER_DRAWS", 64):
        cases = product([game for game in games if len(game.table) < 10], [AS_SHIPPED, COMPILED])
        for_each(record, "Draws and densities", cases, agrees_on_laws)


@claim(
    "factor-two.kernel",
    "tested",
    "The compiled rounds give the distribution of the plain ones, however their coins, samples "
    "and stretches are cut into blocks.",
    control("the kernel plays one round too few", fewer=1),
)
def _kernel(record: Record, fewer: int = 0) -> None:
    rng = record.rng()

    def agree(case: tuple[int, float, int, int]) -> bool:
        n, share, rounds, coins = case
        table, outcomes = rng.multinomial(40, [1 / 6] * 6, n) / 40, rng.integers(7, size=100)
        numbers = method.Constants(share, 0.1, 0.01, rounds)
        plain = table_masses(table, outcomes, numbers, record.rng())
        with (
            patch.object(stretches, "MAX_COINS", coins),
            patch.object(quantile_law, "BLOCK_ENTRIES", 7 * coins),
            patch.object(weighted, "CALL_ENTRIES", 100 * coins),
        ):
            shorter = numbers._replace(rounds=rounds - fewer)
            tuned = table_masses(table, outcomes, shorter, record.rng(), compiled=True)
        return bool(np.allclose(plain, tuned, 0, 1e-9))

    cases = [(2, 0.5, 150, 5), (5, 0.97, 10**4, 1), (13, 0.7, 99, 2**12), (40, 0.93, 10**4, 50)]
    for_each(record, "Tables with ties, and samples outside them", cases, agree)


@claim(
    "factor-two.law",
    "tested",
    "The draws of the output follow its density, which sums to 1: on SciPy's laws, and where the "
    "level moves far. Playing the rounds again gives what keeping them does, plain or compiled.",
    control("a stretch is picked by its chances of heads", tails_of=lambda played: played.shares),
)
def _law(record: Record, tails_of: Any = method.tails_of) -> None:
    rng, edges = record.rng(), np.array([-12, -1, 0, 0.5, 1, 2, 3, 12])
    middles = np.arange(-12 + 1 / 128, 12, 1 / 64)

    def output(candidates: list[Any], samples: Array) -> Any:
        return hyposel_ref.select(candidates, samples, method=NAME, rng=record.rng()).distribution

    with (
        patch.object(method, "tails_of", tails_of),
        patch.object(quantile_law, "NORMALISER_DRAWS", 2**15),
    ):
        bells, samples = [stats.norm(), stats.norm(1, 2), stats.laplace(0.5)], rng.normal(1, 1, 150)
        for name, limits in (("plain", AS_SHIPPED), ("compiled", COMPILED)):
            # With few draws made ahead, the rows that hold them are used again.
            with patch.dict(vars(weighted), limits), patch.object(runner, "DRAWS_AHEAD", 8):
                law = output(bells, samples)
                with patch.dict(vars(quantile_law), KEPT_WEIGHTS=0, BLOCK_ENTRIES=500):
                    again = output(bells, samples)
            density = law.pdf(middles)
            is_same = np.allclose(again.pdf(middles), density, 1e-12, 0) and not again._history.kept
            holds(record, f"Played again, {name}", is_same)
        counts = np.histogram(law.rvs(30_000, rng), edges)[0]
        masses = np.histogram(middles, edges, weights=density / 64)[0]
        draws_follow_the_density(record, "Densities", counts, masses, law)

        holed = [CountingLaw(row, seed) for seed, row in enumerate(HOLES)]
        law = output(holed, rng.choice(5, 3000, p=[0.1, 0.2, 0.2, 0.2, 0.3]))
        counts = np.bincount(law.rvs(30_000, rng))
        draws_follow_the_density(record, "Rows with holes", counts, law.pmf(range(5)), law)
        played, scales = law._history.proposals(10**5, rng)
        levels, shares = np.hstack([(block.levels, block.shares) for block in law._history])
        errors = scales * (played.levels - np.average(levels, weights=shares))
        is_unbiased = abs(errors.mean()) < 6 * stats.sem(errors)
        holds(record, "With their scales, the rounds that are picked count as in ū", is_unbiased)


@claim(
    "factor-two.hard-instance",
    "tested",
    "On the hard instance with n = 4, k = 1, ℓ = 6 and 160,000 samples, where every wrong candidate "
    "is at 2.67·OPT, each run stays under 2·OPT.",
    control("the mixture", name="mixture"),
)
def _hard_instance(record: Record, name: str = NAME) -> None:
    beats_the_hard_instance(record, name, HardInstance(4, 1, 6), 160_000, 2)


def _every_round_kept(problem: Any, setting: Any, rng: Rng) -> Outcome:
    def unmerged(rounds: Any) -> Iterator[method.Stretches]:
        return (method.Stretches(w, level, 1, sign) for (w, level), sign in rounds)

    with patch.object(method, "merged", unmerged), patch.object(weighted, "KERNEL_ROUNDS", 10**9):
        return RUNNERS[NAME](problem, setting, rng)


@claim(
    "factor-two.cost",
    "tested",
    "On sample-and-density candidates, the method makes no query, plays at most T rounds, stores "
    "at most (3 + r)·s + 1 stretches and evaluates at most 3nT densities, on 5 outcomes as on "
    "40,000. The arithmetic on them is not counted.",
    control("no rounds are merged", run=_every_round_kept),
    uses=("factor-two.algorithm", "weighted-medians.median"),
)
def _cost(record: Record, run: Runner = RUNNERS[NAME]) -> None:
    rng = record.rng()
    wide, crowd = rng.dirichlet([1.0] * 40_000, 3), rng.dirichlet([1.0] * 5, 101)
    for table, samples in ((np.eye(5), 2000), (HOLES, 2000), (wide, 100), (crowd, 30)):
        n, d = table.shape
        problem, laws = density_problem(table, rng.multinomial(samples, np.full(d, 1 / d)), rng)
        history = run(problem, setting_of(n, samples), rng).law._history
        limits = listing.numbers(n, samples, RISK)
        assert limits
        counts = history.lengths.sum(), len(history), sum(law.evaluations for law in laws)
        most = limits.rounds, int((3 + limits.r) * samples) + 1, 3 * n * limits.rounds
        detail = ", ".join(
            f"{count:,} of {bound:,} {what}"
            for count, bound, what in zip(
                counts, most, ("rounds", "stretches", "densities"), strict=True
            )
        )
        is_within = np.less_equal(counts, most).all() and not problem.oracle.queries
        holds(record, f"With n = {n}, d = {d:,} and s = {samples:,}", is_within, detail)
