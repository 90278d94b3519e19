"""Run ``solve`` on a problem, candidates and a method that only record what they are given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from hyposel_ref.candidates.base import Candidates
from hyposel_ref.methods.interface import Method, Outcome, Setting
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.oracles.base import Oracle
from hyposel_ref.problem import Approximation, Problem
from hyposel_ref.samples import Sample
from hyposel_ref.selection import Selection
from verify.harness.fake_oracles import matrix_oracle
from verify.templates.expected_report import Terms

Solver = Callable[..., Selection]
FIRST = Outcome(0, least=0)


class StagedProblem(Problem):
    """Any number of candidates and samples, with the losses that the terms dictate.

    Its oracle has been asked three queries, and has seen the semi-distances 0.5, 0.375 and 0.75.
    """

    def __init__(self, n: int, terms: Terms) -> None:
        half = terms.samples // 2
        super().__init__(n, Sample(np.arange(2), np.array([terms.samples - half, half])))
        self.terms, self.alpha = terms, terms.alpha
        self.approximations: list[tuple[int, float]] = []

    def oracle_on(self, sample: Sample) -> Oracle:
        oracle = matrix_oracle([[0, 0.375, 0.75], [0.5, 0, 0.125], [0.25, 0.25, 0]])
        oracle.pairs([0, 0, 1], [1, 2, 2])
        return oracle

    def reserve(self, sets: int) -> float:
        return self.terms.reserve

    def approximation(self, sets: int, delta: float) -> Approximation:
        self.approximations.append((sets, delta))
        return Approximation(self.terms.mass_error, self.terms.slack)


class StagedCandidates(Candidates):
    """Each output says what was asked for."""

    def observe(self, sample: Sample, rng: Rng) -> Problem:
        raise NotImplementedError

    def member(self, index: int) -> Any:
        return f"member {index}"

    def mixture(self, weights: Array) -> Any:
        return f"mixture {weights.tolist()}"


@dataclass(frozen=True)
class Run:
    """What ``solve`` returned, what it gave the method, and what it asked the problem."""

    found: Selection
    settings: list[Setting]
    approximations: list[tuple[int, float]]


def staged(
    solver: Solver,
    method: Method,
    n: int,
    terms: Terms,
    outcome: Outcome = FIRST,
    candidates: Candidates | None = None,
) -> Run:
    """Solve with this method, whose algorithm is replaced by the given outcome."""
    problem, settings = StagedProblem(n, terms), []

    def run(given: Problem, setting: Setting, rng: Rng) -> Outcome:
        settings.append(setting)
        return outcome

    candidates = candidates or StagedCandidates(n, None)
    bound = terms.opt_bound or None
    # The staged run keeps nothing, so this machine's memory is no reason to refuse it.
    stand_in = replace(method, run=run, check_setting=lambda *_: None)
    found = solver(candidates, problem, stand_in, terms.delta, bound, None)
    return Run(found, settings, problem.approximations)


def spread(method: Method, rng: Rng, cases: int) -> Iterator[tuple[int, Terms]]:
    """Yield the corners of all that a method accepts, then cases spread over every magnitude."""
    most = method.max_candidates
    losses = [(0.0, 0.0, 0.0), (1e-3, 0.3, 0.25)]
    for n, s, delta, loss in product([2, 3, most], [1, 2**53], [1e-300, 0.05, 1 - 1e-9], losses):
        yield n, Terms(s, delta, *loss)
    for _ in range(cases):
        size, samples, rarity, error, slack, bound, alpha = rng.random(7).tolist()
        yield (
            round(2 * (most / 2) ** size),
            Terms(
                samples=round(2 ** (53 * samples)),
                delta=10 ** -(100 * rarity**4 + 1e-9),
                mass_error=1e-12**error * int(rng.integers(2)),
                slack=1e-12**slack * int(rng.integers(2)),
                reserve=float(rng.choice([0, 0.1, 0.25, 0.9])),
                opt_bound=bound,
                alpha=0.01 + 0.98 * alpha,
            ),
        )
