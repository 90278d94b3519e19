"""Run factor-two: on a table to masses, and elsewhere to a law."""

from collections.abc import Iterator

import numpy as np

from hyposel_ref.algorithms import factor_two, weighted_quantiles
from hyposel_ref.algorithms.factor_two import IDLE, KEPT, READ, Constants, Stretches
from hyposel_ref.algorithms.weighted_quantiles import Rounds
from hyposel_ref.candidates.densities.profiles import Profiles, Stock, scaled
from hyposel_ref.methods import quantile_law, stretches, weighted
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.problem import Problem
from hyposel_ref.progress import announce

# So many draws are made ahead, if they have no more numbers than a batch.
DRAWS_AHEAD = 2**14


def run_factor_two(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    n, samples, pointwise = problem.n, setting.samples, weighted.pointwise(problem)
    if not factor_two.has_enough(n, samples, setting.risk):
        if pointwise:
            return Outcome(weights=np.full(n, 1 / n), least=0)
        return Outcome(masses=problem.masses().mean(axis=0), least=0)
    numbers = factor_two.constants(n, samples, setting.risk)
    odds, compiled = (
        factor_two.odds_of(n, samples, setting.risk),
        numbers.rounds >= weighted.KERNEL_ROUNDS,
    )
    if pointwise:
        weighted.require_within_reach(numbers.rounds * n)
        profiles, sample = pointwise
        shuffled = sample.values[sample.shuffled(samples, rng)]
        history = MergedHistory(profiles, shuffled, numbers, rng, compiled)
        slack = factor_two.doubt_slack(weighted.doubt(problem), odds, 1 - numbers.share)
        return Outcome(law=quantile_law.law_of(history, sample, rng), least=0, slack=slack)
    table = problem.masses()
    # There are about two stretches for each sample.
    weighted.require_within_reach(n * (numbers.rounds + 2 * samples * weighted.most_orders(table)))
    masses = table_masses(table, weighted.shuffled(problem, samples, rng), numbers, rng, compiled)
    nearest, drift = weighted.nearest(table, masses), factor_two.drift_of(odds)
    return Outcome(masses=masses, least=factor_two.opt_lower_bound(nearest, drift, numbers))


def table_masses(
    table: Array, outcomes: Indices, numbers: Constants, rng: Rng, compiled: bool = False
) -> Array:
    """Return Q, given the shuffled samples. Every coin is one number of ``rng.random``."""
    domain = Columns(table, rng)
    history = stretches.play(domain, outcomes, numbers, rng, compiled)
    count = quantile_law.counter(2 * len(outcomes) * table.size, compiled)
    masses = weighted_quantiles.raised_average(domain.rows[:-1], history, numbers.floor, count)
    return np.asarray(masses / masses.sum())


class Columns:
    """The ``stretches.Domain`` of a table. A draw takes one coin, and nothing is stored."""

    def __init__(self, table: Array, rng: Rng) -> None:
        self.n, self.rng = len(table), rng
        self.rows, self.cumulative = map(np.ascontiguousarray, weighted.by_outcome(table))

    def at(self, points: Array) -> Array:
        return np.asarray(self.rows[points])

    def take(self, source: int, weights: Array) -> int:
        return int(self.cumulative[source].searchsorted(self.rng.random(), "right"))

    def for_kernel(self) -> tuple[Array, Array, Indices, Indices, Indices]:
        no_stock = np.empty(0, np.intp)
        return self.rows, self.cumulative, no_stock, no_stock, no_stock

    def refill(self, source: int, weights: Array) -> None:
        pass

    def keep(self, rows: Indices) -> None:
        pass


class Points(Stock):
    """The ``stretches.Domain`` of candidates that draw and give a density."""

    def __init__(self, profiles: Profiles, samples: Array, rng: Rng) -> None:
        self.n, self.kept = profiles.n, [samples[:0]]
        ahead = min(DRAWS_AHEAD, quantile_law.BATCH_ENTRIES // max(self.n, samples[:1].size))
        # With a generator of their own, the draws do not depend on how the coins are batched.
        super().__init__(profiles, len(samples), np.random.default_rng(rng.integers(2**63)), ahead)

    def at(self, points: Array) -> Array:
        return scaled(self.profiles.logs(points))

    def for_kernel(self) -> tuple[Array, Array, Indices, Indices, Indices]:
        return self.rows, np.empty((0, 0)), self.queue, self.places, self.ends

    def keep(self, rows: Indices) -> None:
        if len(rows):
            self.kept.append(self.points[rows])


class MergedHistory(quantile_law.Played):
    """Plays the rounds. The length, sign and last point of each stretch are enough to replay them.

    Claim: ``factor-two.law``.
    """

    def __init__(
        self, profiles: Profiles, samples: Array, numbers: Constants, rng: Rng, compiled: bool
    ) -> None:
        self.profiles, self.numbers, self.compiled = profiles, numbers, compiled
        self.block = quantile_law.block_size(profiles.n)
        domain, parts = Points(profiles, samples, rng), []
        self.kept: list[Stretches] = []
        for played in stretches.play(domain, samples, numbers, rng, compiled):
            parts.append((played.lengths, played.signs, played.shares, factor_two.tails_of(played)))
            self.kept.append(played)
            if len(parts) * self.block * profiles.n > quantile_law.KEPT_WEIGHTS:
                self.kept.clear()
        self.lengths, self.signs, heads, tails = map(np.concatenate, zip(*parts, strict=True))
        self.heads, self.tails = float(heads.sum()), tails.cumsum()
        self.samples, self.draws = samples, np.concatenate(domain.kept)

    def __len__(self) -> int:
        return len(self.signs)

    def __iter__(self) -> Iterator[Stretches]:
        return iter(self.kept) if self.kept else self._replay()

    def _replay(self) -> Iterator[Stretches]:
        n, at = self.profiles.n, self.profiles.at
        pairs = np.full((2, n), 1 / (2 * n))
        by_sign = {READ: at(self.samples), KEPT: at(self.draws), IDLE: iter([np.ones(n)])}
        for start in range(0, len(self), self.block):
            announce("stretches", start, len(self))
            lengths, signs = (x[start : start + self.block] for x in (self.lengths, self.signs))
            profiles = np.array([next(by_sign[sign]) for sign in signs])
            played = stretches.replay(pairs, signs, profiles, self.numbers, self.compiled)
            yield Stretches(*played, lengths, signs)

    @property
    def bound(self) -> float:
        """The spec's J/W."""
        return float(self.tails[-1] / self.heads)

    def proposals(self, size: int, rng: Rng) -> tuple[Rounds, Array]:
        played = self.rounds(self.tails.searchsorted(rng.random(size) * self.tails[-1]))
        return played, self.bound * factor_two.keep_chance(played.levels, 1, 1)
