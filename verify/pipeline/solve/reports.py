"""``solve`` divides δ soundly, and reports what the method and the problem gave it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, product
from typing import Any

import numpy as np

from hyposel_ref.api import samples_needed, select
from hyposel_ref.certificate import Certificate
from hyposel_ref.methods.interface import Method, Outcome
from hyposel_ref.methods.table import METHODS
from hyposel_ref.problem import Approximation
from hyposel_ref.selection import Selection
from hyposel_ref.solve import plan, solve
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, require
from verify.evidence.record import Record
from verify.pipeline.solve.staged import Solver, StagedCandidates, spread, staged
from verify.templates.expected_report import Terms, is_refused, sets_needed

Case = tuple[str, int, Terms]
RANGE = "n up to each method's limit, s up to 2⁵³ and δ down to 10⁻³⁰⁰"
FIELDS = "n", "samples", "delta", "risk", "error", "slack", "opt_bound", "alpha"


def _cases(record: Record, each: int) -> Iterator[Case]:
    rng = record.rng()
    for name, method in METHODS.items():
        yield from ((name, n, terms) for n, terms in spread(method, rng, record.effort(each)))


def _with_method(**changes: Any) -> Solver:
    """Return ``solve``, with these fields of any method changed."""
    return lambda c, p, method, *rest: solve(c, p, replace(method, **changes), *rest)


def _without_slack(candidates: Any, problem: Any, *rest: Any) -> Selection:
    problem.terms = replace(problem.terms, slack=0)
    return solve(candidates, problem, *rest)


def _without_mass_error(candidates: Any, problem: Any, *rest: Any) -> Selection:
    problem.terms = replace(problem.terms, mass_error=0)
    return solve(candidates, problem, *rest)


@claim(
    "way.budget",
    "tested",
    "For every method, the δ that solve gives the approximation, the method's risk, and "
    f"Hoeffding's tails on the sets that its proof needs add up to at most δ, for {RANGE}.",
    control(
        "every method counts the sets of the best alone", solver=_with_method(sets=lambda n: n - 1)
    ),
)
def _budget(record: Record, solver: Solver = solve) -> None:
    def is_within_delta(case: Case) -> bool:
        name, n, terms = case
        # Without a mass error, e is the sampling error to the last digit.
        run = staged(solver, METHODS[name], n, replace(terms, mass_error=0))
        (setting,), sets = run.settings, sets_needed(name, n)
        require(run.approximations, f"{name} never asks what the oracle loses")
        require(all(m >= sets for m, _ in run.approximations), f"{name} asks about too few sets")
        require(run.found.samples <= terms.samples, f"{name} counts samples that it lacks")
        tails = sets and math.exp(math.log(2 * sets) - 2 * run.found.samples * setting.error**2)
        parts = [*(delta for _, delta in run.approximations), setting.risk, tails]
        return min(parts) >= 0 and bool(sum(parts) <= run.found.delta * (1 + 1e-11))

    for_each(record, "The parts, as they were handed out", _cases(record, 40), is_within_delta)


@claim(
    "way.solve",
    "tested",
    f"For {RANGE}, solve runs each method with the spec's e and σ, reports its guarantee "
    "at those, and returns what the method chose. samples_needed gives the fewest samples that "
    "reach an ε.",
    control("σ is dropped", solver=_without_slack),
    covers=("way.samples-needed",),
)
def _solve(record: Record, solver: Solver = solve) -> None:
    def reports_its_guarantee(case: Case) -> bool:
        name, n, terms = case
        method = METHODS[name]
        ratio = 1.25 if name == "mixture-lp" else None
        run = staged(solver, method, n, terms, Outcome(n - 1, least=0, ratio=ratio))
        found, wanted = run.found, replace(terms.setting(method, n), ratio=ratio)
        loss = Approximation(terms.mass_error, terms.slack)
        planned = plan(method, n, terms.samples, terms.delta, loss, terms.reserve)
        ours = [getattr(run.settings[0], field) for field in FIELDS]
        ours += [planned.risk, planned.error, planned.slack, found.factor, found.epsilon or 0]
        theirs = [getattr(wanted, field) for field in FIELDS]
        epsilon = method.epsilon(wanted) if method.epsilon else 0
        theirs += [wanted.risk, wanted.error, wanted.slack, method.factor(wanted), epsilon]
        if method.epsilon:
            without = method.epsilon(replace(wanted, slack=0))
            # No distance is over 1, so a method may stop there.
            is_counted = epsilon == 1 or epsilon * (1 + 1e-12) >= without + terms.slack
            require(is_counted, f"σ is not in the ε of {name}")
        labels = found.method, found.index, found.delta, found.samples, found.epsilon is None
        return labels == (name, n - 1, terms.delta, wanted.samples, not method.epsilon) and all(
            math.isclose(a, b, rel_tol=1e-12) for a, b in zip(ours, theirs, strict=True)
        )

    for_each(record, "The setting and the guarantee", _cases(record, 40), reports_its_guarantee)
    for_each(
        record, "One candidate, and one too many", METHODS, lambda m: _ends(solver, METHODS[m])
    )
    for_each(record, "Through select, on one candidate", METHODS, _selects_alone)
    _outputs(record, solver)
    bounded = [name for name, method in METHODS.items() if method.epsilon]
    for_each(record, "The fewest samples that reach ε", bounded, _needs_the_fewest)


def _needs_the_fewest(name: str) -> bool:
    method = METHODS[name]

    def is_the_fewest(n: int, epsilon: float, delta: float) -> bool:
        samples = samples_needed(n, epsilon, delta, method=name)
        enough, fewer = (
            staged(solve, method, n, Terms(s, delta)).found.epsilon or 0
            for s in (samples, samples - 1)
        )
        return bool(enough <= epsilon < fewer)

    epsilons = 0.5, 0.1 if method.max_samples < 2**53 else 1e-5
    cases = product([2, 37, method.max_candidates], epsilons, [0.5, 1e-12])
    return all(is_the_fewest(*case) for case in cases)


def _ends(solver: Solver, method: Method) -> bool:
    terms = Terms(100, 0.05, 0.01, 0.02)
    alone = staged(solver, method, 1, terms).found
    is_exact = (alone.index, alone.distribution, alone.factor, alone.epsilon) == (
        0,
        "member 0",
        1,
        0,
    )
    return is_exact and is_refused(staged, solver, method, method.max_candidates + 1, terms)


def _selects_alone(name: str) -> bool:
    """A method whose ε rests on a bound on OPT must not run without one."""
    method, given = METHODS[name], ([[0.5, 0.5]], [0])
    low, high = (Terms(9, 0.1, opt_bound=bound).setting(method, 2) for bound in (0, 1))
    needs_bound = method.epsilon is not None and method.epsilon(low) != method.epsilon(high)
    found = select(*given, method=name, opt_bound=1, rng=0)
    is_exact = (found.index, found.epsilon, found.opt_lower_bound) == (0, 0, 0)
    return is_exact and is_refused(select, *given, method=name, rng=0) == needs_bound


def _outputs(record: Record, solver: Solver) -> None:
    candidates = StagedCandidates(3, ["a", "b", "c"])
    candidates.outcomes = ["x", "y"]
    masses, proof = np.array([0.25, 0.75]), Certificate(1, np.zeros(3, np.intp), 0.5)
    cases: list[tuple[Outcome, int | None, Any]] = [
        *((Outcome(i), i, f"member {i}") for i in range(3)),
        *((Outcome(weights=np.eye(3)[i]), i, f"member {i}") for i in range(3)),
        (Outcome(1, certificate=proof), 1, "member 1"),
        (Outcome(weights=np.array([0.25, 0, 0.75])), None, "mixture [0.25, 0.0, 0.75]"),
        (Outcome(weights=np.array([1e-30, 1, 0])), None, "mixture [1e-30, 1.0, 0.0]"),
        (Outcome(masses=masses), None, masses),
    ]

    def is_passed_on(case: tuple[Outcome, int | None, Any]) -> bool:
        outcome, index, distribution = case
        found = staged(solver, METHODS["best-first"], 3, Terms(9, 0.1), outcome, candidates).found
        name = None if index is None else "abc"[index]
        return (
            (found.index, found.name, found.outcomes, found.queries) == (index, name, ["x", "y"], 3)
            and np.array_equal(found.distribution, distribution)
            and found.weights is outcome.weights
            and found.certificate is outcome.certificate
        )

    for_each(record, "An index, weights or masses", cases, is_passed_on)


@claim(
    "way.lower-bound",
    "tested",
    "The reported lower bound on OPT is the method's least value, or else the least that the "
    f"oracle saw, less the whole of e, and cut off at 0, for {RANGE}.",
    control("the mass error is not subtracted", solver=_without_mass_error),
)
def _lower_bound(record: Record, solver: Solver = solve) -> None:
    def is_right(case: tuple[Case, float | None]) -> bool:
        (name, n, terms), least = case
        found = staged(solver, METHODS[name], n, terms, Outcome(0, least=least)).found
        wanted = (0.375 if least is None else least) - terms.setting(METHODS[name], n).error
        return math.isclose(found.opt_lower_bound, max(0, wanted), abs_tol=1e-14)

    for_each(record, "In floating point", zip(_cases(record, 41), cycle([None, 0, 0.9])), is_right)
