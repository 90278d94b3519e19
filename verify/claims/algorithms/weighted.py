"""The rows that see densities. They make no queries, so their outcomes are compared."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from hyposel_ref.algorithms import multiplicative
from hyposel_ref.methods.interface import Outcome
from hyposel_ref.methods.table import METHODS
from hyposel_ref.methods.weighted import KERNEL_ROUNDS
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
from verify.listings.weighted import improper, shuffled, weighted_medians
from verify.rules import Unshuffled
from verify.transcript import Runner, row


class Game(NamedTuple):
    text: str
    table: Array
    counts: Array
    rounds: int
    coins: Callable[[int], Rng] = np.random.default_rng


def _table(n: int, d: int, rng: Rng) -> Array:
    """Masses whose sums are exact, so that rounding does not decide which jump reaches 1."""
    return np.asarray(rng.multinomial(2**30, rng.dirichlet([1.0] * d, n)) / 2**30)


def _games(rng: Rng, compiled: tuple[int, int]) -> Iterator[Game]:
    """Every n is odd, so that no median turns on how exactly half of the weight is rounded."""
    shapes = [(3, 4, 2), (5, 3, 40), (9, 6, 300), (1_101, 4, 30), (25_001, 3, 3)]
    for n, d, rounds in [*shapes, (*compiled, KERNEL_ROUNDS)]:
        counts = rng.multinomial(rounds + 7, rng.dirichlet([3.0] * d + [1.0]))
        yield Game("A random table", _table(n, d, rng), counts, rounds)
    # A weight falls through the first outcome's samples, and recovers on the second's. The time
    # that this takes shows any floor that it met.
    table = np.array([[40, 3, 85], [1, 36, 91], [4, 2, 122]]) / 128
    for rounds in (KERNEL_ROUNDS // 2, KERNEL_ROUNDS):
        counts = np.array([2 * rounds // 5, rounds, 0])
        yield Game("Weights that fall and recover", table, counts, rounds, Unshuffled)


def _compare(
    record: Record,
    run: Runner,
    game: Game,
    problem: Problem,
    listing: Callable[[Indices, Rng], Outcome],
) -> None:
    where = f"{game.text}, with n = {problem.n:,} and T = {game.rounds:,}"
    coins, listed_coins = game.coins(record.seed), game.coins(record.seed)
    found = ending(partial(run, problem, setting_of(problem.n, game.rounds), coins))
    expected = listing(shuffled(problem.sample, game.rounds, listed_coins), listed_coins)
    require_same_outcome(where, found, expected)
    require_same_coins(where, coins, listed_coins)
    require(problem.oracle.queries == 0, f"{where}: the row makes queries")
    record.steps.append(Step("property", where, f"no difference over {TOLERANCE:g} found"))


def _floor_is_harmless(record: Record, name: str) -> None:
    added = (
        multiplicative.SMALLEST_WEIGHT * METHODS[name].max_candidates * METHODS[name].max_samples
    )
    text = "In the largest run allowed, the floor adds less weight in all than one rounding"
    holds(record, text, 0 < added < 2**-53, f"{added:.0e}")


@claim(
    "weighted-medians.algorithm",
    "tested",
    "On the same coins, the row returns the candidate and the lower bound of the spec's listing, "
    "with its shuffle, T and η: in plain and compiled rounds, and on sample-and-density candidates.",
    control("the row takes twice its risk", run=scaled("weighted-medians", risk=2)),
)
def _weighted_medians(record: Record, run: Runner = row("weighted-medians")) -> None:
    def on_table(table: Array, samples: Indices, rng: Rng) -> Outcome:
        return weighted_medians(
            table, samples, lambda i: draw_from(table[i], rng.random()), RISK, rng
        )

    def on_laws(table: Array, samples: Indices, rng: Rng) -> Outcome:
        laws = [CountingLaw(masses, seed) for seed, masses in enumerate(table)]
        return weighted_medians(table, samples, lambda i: laws[i].rvs(1)[0], RISK, rng)

    rng = record.rng()
    # With 211 candidates, the compiled rounds take more than one call.
    for game in _games(rng, (211, 5)):
        problem = table_problem(game.table, game.counts)
        _compare(record, run, game, problem, partial(on_table, game.table))
    for n, rounds in ((5, 600), (129, 20)):
        counts = rng.multinomial(rounds + 7, [0.2] * 5)
        game = Game("Draws and densities", _table(n, 4, rng), counts, rounds)
        densities, _ = density_problem(game.table, counts, rng)
        _compare(record, run, game, densities, partial(on_laws, game.table))
    _floor_is_harmless(record, "weighted-medians")


@claim(
    "improper.algorithm",
    "tested",
    "On the same coins, the row returns the masses and the lower bound of the spec's listing, with "
    "its shuffle, T and η, in plain and compiled rounds.",
    control("the row takes twice its risk", run=scaled("improper", risk=2)),
)
def _improper(record: Record, run: Runner = row("improper")) -> None:
    def listing(table: Array, samples: Indices, rng: Rng) -> Outcome:
        return improper(table, samples, RISK)

    # With 85 × 40 masses, the compiled rounds take more than one call.
    for game in _games(record.rng(), (85, 40)):
        problem = table_problem(game.table, game.counts)
        _compare(record, run, game, problem, partial(listing, game.table))
    _floor_is_harmless(record, "improper")
