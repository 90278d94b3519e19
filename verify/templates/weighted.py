"""What the checks of the methods that see densities share. They make no queries."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np
from scipy import stats

import hyposel_ref
from hyposel_ref.algorithms import multiplicative
from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.methods import weighted
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.problem import Problem
from verify.evidence.binomial import TEST_LEVEL
from verify.evidence.exact import holds, require
from verify.evidence.record import Record, Step
from verify.harness.density_problems import setting_of, table_problem
from verify.harness.differential import TOLERANCE, ending, require_same_coins, require_same_outcome
from verify.harness.listed_steps import shuffled
from verify.harness.transcript import RUNNERS, Runner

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


def compare_rounds(
    record: Record, run: Runner, listing: Listing, game: Game, problem: Problem
) -> None:
    listed_coins = record.rng()
    samples = shuffled(problem.sample, game.rounds, listed_coins)
    expected = listing(game.table, samples, listed_coins)
    where = f"{game.text}, with n = {problem.n:,} and T = {game.rounds:,}"
    for limits in (AS_SHIPPED, COMPILED) if problem.is_finite else (AS_SHIPPED,):
        coins = record.rng()
        with patch.dict(vars(weighted), limits):
            found = ending(partial(run, problem, setting_of(problem.n, game.rounds), coins))
        run_name = where + ", compiled" * (limits is COMPILED)
        require_same_outcome(run_name, found, expected)
        require_same_coins(run_name, coins, listed_coins)
        require(problem.oracle.queries == 0, f"{run_name}: the method makes queries")
    record.steps.append(Step("property", where, f"no difference over {TOLERANCE:g} found"))


def compare_on_tables(record: Record, run: Runner, listing: Listing, if_equal: Listing) -> None:
    for game in _games(record.rng()):
        compare_rounds(record, run, listing, game, table_problem(game.table, game.counts))
    # Among equal candidates no weight moves, so a long run needs no listing of its rounds.
    game = Game("Equal candidates", np.full((3, 2), 0.5), np.array([LONG_RUN, 7]), LONG_RUN)
    compare_rounds(record, run, if_equal, game, table_problem(game.table, game.counts))


def floor_is_harmless(record: Record, run: Runner, name: str, kernel: str) -> None:
    """Set a weight to 0 before each update of a short run, and see what becomes of it."""
    from hyposel_ref.kernels import rounds

    game, method = random_game(5, 3, 2, record.rng()), METHODS[name]
    after: list[float] = []

    def with_a_lost_weight(update: Any, place: int, *arguments: Any) -> Any:
        weights = arguments[place]
        weights[0], weights[-1] = weights[0] + weights[-1], 0
        returned = update(*arguments)
        after.append((weights if returned is None else returned)[-1])
        return returned

    updates = (multiplicative, "updated", 0, AS_SHIPPED), (rounds, kernel, -2, COMPILED)
    for module, function, place, limits in updates:
        after.clear()
        spy = partial(with_a_lost_weight, getattr(module, function), place)
        with patch.object(module, function, spy), patch.dict(vars(weighted), limits):
            run(table_problem(game.table, game.counts), setting_of(5, game.rounds), record.rng())
        added = max(after, default=1) * method.max_candidates * method.max_samples
        text = f"In the largest run allowed, the floor in {function} adds less than one rounding"
        holds(record, text, 0 < added < 2**-53, f"{added:.0e} in all")


def run_twice(name: str) -> Runner:
    def run(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
        RUNNERS[name](problem, setting, rng)
        return RUNNERS[name](problem, setting, rng)

    return run


def draws_follow_the_density(
    record: Record, text: str, counts: Array, masses: Array, law: Any
) -> None:
    """Test draws against the masses that the density gives to some bins, and their sum against 1."""
    chance = stats.chisquare(counts, masses / masses.sum() * counts.sum()).pvalue
    require(chance >= TEST_LEVEL, f"{text}: the draws do not follow the density")
    error = 6 * law.normaliser_error / law.normaliser + 2e-3
    require(abs(masses.sum() - 1) <= error, f"{text}: the density sums to {masses.sum()}")
    detail = f"no violation found in {counts.sum():,} draws, at level {TEST_LEVEL:g}"
    record.steps.append(Step("statistical", text, detail))


def beats_the_hard_instance(
    record: Record, name: str, instance: HardInstance, size: int, factor: float
) -> None:
    """Require that each run on so many samples stays under factor·OPT."""
    rng, table = record.rng(), instance.candidates().astype(float)

    def ratio(run: int) -> float:
        truth = instance.random_truth(run % instance.n, rng).astype(float)
        found = hyposel_ref.select(
            table, rng.choice(len(truth), size, p=truth), method=name, rng=rng
        )
        return float(np.abs(found.distribution - truth).sum() / 2 / instance.d0)

    ratios = list(map(ratio, range(record.effort(instance.n))))
    holds(record, f"In {len(ratios)} runs", max(ratios) < factor, f"at most {max(ratios):.3f}·OPT")
