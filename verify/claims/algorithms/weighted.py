"""The rows that see densities. They make no queries, so their outcomes are compared."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np

from hyposel_ref.algorithms import multiplicative
from hyposel_ref.methods import weighted
from hyposel_ref.methods.interface import Outcome
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.problem import Problem
from verify.claim import claim, control
from verify.comparison import TOLERANCE, ending, require_same_coins, require_same_outcome, scaled
from verify.densities import (
    RISK,
    CountingLaw,
    density_problem,
    draw_from,
    setting_of,
    table_problem,
)
from verify.evidence.exact import holds, require
from verify.evidence.record import Record, Step
from verify.listings import weighted as listings
from verify.transcript import ROWS, Runner

# From the table, the shuffled samples and the coins.
Listing = Callable[[Array, Indices, Rng], Outcome]

# The limits as they are, and limits with which even a short run takes several calls of the kernel.
AS_SHIPPED = {"KERNEL_ROUNDS": weighted.KERNEL_ROUNDS}
COMPILED = {"KERNEL_ROUNDS": 0, "CALL_ENTRIES": 2_000}
LONG_RUN = 25_000


class Game(NamedTuple):
    text: str
    table: Array
    counts: Array
    rounds: int


def random_game(n: int, d: int, rounds: int, rng: Rng) -> Game:
    """Sums of these masses are exact, so that rounding does not decide which jump reaches 1."""
    table = rng.multinomial(2**30, rng.dirichlet([1.0] * d, n)) / 2**30
    counts = rng.multinomial(rounds + 7, rng.dirichlet([3.0] * d + [1.0]))
    return Game("Random masses", table, counts, rounds)


def _games(rng: Rng) -> Iterator[Game]:
    """Every n is odd, so that no median turns on how exactly half of the weight is rounded."""
    for n, d, rounds in ((3, 4, 2), (5, 3, 400), (9, 12, 120), (1_101, 4, 20), (25_001, 3, 3)):
        yield random_game(n, d, rounds, rng)


def _compare(record: Record, run: Runner, listing: Listing, game: Game, problem: Problem) -> None:
    listed_coins = record.rng()
    samples = listings.shuffled(problem.sample, game.rounds, listed_coins)
    expected = listing(game.table, samples, listed_coins)
    where = f"{game.text}, with n = {problem.n:,} and T = {game.rounds:,}"
    for limits in (AS_SHIPPED, COMPILED) if problem.is_finite else (AS_SHIPPED,):
        coins = record.rng()
        with patch.dict(vars(weighted), limits):
            found = ending(partial(run, problem, setting_of(problem.n, game.rounds), coins))
        way = where + ", compiled" * (limits is COMPILED)
        require_same_outcome(way, found, expected)
        require_same_coins(way, coins, listed_coins)
        require(problem.oracle.queries == 0, f"{way}: the row makes queries")
    record.steps.append(Step("property", where, f"no difference over {TOLERANCE:g} found"))


def compare_on_tables(record: Record, run: Runner, listing: Listing, if_equal: Listing) -> None:
    for game in _games(record.rng()):
        _compare(record, run, listing, game, table_problem(game.table, game.counts))
    # Among equal candidates no weight moves, so a long run needs no listing of its rounds.
    game = Game("Equal candidates", np.full((3, 2), 0.5), np.array([LONG_RUN, 7]), LONG_RUN)
    _compare(record, run, if_equal, game, table_problem(game.table, game.counts))


def _floor_is_harmless(record: Record, run: Runner, name: str, kernel: str) -> None:
    """Set a weight to 0 before each update of a short run, and see what becomes of it."""
    from hyposel_ref.kernels import rounds

    game, row = random_game(5, 3, 2, record.rng()), METHODS[name]
    after: list[float] = []

    def with_a_lost_weight(update: Any, place: int, *arguments: Any) -> Any:
        weights = arguments[place]
        weights[0], weights[-1] = weights[0] + weights[-1], 0
        returned = update(*arguments)
        after.append((weights if returned is None else returned)[-1])
        return returned

    ways = (multiplicative, "updated", 0, AS_SHIPPED), (rounds, kernel, -2, COMPILED)
    for module, function, place, limits in ways:
        after.clear()
        spy = partial(with_a_lost_weight, getattr(module, function), place)
        with patch.object(module, function, spy), patch.dict(vars(weighted), limits):
            run(table_problem(game.table, game.counts), setting_of(5, game.rounds), record.rng())
        added = max(after, default=1) * row.max_candidates * row.max_samples
        text = f"In the largest run allowed, the floor in {function} adds less than one rounding"
        holds(record, text, 0 < added < 2**-53, f"{added:.0e} in all")


@claim(
    "weighted-medians.algorithm",
    "tested",
    "On the same coins, the row returns the candidate and the lower bound of the spec's listing, "
    "with its shuffle, T and η: in plain and compiled rounds, and on sample-and-density candidates.",
    control("the row takes twice its risk", run=scaled("weighted-medians", risk=2)),
)
def _weighted_medians(record: Record, run: Runner = ROWS["weighted-medians"]) -> None:
    def on_table(table: Array, samples: Indices, rng: Rng) -> Outcome:
        return listings.weighted_medians(
            table, samples, lambda i: draw_from(table[i], rng.random()), RISK, rng
        )

    def if_equal(table: Array, samples: Indices, rng: Rng) -> Outcome:
        rng.random(2 * len(samples))
        return Outcome(0, least=-listings.median_allowance(len(table), len(samples), RISK))

    def on_laws(table: Array, samples: Indices, rng: Rng) -> Outcome:
        laws = [CountingLaw(masses, seed) for seed, masses in enumerate(table)]
        return listings.weighted_medians(table, samples, lambda i: laws[i].rvs(1)[0], RISK, rng)

    compare_on_tables(record, run, on_table, if_equal)
    rng = record.rng()
    for n, rounds in ((3, 520), (33, 10)):
        game = random_game(n, 4, rounds, rng)._replace(text="Draws and densities")
        _compare(record, run, on_laws, game, density_problem(game.table, game.counts, rng)[0])
    _floor_is_harmless(record, run, "weighted-medians", "median_rounds")


@claim(
    "improper.algorithm",
    "tested",
    "On the same coins, the row returns the masses and the lower bound of the spec's listing, with "
    "its shuffle, T and η, in plain and compiled rounds.",
    control("the row takes twice its risk", run=scaled("improper", risk=2)),
)
def _improper(record: Record, run: Runner = ROWS["improper"]) -> None:
    def on_table(table: Array, samples: Indices, rng: Rng) -> Outcome:
        return listings.improper(table, samples, RISK)

    def if_equal(table: Array, samples: Indices, rng: Rng) -> Outcome:
        allowance = listings.improper_allowance(len(table), len(samples), RISK)
        return Outcome(masses=table[0], least=-allowance)

    compare_on_tables(record, run, on_table, if_equal)
    _floor_is_harmless(record, run, "improper", "quantile_rounds")
