"""The algorithms of ``spec/coq`` and those of the reference give the same answers."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import ceil, log2
from types import ModuleType
from typing import Any, NamedTuple, TypeVar
from unittest.mock import patch

import numpy as np

import hyposel_ref
from hyposel_ref import solve
from hyposel_ref.algorithms import (
    first_proof,
    improper,
    known_opt,
    multiplicative,
    quantile,
    weighted_medians,
    weighted_quantiles,
)
from hyposel_ref.algorithms.threshold import degrees, level_sets
from hyposel_ref.certificate import Certificate, ProofCertificate, find_flaw
from hyposel_ref.errors import OptBoundError
from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.quantiles import quantile_masses
from hyposel_ref.methods.table import METHODS
from hyposel_ref.methods.weighted import median_estimates
from hyposel_ref.numeric import Array, Rng
from hyposel_ref.problem import Approximation, Problem
from hyposel_ref.samples import read_sample
from verify.claim import claim, control
from verify.evidence.record import Record
from verify.formal.cases import Table, fresh_tables, made_up_semi_distances, matrix, vector_tables
from verify.formal.coins import Coins, listed, rational
from verify.formal.replay import Run, agree
from verify.transcript import Case, WatchedProblem

ON_TABLES = "On the vectors and on fresh tables"
REFUSED = -1
Kind = TypeVar("Kind", Certificate, ProofCertificate)


def _tables(record: Record, name: str, count: int = 60) -> list[Table]:
    return [*vector_tables(name), *fresh_tables(record.effort(count), record.rng())]


def _problem(table: Table) -> Problem:
    sample = read_sample(np.arange(len(table.counts)), table.counts)
    return hyposel_ref.prepare(table.rows).observe(sample, np.random.default_rng(0))


def _agreement(name: str, says: str, wrong: Any) -> Callable[[Any], Any]:
    statement = f"{name} in Coq, on rationals, agrees with the reference {says}."
    return claim(
        f"{name}.agreement", "tested", statement, wrong, uses="formal.bridge", coq="Replay"
    )


def _selected(table: Table, method: str) -> hyposel_ref.Selection:
    outcomes = np.arange(len(table.counts))
    return hyposel_ref.select(table.rows, outcomes, counts=table.counts, method=method)


def agrees_without_coins(name: str, term: str, wrong: str = "best-first") -> None:
    """Give a method ``NAME.agreement``. ``term`` is its answer in Coq; ``wrong`` is the control."""

    @_agreement(name, "exactly", control(f"the reference runs {wrong}", method=wrong))
    def _evidence(record: Record, method: str = name) -> None:
        def run(table: Table) -> Run:
            found = _selected(table, method)
            answer = [found.index] if found.weights is None else list(found.weights)
            return Run(table.name, table.around(term), answer)

        agree(record, ON_TABLES, list(map(run, _tables(record, name))))


agrees_without_coins("mixture", "map (mixture n w) (below n)", wrong="mixture-lp")
agrees_without_coins("elimination", "index (elimination n w distance)")
agrees_without_coins("min-distance", "index (min_distance n d H p)")
agrees_without_coins("min-loss-weight", "index (min_loss_weight n w distance)")
agrees_without_coins("scheffe-tournament", "index (tournament n w)")


def _certifies(certificate: Certificate) -> str:
    stated, witnesses = rational(certificate.max_semi_distance), listed(certificate.witnesses)
    return f"flag (certifies n w {certificate.winner} {stated} {witnesses}%nat)"


def _forged(certificate: Kind, rng: Rng) -> Iterator[Kind]:
    """Yield the certificate with its winner or its witnesses changed, which may leave it valid."""
    n = len(certificate.witnesses)
    changed = np.where(np.arange(n) == rng.integers(n), rng.integers(n + 1), certificate.witnesses)
    yield replace(certificate, witnesses=changed)
    yield replace(certificate, witnesses=certificate.witnesses[1:])
    yield replace(certificate, winner=int(rng.integers(n + 1)))


@_agreement(
    "best-first",
    "exactly: on all semi-distances, on the winner's Ŵ, and on which certificates are valid",
    control("the reference's checker forgives 1/64", tolerance=Fraction(1, 64)),
)
def _best_first(record: Record, tolerance: Fraction = Fraction(0)) -> None:
    rng = record.rng()

    def run(table: Table) -> Run:
        found, oracle = _selected(table, "best-first"), _problem(table).oracle
        assert isinstance(found.certificate, Certificate)
        true = found.certificate
        certificates = [true, *_forged(true, rng)]
        for shift in (Fraction(1, 64), Fraction(-1, 64)):
            certificates += [replace(true, max_semi_distance=true.max_semi_distance + shift)]
        if given := table.request.get("certificate"):
            stated, witnesses = Fraction(given["max_semi_distance"]), np.array(given["witnesses"])
            certificates += [Certificate(given["winner"], witnesses, stated)] * bool(
                min(given["winner"], *witnesses) >= 0
            )
        matrix = np.array([oracle.pairs(i, np.arange(oracle.n))[0] for i in range(oracle.n)])
        valid = [int(find_flaw(oracle, each, tolerance) is None) for each in certificates]
        # Among equal Ŵ, the search may return any.
        term = "max_semi_distance n w (best_first n w) :: concat (rows_of n w)"
        return Run(
            table.name,
            table.around(f"{term} ++ {listed(map(_certifies, certificates))}"),
            [matrix[:, found.index].max(), *matrix.ravel(), *valid],
        )

    others = [*vector_tables("check_certificate"), *vector_tables("semi_distances")]
    agree(record, ON_TABLES, list(map(run, [*_tables(record, "best-first"), *others])))


def _proves_near(certificate: ProofCertificate) -> str:
    witnesses = listed(certificate.witnesses)
    return f"flag (proves_near n w distance {certificate.winner} {witnesses}%nat)"


@_agreement(
    "first-proof",
    "on which certificates are valid, and accepts those that the reference's search finds",
    control("the reference's checker forgives 1/64", tolerance=Fraction(1, 64)),
)
def _first_proof(record: Record, tolerance: Fraction = Fraction(0)) -> None:
    rng = record.rng()

    def certificate(table: Table, budget: int) -> ProofCertificate:
        with patch.object(first_proof, "EXACT_BUDGET", budget):
            found = _selected(table, "first-proof").certificate
        assert isinstance(found, ProofCertificate)
        return found

    def run(table: Table) -> Run:
        # On tables of this size, only a budget of 0 keeps the exact search from finishing first.
        found = [certificate(table, budget) for budget in (first_proof.EXACT_BUDGET, 0)]
        oracle = _problem(table).oracle
        forged = [*_forged(found[-1], rng), *(replace(found[0], winner=j) for j in range(oracle.n))]
        valid = [int(find_flaw(oracle, each, tolerance) is None) for each in forged]
        term = listed(map(_proves_near, [*found, *forged]))
        return Run(table.name, table.around(term), [1] * len(found) + valid)

    agree(record, ON_TABLES, list(map(run, _tables(record, "first-proof", 40))))


class Sampling(NamedTuple):
    """How a method that samples semi-distances is run in Coq.

    Attributes:
        call: From a setting and the first arguments, the call that the theorem's statement makes,
            and how to print its result.
        draw_counts: The functions of the reference that say how many draws to make.
        scales: With the true numbers of draws, cases of this size are counted. So most runs
            multiply those numbers by one of these.
    """

    call: Callable[[Setting, str], str]
    draw_counts: list[tuple[ModuleType, str]]
    scales: list[float]


@contextmanager
def _draws_scaled(sampling: Sampling, scale: float) -> Iterator[None]:
    with ExitStack() as stack:
        for module, name in sampling.draw_counts:
            count = getattr(module, name)
            stack.enter_context(patch.object(module, name, lambda *a, f=count: scale * f(*a)))
        yield


def _with_coins(record: Record, name: str, sampling: Sampling, stretch: float = 1) -> None:
    rng, row = record.rng(), METHODS[name]

    def run(problem: Problem, setting: Setting, scale: float) -> tuple[str, list[Any]]:
        coins: Any = Coins(int(rng.integers(2**32)))
        with _draws_scaled(sampling, scale * stretch):
            try:
                answer = row.run(problem, setting, coins).index
            except OptBoundError:
                answer = REFUSED
            program = sampling.call(setting, f"Q (scaled {rational(scale)}) n w")
            return f"on_coins {listed(coins.tape)} {program}", [answer]

    def on_table(table: Table) -> Run:
        problem, delta = _problem(table), table.request["delta"]
        setting = solve.plan(row, problem.n, problem.sample.total, delta, Approximation())
        term, answer = run(
            problem, replace(setting, opt_bound=table.request.get("opt_bound", 0)), 1
        )
        return Run(table.name, table.around(term), answer)

    def made_up(number: int) -> Run:
        w: Array = made_up_semi_distances(rng)
        risk, error = rng.choice([997, 461, 131]) / 1024, rng.choice([1, 3, 4, 7]) / 16
        case = Case(len(w), lambda i, j: w[i, j], 10**7, risk, risk, error, rng.integers(4) / 16)
        term, answer = run(WatchedProblem(case), case.setting(), rng.choice(sampling.scales))
        given = f"let n := {len(w)}%nat in let w := {matrix(w)} in"
        return Run(f"made-up case {number}", f"{given} {term}", answer)

    text = "On made-up semi-distances, with the numbers of draws scaled alike on both sides"
    agree(record, text, [made_up(number) for number in range(record.effort(100))])
    agree(record, ON_TABLES, [on_table(t) for t in _tables(record, name, 20) if len(t.rows) > 1])


def agrees_on_coins(name: str, sampling: Sampling) -> None:
    """Give a method that samples semi-distances ``NAME.agreement``."""
    _agreement(
        name,
        "on the same coins: it asks for the same draws in the same order, and gives the same answer",
        control("the reference takes a tenth fewer draws", stretch=0.9),
    )(partial(_with_coins, name=name, sampling=sampling))


def _known_opt_call(s: Setting, first: str) -> str:
    # The theorem holds for any number of scans.
    scans = ceil(log2(s.n) * known_opt.stage_draws(1, s.n, s.delta))
    given = " ".join(map(rational, (s.opt_bound, s.error, s.delta)))
    return f"(@known_opt {first} {given} {scans}) maybe"


agrees_on_coins(
    "known-opt", Sampling(_known_opt_call, [(known_opt, "stage_draws")], [1, 2**-4, 2**-6, 2**-8])
)
agrees_on_coins(
    "threshold",
    Sampling(
        lambda s, first: f"(@threshold {first} {rational(s.error)} {rational(s.risk)}) index",
        [(degrees, "degree_trials"), (level_sets, "level_draws")],
        [1, 2**-6, 2**-9, 2**-12, 2**-15, 2**-18],
    ),
)
agrees_on_coins(
    "quantile",
    Sampling(
        lambda s, first: f"(@quantile {first} {rational(s.risk)}) index",
        [(quantile, "quantile_draws")],
        [1, 2**-4, 2**-5, 2**-7],
    ),
)

QUANTILE_ROUNDS = 3
TOLERANCE = 1e-9


def _drawn(table: Table, rounds: int, rng: Rng) -> Array:
    return rng.choice(len(table.counts), rounds, p=table.counts / table.counts.sum())


def agrees_for_some_rounds(
    name: str,
    rounds: int,
    largest_gain: float,
    both: Callable[[Array, Array, Any, str], tuple[str, Array]],
) -> None:
    """Give a weighted method ``NAME.agreement``. Its fractions soon grow too long to follow.

    ``both`` takes the masses, the samples, the coins and the arguments in Coq. It returns the Coq
    term and the reference's answer.
    """

    @_agreement(
        name,
        f"to {TOLERANCE:g}, on the same samples and coins, for {rounds} rounds",
        control("the reference's step is a tenth smaller", stretch=10 / 9),
    )
    def _evidence(record: Record, stretch: float = 1) -> None:
        rng = record.rng()

        def run(table: Table) -> Run:
            masses, coins = table.rows.astype(float), Coins(int(rng.integers(2**32)))
            outcomes = _drawn(table, rounds, rng)
            step = multiplicative.step_size(len(masses), rounds, largest_gain)
            near = Fraction(stretch * step).limit_denominator(10**6)
            given = f"n d H {rational(near)} {listed(outcomes)}%nat"
            with patch.object(multiplicative, "step_size", lambda *_: float(near) / stretch):
                term, answer = both(masses, outcomes, coins, given)
            return Run(table.name, table.around(term), list(answer))

        tables = [table for table in _tables(record, name, 20) if len(table.rows) > 1]
        agree(record, f"{ON_TABLES}, for {rounds} samples", list(map(run, tables)), TOLERANCE)


def _scores(masses: Array, outcomes: Array, coins: Any, given: str) -> tuple[str, Array]:
    answer = median_estimates(masses, outcomes, coins, compiled=False)
    return (
        f"on_coins {listed(coins.tape)} (median_scores {given}) (fun f => map f (below n))",
        answer,
    )


def _masses(masses: Array, outcomes: Array, coins: Any, given: str) -> tuple[str, Array]:
    return f"map (improper {given}) (below d)", improper.average_quantile(masses, outcomes)


agrees_for_some_rounds("weighted-medians", 4, weighted_medians.LARGEST_GAIN, _scores)
agrees_for_some_rounds("improper", 3, improper.LARGEST_GAIN, _masses)


@_agreement(
    "weighted-quantiles",
    f"to {TOLERANCE:g}, on the same samples and coins, for {QUANTILE_ROUNDS} rounds",
    control("the reference's step is a tenth smaller", stretch=10 / 9),
)
def _weighted_quantiles(record: Record, stretch: float = 1) -> None:
    rng = record.rng()

    def run(table: Table) -> Run:
        masses, coins = table.rows.astype(float), Coins(int(rng.integers(2**32)))
        outcomes = _drawn(table, QUANTILE_ROUNDS, rng)
        # A level that is exactly some candidates' weight would leave the quantile to rounding.
        c = Fraction(int(rng.integers(12, 22)), 23)
        true = weighted_quantiles.constants(len(masses), len(outcomes), 0.05, float(1 + 1 / c))
        eta, kappa = Fraction(true.step).limit_denominator(30), true.floor
        near = true._replace(step=float(eta) / stretch)
        answer = quantile_masses(masses, outcomes, near, coins, compiled=False)  # type: ignore[arg-type]
        played = f"weighted_quantiles n d H {rational(c)} {rational(eta)} {listed(outcomes)}%nat"
        output = f"normalised d (raised_mean n H {rational(kappa)} rounds)"
        term = f"on_coins {listed(coins.tape)} ({played}) (fun rounds => map ({output}) (below d))"
        return Run(table.name, table.around(term), list(answer))

    # Most vectors share their candidates, and each case takes Coq a while.
    distinct = {str(t.rows): t for t in _tables(record, "weighted-quantiles", 12)}
    tables = [table for table in distinct.values() if len(table.rows) > 1]
    text = f"{ON_TABLES}, for {QUANTILE_ROUNDS} samples"
    agree(record, text, list(map(run, tables)), TOLERANCE)
