"""The algorithms of ``spec/coq`` and those of the reference give the same answers."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from fractions import Fraction
from functools import partial
from types import ModuleType
from typing import Any, NamedTuple, TypeVar
from unittest.mock import patch

import numpy as np

import hyposel_ref
from hyposel_ref import solve
from hyposel_ref.algorithms import multiplicative
from hyposel_ref.certificate import Certificate, ProofCertificate
from hyposel_ref.errors import OptBoundError
from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.problem import Approximation, Problem
from hyposel_ref.samples import read_sample
from verify.coq_driver.cases import (
    Table,
    fresh_tables,
    matrix,
    synthetic_semi_distances,
    vector_tables,
)
from verify.coq_driver.coins import Coins, listed, rational
from verify.coq_driver.replay import Run, agree
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.harness.transcript import Case, WatchedProblem

ON_TABLES = "On the vectors and on fresh tables"
REFUSED = -1
ONE_QUERY_MORE = control("the reference is charged one query more", extra=1)
Kind = TypeVar("Kind", Certificate, ProofCertificate)


def tables_for(record: Record, name: str, count: int = 60) -> list[Table]:
    return [*vector_tables(name), *fresh_tables(record.effort(count), record.rng())]


def problem_of(table: Table) -> Problem:
    sample = read_sample(np.arange(len(table.counts)), table.counts)
    return hyposel_ref.prepare(table.rows).observe(sample, np.random.default_rng(0))


def agreement(name: str, says: str, wrong: Any) -> Callable[[Any], Any]:
    statement = f"{name} in Coq, on rationals, agrees with the reference {says}."
    return claim(
        f"{name}.agreement", "tested", statement, wrong, uses=("formal.bridge",), coq=("Replay",)
    )


def selected(table: Table, method: str) -> hyposel_ref.Selection:
    outcomes = np.arange(len(table.counts))
    return hyposel_ref.select(table.rows, outcomes, counts=table.counts, method=method)


def agrees_without_coins(name: str, term: str, shown: str = "", wrong: str = "best-first") -> None:
    """Give a method ``NAME.agreement``, with the method ``wrong`` as its control.

    ``term`` is its answer in Coq. With ``shown``, which prints that answer, it is a program, and its
    queries are compared too.
    """
    says = "exactly, and makes as many queries" if shown else "exactly"
    term = f"counted [] w distance ({term}) ({shown})" if shown else term
    other = control(f"the reference runs {wrong}", method=wrong)

    @agreement(name, says, other.also(ONE_QUERY_MORE) if shown else other)
    def _evidence(record: Record, method: str = name, extra: int = 0) -> None:
        def run(table: Table) -> Run:
            found = selected(table, method)
            answer = [found.index] if found.weights is None else list(found.weights)
            queries = [found.queries + extra] * bool(shown)
            return Run(table.name, table.around(term), answer + queries)

        agree(record, ON_TABLES, list(map(run, tables_for(record, name))))


def forged_certificates(certificate: Kind, rng: Rng) -> Iterator[Kind]:
    """Yield the certificate with its winner or its witnesses changed, which may leave it valid."""
    n = len(certificate.witnesses)
    changed = np.where(np.arange(n) == rng.integers(n), rng.integers(n + 1), certificate.witnesses)
    yield replace(certificate, witnesses=changed)
    yield replace(certificate, witnesses=certificate.witnesses[1:])
    yield replace(certificate, winner=int(rng.integers(n + 1)))


class Sampling(NamedTuple):
    """How a method that samples semi-distances is run in Coq.

    Attributes:
        call: From a setting and the first arguments, the call that the theorem's statement makes,
            and how to print its result.
        draw_counts: The functions of the reference that say how many draws to make.
        scales: With the true numbers of draws, cases of this size are counted. So most runs
            multiply those numbers by one of these.
        limits: Constants of the reference that cases of this size do not reach, and that the theorem
            leaves free. A synthetic case may set each to the value given here.
        cases: How many synthetic cases to run.
    """

    call: Callable[[Setting, str], str]
    draw_counts: list[tuple[ModuleType, str]]
    scales: list[float]
    limits: tuple[tuple[ModuleType, str, float], ...] = ()
    cases: int = 100


@contextmanager
def _draws_scaled(sampling: Sampling, scale: float) -> Iterator[None]:
    with ExitStack() as stack:
        for module, name in sampling.draw_counts:
            count = getattr(module, name)
            stack.enter_context(patch.object(module, name, lambda *a, f=count: scale * f(*a)))
        yield


def _with_coins(
    record: Record, name: str, sampling: Sampling, stretch: float = 1, extra: int = 0
) -> None:
    rng, method = record.rng(), METHODS[name]

    def run(problem: Problem, setting: Setting, scale: float) -> tuple[str, list[Any]]:
        coins: Any = Coins(int(rng.integers(2**32)))
        with _draws_scaled(sampling, scale * stretch):
            try:
                answer = method.run(problem, setting, coins).index
            except OptBoundError:
                answer = REFUSED
            program = sampling.call(setting, f"Q (scaled {rational(scale)}) n")
            queries = problem.oracle.queries + extra
            return f"counted {listed(coins.tape)} w w {program}", [answer, queries]

    def on_table(table: Table) -> Run:
        problem, delta = problem_of(table), table.request["delta"]
        setting = solve.plan(method, problem.n, problem.sample.total, delta, Approximation())
        term, answer = run(
            problem, replace(setting, opt_bound=table.request.get("opt_bound", 0)), 1
        )
        return Run(table.name, table.around(term), answer)

    def synthetic(number: int) -> Run:
        w: Array = synthetic_semi_distances(rng)
        risk, error = rng.choice([997, 461, 131]) / 1024, rng.choice([1, 3, 4, 7]) / 16
        case = Case(len(w), lambda i, j: w[i, j], 10**7, risk, risk, error, rng.integers(4) / 16)
        with ExitStack() as stack:
            for limit in sampling.limits:
                if rng.integers(2):
                    stack.enter_context(patch.object(*limit))
            term, answer = run(WatchedProblem(case), case.setting(), rng.choice(sampling.scales))
        given = f"let n := {len(w)}%nat in let w := {matrix(w)} in"
        return Run(f"synthetic case {number}", f"{given} {term}", answer)

    text = "On synthetic semi-distances, with the numbers of draws scaled alike on both sides"
    agree(record, text, [synthetic(number) for number in range(record.effort(sampling.cases))])
    agree(record, ON_TABLES, [on_table(t) for t in tables_for(record, name, 20) if len(t.rows) > 1])


def agrees_on_coins(name: str, sampling: Sampling) -> None:
    """Give a method that samples semi-distances ``NAME.agreement``."""
    agreement(
        name,
        "on the same coins: it asks for the same draws in the same order, makes as many queries, "
        "and gives the same answer",
        control("the reference takes a tenth fewer draws", stretch=0.9).also(ONE_QUERY_MORE),
    )(partial(_with_coins, name=name, sampling=sampling))


TOLERANCE = 1e-9


def drawn_samples(table: Table, rounds: int, rng: Rng) -> Array:
    return rng.choice(len(table.counts), rounds, p=table.counts / table.counts.sum())


def agrees_for_some_rounds(
    name: str,
    rounds: int,
    largest_gain: float,
    both: Callable[[Array, Array, Any, str], tuple[str, Array]],
    counts: bool = False,
) -> None:
    """Give a weighted method ``NAME.agreement``. Its fractions soon grow too long to follow.

    ``both`` takes the masses, the samples, the coins and the step in Coq. It returns the Coq term
    and the reference's answer. With ``counts``, both end with what the run used.
    """
    also = ", and uses as many samples, draws and densities" if counts else ""

    @agreement(
        name,
        f"to {TOLERANCE:g}, on the same samples and coins, for {rounds} rounds{also}",
        control("the reference's step is a tenth smaller", stretch=10 / 9),
    )
    def _evidence(record: Record, stretch: float = 1) -> None:
        rng = record.rng()

        def run(table: Table) -> Run:
            masses, coins = table.rows.astype(float), Coins(int(rng.integers(2**32)))
            outcomes = drawn_samples(table, rounds, rng)
            step = multiplicative.step_size(len(masses), rounds, largest_gain)
            near = Fraction(stretch * step).limit_denominator(10**6)
            with patch.object(multiplicative, "step_size", lambda *_: float(near) / stretch):
                term, answer = both(masses, outcomes, coins, rational(near))
            return Run(table.name, table.around(term), list(answer))

        tables = [table for table in tables_for(record, name, 20) if len(table.rows) > 1]
        agree(record, f"{ON_TABLES}, for {rounds} samples", list(map(run, tables)), TOLERANCE)
