"""Tests of the shipped ``cutting-with-margin`` and its cost.

Its steps leave choices, so there is no listing. A run is recorded, and each step is checked against
what the spec allows.
"""

import math
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np
from scipy.optimize import linprog
from scipy.special import entr, logsumexp, softmax

from hyposel_ref.algorithms import cutting
from hyposel_ref.errors import InputError
from hyposel_ref.methods import cutting as runner
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.problem import Problem
from verify.engine.claim import claim, control
from verify.evidence.exact import holds, require
from verify.evidence.record import Record, Rejected
from verify.harness.density_problems import RISK, setting_of, table_problem
from verify.harness.instances import near_tight
from verify.harness.transcript import RUNNERS, Runner
from verify.harness.workloads import dirichlet

NAME = "cutting-with-margin"
ROUNDING = 1e-9
# Ten times what these cases take; a run that goes astray is not waited for.
MAX_CUTS = 200
WATCHED = [
    (cutting, "normalised_quantile"),
    (cutting, "split_tests"),
    (runner, "split_exactly"),
    (cutting, "largest_entropy"),
]


class Plan(NamedTuple):
    margin: float
    rounds: int
    batch: int


def plan_of(n: int, samples: int, risk: float) -> Plan:
    """Return μ, R and M as the spec writes them."""
    scale = 1 + 8 * math.log(n)
    rarity = math.log(math.sqrt(scale * samples) / risk)
    square = math.sqrt(scale * (1 + 2 * rarity) / samples)
    return Plan(square**0.5, int(1 + 8 * math.log(n) / square), int(1 + 2 * rarity / square))


@dataclass
class Run:
    """``steps`` hold what each watched function returned, from one cut to the next."""

    table: Array
    counts: Array
    plan: Plan
    steps: list[dict[str, Any]]
    outcome: Outcome
    queries: int

    @property
    def batches(self) -> list[Any]:
        return [step["split_exactly"][0] for step in self.steps if "split_exactly" in step]


def recorded(run: Runner, table: Array, counts: Array, rng: Rng) -> Run:
    steps: list[dict[str, Any]] = []

    def watching(name: str, function: Any) -> Any:
        def watched(*arguments: Any) -> Any:
            steps.extend([{}] * (not steps or name == "normalised_quantile"))
            require(len(steps) <= MAX_CUTS, f"it has no answer after {MAX_CUTS} cuts")
            require(name not in steps[-1], f"{name} is called twice for one cut")
            steps[-1][name] = function(*arguments)
            return steps[-1][name]

        return watched

    problem, n, samples = table_problem(table, counts), len(table), int(counts.sum())
    with ExitStack() as stack:
        for module, name in WATCHED:
            stack.enter_context(patch.object(module, name, watching(name, getattr(module, name))))
        try:
            outcome = run(problem, setting_of(n, samples), rng)
        except (InputError, ArithmeticError) as error:
            raise Rejected(f"it gives no answer: {error}") from error
    require(steps and outcome.masses is not None, "it makes no cut, or returns no masses")
    plan = plan_of(n, samples, RISK)
    return Run(problem.masses(), counts, plan, steps, outcome, problem.oracle.queries)


def _distances(masses: Array, table: Array) -> Array:
    return np.asarray(np.maximum(masses - table, 0).sum(axis=1))


def _require_a_cut(table: Array, weights: Array, level: float, cut: Array) -> None:
    """Quantiles of one level that sum to 1 are the least in Σ h_i·TV(q, H_i)."""
    below, reached = weights @ (table < cut), weights @ (table <= cut)
    require(abs(cut.sum() - 1) <= ROUNDING, "a cut is no distribution")
    require(below.max() - ROUNDING <= level <= reached.min() + ROUNDING, "a cut is not the least")


def _estimates(table: Array, weights: Array, step: dict[str, Any], seen: Array) -> Array:
    (level, cut), tests = step["normalised_quantile"], step["split_tests"]
    lowest, highest = table < cut, table <= cut
    require(((lowest <= tests) & (tests <= highest)).all(), "a test is not that of its cut")
    require(np.allclose(weights @ tests, level, 0, ROUNDING), "the tests do not average τ")
    outside = np.full((len(table), 1), level)
    return np.asarray(np.hstack([tests, outside]) @ seen - (tests * table).sum(axis=1))


def _best_surplus(surplus: Array) -> float:
    """Return by how much some weights keep the margin on all cuts: the dual of step 4."""
    cuts, n = surplus.shape
    rows, limits = np.column_stack([-surplus, np.ones(cuts)]), [(0, 1)] * n + [(-9, 9)]
    found = linprog([0] * n + [-1], rows, np.zeros(cuts), [[1] * n + [0]], [1], limits)
    return float(-found.fun)


