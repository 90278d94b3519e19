"""Run a method on synthetic semi-distances, and write down everything that it asks.

A *question* is any call of the oracle: a query, a distance between two candidates, or the errors of
all candidates on one Scheffé set.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hyposel_ref.algorithms.preprocessed.diameter import Structure
from hyposel_ref.candidates.tables.table import DenseTable
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.problem import Approximation, Problem
from hyposel_ref.samples import Sample
from verify.harness.fake_oracles import RuleOracle, scatter

Rule = Callable[[Indices, Indices], Array]
Runner = Callable[[Problem, Setting, Rng], Outcome]

# The synthetic sample. A query is noted with the number of observations that judge it.
COUNTS = (211, 307, 479)
SAMPLES = sum(COUNTS)
# The two other kinds of question.
DISTANCE, SET = SAMPLES + 1, SAMPLES + 2


def _run_method(name: str, problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    return METHODS[name].run(problem, setting, rng)


# Each of these looks its method up when it is called, so a test can replace the method.
RUNNERS: dict[str, Runner] = {name: partial(_run_method, name) for name in METHODS}


@dataclass(frozen=True)
class Case:
    """Synthetic semi-distances ŵ_{i→j} = rule(i, j), and numbers for a run that all differ.

    A run is cut off once it has asked more than ``budget`` questions.
    """

    n: int
    rule: Rule
    budget: int = 10**7
    delta: float = 0.37
    risk: float = 0.13
    error: float = 0.07
    opt_bound: float = 0.29
    alpha: float = 0.41
    table: DenseTable | None = None
    coins: Callable[[int], Rng] = np.random.default_rng

    def setting(self) -> Setting:
        return Setting(
            n=self.n,
            samples=SAMPLES,
            delta=self.delta,
            risk=self.risk,
            error=self.error,
            slack=0.011,
            opt_bound=self.opt_bound,
            alpha=self.alpha,
        )


class CutOff(Exception):
    """The run has used up its budget."""


class Transcript:
    """The questions of one run in order, whatever their batches. A pair has no direction."""

    def __init__(self, case: Case) -> None:
        self.n, self.rule, self.room = case.n, case.rule, case.budget
        self._batches: list[Array] = [np.zeros(0, np.int64)]
        self._kinds: Counter[int] = Counter()

    def note(self, kind: int, i: ArrayLike, j: ArrayLike) -> tuple[Indices, Indices]:
        first, second = np.atleast_1d(i), np.atleast_1d(j)
        low, high = np.minimum(first, second), np.maximum(first, second)
        asked = ((kind * self.n + low) * self.n + high)[low != high]
        self._batches.append(asked[: self.room])
        self.room -= len(asked)
        self._kinds[kind] += len(asked)
        if self.room < 0:
            raise CutOff
        return first, second

    def ask(self, i: ArrayLike, j: ArrayLike) -> Array:
        """Return ŵ_{i→j}."""
        tails, heads = self.note(SAMPLES, i, j)
        return np.asarray(self.rule(tails, heads) * (tails != heads))

    def ask_both(self, i: ArrayLike, j: ArrayLike, kind: int = SAMPLES) -> tuple[Array, Array]:
        """Return ŵ_{i→j} and ŵ_{j→i}."""
        first, second = self.note(kind, i, j)
        apart = first != second
        return self.rule(first, second) * apart, self.rule(second, first) * apart

    def distances(self, i: ArrayLike, j: ArrayLike) -> Array:
        """Return TV(H_i, H_j), as if P's mass of their set lay between theirs."""
        return np.asarray(np.add(*self.ask_both(i, j, DISTANCE)))

    def set_gaps(self, low: int, high: int) -> Array:
        """Return each candidate's signed error on one Scheffé set."""
        self.note(SET, low, high)
        return scatter(np.arange(self.n), np.array([low * self.n + high])) - 0.5

    def questions(self) -> Array:
        """Return one number for each question, which ``describe`` reads."""
        return np.concatenate(self._batches)

    def describe(self, question: int) -> str:
        kind, pair = divmod(int(question), self.n**2)
        names = {DISTANCE: "the distance", SET: "the set", SAMPLES: "the pair"}
        return f"{names.get(kind, f'on {kind} samples, the pair')} {divmod(pair, self.n)}"

    def totals(self) -> tuple[int, int]:
        """Return the numbers of queries and of distances. A set counts as n queries."""
        sets, distances = self._kinds[SET], self._kinds[DISTANCE]
        return self._kinds.total() - distances + (self.n - 1) * sets, distances


class WatchedOracle(RuleOracle):
    """Notes each question, also one that goes uncounted because it is put to ``gaps``."""

    def __init__(self, transcript: Transcript, samples: int) -> None:
        super().__init__(transcript.n, transcript.rule)
        self.transcript, self.samples = transcript, samples

    def gaps(self, low: Indices, high: Indices) -> tuple[Array, Array]:
        into_high, into_low = self.transcript.ask_both(low, high, self.samples)
        return -into_low, into_high

    def pairs(self, i: ArrayLike, j: ArrayLike) -> tuple[Array, Array]:
        """Skip ``floor``, which no algorithm reads."""
        before = self.transcript.room
        answers = self.transcript.ask_both(i, j, self.samples)
        self.queries += before - self.transcript.room
        return answers

    def distances(self, i: ArrayLike, j: ArrayLike) -> Array:
        return self.transcript.distances(i, j)

    def set_gaps(self, low: int, high: int) -> Array:
        return self.transcript.set_gaps(low, high)


class WatchedProblem(Problem):
    """A case as a method sees it. Only a case with a table has masses and a structure."""

    def __init__(self, case: Case) -> None:
        super().__init__(case.n, Sample(np.arange(len(COUNTS)), np.array(COUNTS)))
        self.transcript = Transcript(case)
        self.table, self.alpha = case.table, case.alpha

    def oracle_on(self, sample: Sample) -> WatchedOracle:
        return WatchedOracle(self.transcript, sample.total)

    def approximation(self, sets: int, delta: float) -> Approximation:
        return Approximation()

    def masses(self) -> Array:
        return super().masses() if self.table is None else self.table.dense()

    def structure(self, risk: float, rng: Rng) -> Structure:
        source: Any = super() if self.table is None else self.table
        built: Structure = source.structure(risk, rng)
        return built
