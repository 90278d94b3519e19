"""Count a method's queries against a bound."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.numeric import Rng
from hyposel_ref.problem import Problem
from verify.evidence.exact import require
from verify.evidence.record import Inconclusive, Record, Step
from verify.harness.definitions import all_pairs
from verify.harness.differential import CUT_OFF, ending
from verify.harness.transcript import RUNNERS, Case, Runner, WatchedProblem


def with_all_pairs(name: str, times: int = 1) -> Runner:
    """Return, for a control, a method's runner that is also charged for every pair."""

    def run(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
        problem.oracle.count(times * all_pairs(problem.n))
        return RUNNERS[name](problem, setting, rng)

    return run


def spent(run: Runner, case: Case, rng: Rng) -> tuple[int, int, bool]:
    """Return a run's queries and distances, and whether it ended within the case's budget.

    The queries are those seen or those reported, whichever are more.
    """
    problem = WatchedProblem(case)
    end = ending(partial(run, problem, case.setting(), rng))
    finished = not isinstance(end, str)
    require(finished or end == CUT_OFF, f"with n = {case.n:,} the method has {end}")
    queries, distances = problem.transcript.totals()
    return max(queries, problem.oracle.queries), distances, finished


def stays_within(
    record: Record,
    text: str,
    run: Runner,
    cases: Iterable[Case],
    bound: Callable[[Case], float],
    *,
    below_all_pairs: bool,
) -> None:
    """Require each run to keep to the bound, and to ask for no distance."""
    rng, counts = record.rng(), []
    for case in cases:
        most, pairs = math.floor(bound(case)), all_pairs(case.n)
        if below_all_pairs and most >= pairs:
            raise Inconclusive(f"{text}: with n = {case.n:,} the bound is not below all pairs")
        queries, distances, finished = spent(run, replace(case, budget=min(most, case.budget)), rng)
        count = f"n = {case.n:,}: {queries:,} queries against a bound of {most:,}"
        require(queries <= most and not distances, f"{text}: {count}, and {distances:,} distances")
        if not finished:
            raise Inconclusive(f"{text}: {count}, and still no end")
        counts.append(f"{count}, and {pairs:,} pairs")
    record.steps.append(Step("property", text, "; ".join(counts)))