def entropy_bounds(run: Run) -> list[float]:
    """Follow the run, and reject any step that the spec does not allow. Return U before each cut."""
    table, (margin, _, batch) = run.table, run.plan
    n, d = table.shape
    left = np.pad(run.counts, (0, d + 1 - len(run.counts)))
    lower, weights, bounds = np.zeros(n), np.full(n, 1 / n), [math.log(n)]
    distances, multipliers = np.zeros((0, n)), np.zeros(0)
    for step in run.steps:
        level, cut = step["normalised_quantile"]
        _require_a_cut(table, weights, level, cut)
        distances = np.vstack([distances, _distances(cut, table)])
        is_round = weights @ (distances[-1] - lower) >= 7 / 8 * margin
        require(is_round == ("split_exactly" in step), "a round is played, or left out, wrongly")
        if is_round:
            taken, rest = (np.bincount(s.values, s.counts, d + 1) for s in step["split_exactly"])
            require(taken.sum() == batch, f"a batch has {taken.sum():.0f} samples, not {batch}")
            require((taken + rest == left).all(), "a batch is not taken from the unused samples")
            left, estimates = rest, _estimates(table, weights, step, taken / batch)
            lower = np.maximum(lower, estimates - margin / 2)
        if step is run.steps[-1]:
            break
        surplus = distances - lower - margin
        require(_best_surplus(surplus) >= -1e-6, "it goes on although a mixture of cuts would do")
        first = np.append(multipliers, -weights @ surplus[-1])
        multipliers = step["largest_entropy"]
        bounds.append(logsumexp(multipliers @ surplus))
        weights = softmax(multipliers @ surplus)
        require(multipliers.min() >= 0, "a multiplier is negative")
        require(bounds[-1] <= logsumexp(first @ surplus) + ROUNDING, "U is above the first step's")
        gap = bounds[-1] - entr(weights).sum()
        require(gap <= margin**2 / 32 + ROUNDING, "the entropy is too far below the largest")
    masses = run.outcome.masses
    assert masses is not None
    require(masses.min() >= 0 and abs(masses.sum() - 1) <= ROUNDING, "Q is no distribution")
    require((_distances(masses, table) - lower).max() <= margin + ROUNDING, "Q misses the margin")
    require(abs(run.outcome.least - lower.min()) <= ROUNDING, "the lower bound is not the least y")
    return bounds


def _drawn(table: Any, truth: Any, samples: int, rng: Rng) -> tuple[Array, Array]:
    return np.array(table, float), rng.multinomial(samples, np.array(truth, float))


def _cases(rng: Rng) -> Iterator[tuple[str, Array, Array]]:
    tight = near_tight(4, 3, 2)
    yield "Disjoint candidates", np.eye(9), rng.multinomial(400, [0.6] + [0.05] * 8)
    yield "Too few samples", np.eye(3), np.array([1, 0, 1])
    yield "Ties", *_drawn(tight.table, tight.target, 10**8, rng)
    yield "Samples outside", *_drawn(rng.dirichlet([0.5] * 5, 7), [1 / 6] * 6, 10**8, rng)
    yield "Over a billion samples", *_drawn(*dirichlet(12, 4, rng), 2 * 10**9, rng)
    yield "Many candidates", *_drawn(*dirichlet(1000, 4, rng), 10**5, rng)


def _with(**factors: float) -> Runner:
    def run(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
        changes: Any = {name: getattr(setting, name) * times for name, times in factors.items()}
        return RUNNERS[NAME](problem, replace(setting, **changes), rng)

    return run


@claim(
    f"{NAME}.algorithm",
    "tested",
    "Each cut, batch, bound and multiplier of the method's runs is one that the spec allows, and "
    "it returns as soon as a mixture of the cuts is within the margin. Its batches are random.",
    control("the method takes twice its risk", run=_with(risk=2)),
)
def _algorithm(record: Record, run: Runner = RUNNERS[NAME]) -> None:
    rng = record.rng()
    for name, table, counts in _cases(rng):
        found = recorded(run, table, counts, rng)
        entropy_bounds(found)
        # Hoeffding's inequality holds without replacement too; this fails once in 10¹⁵ outcomes.
        deviation = math.sqrt(18 / found.plan.batch)
        seen = [np.bincount(b.values, b.counts, len(counts)) / b.total for b in found.batches]
        is_random = all(np.abs(each - counts / counts.sum()).max() <= deviation for each in seen)
        holds(record, name, is_random, f"{len(found.steps)} cuts and {len(seen)} rounds")


@claim(
    f"{NAME}.cost",
    "tested",
    "In runs of several rounds, the method makes no query and reads M samples a round. Each round lowers "
    "U by μ²/8 and each cut by μ²/128, so there are at most R rounds and 1 + 128·ln n/μ² cuts. The "
    "work of the solvers is not counted.",
    control("it reads the batches of twice the samples", run=_with(samples=2)),
    uses=(f"{NAME}.algorithm", f"{NAME}.rounds"),
)
def _cost(record: Record, run: Runner = RUNNERS[NAME]) -> None:
    rng = record.rng()
    for n, d, samples in ((10, 6, 10**9), (100, 8, 10**8)):
        table, counts = _drawn(rng.dirichlet([1.0] * d, n), rng.dirichlet([1.0] * d), samples, rng)
        found = recorded(run, table, counts, rng)
        (margin, most, batch), cuts, rounds = found.plan, len(found.steps), len(found.batches)
        used = sum(each.total for each in found.batches)
        require(used == rounds * batch <= samples, f"{rounds} rounds read {used:,} samples")
        shares = [8 if "split_exactly" in step else 128 for step in found.steps[:-1]]
        falls = -np.diff(entropy_bounds(found))
        require((falls * shares >= margin**2).all(), "U falls too slowly")
        holds(
            record,
            f"With n = {n}, d = {d} and s = {samples:,}",
            3 <= rounds <= most and cuts <= 1 + 128 * math.log(n) / margin**2 and not found.queries,
            f"{cuts} cuts, and {rounds} rounds of at most {most:,}, on {used:,} samples",
        )
