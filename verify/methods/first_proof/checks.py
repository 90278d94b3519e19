"""Tests of the shipped ``first-proof``, its cost, and the checker of its certificates.

The spec allows any search, so these check invariants, and there is no listing to compare with.
"""

from functools import partial
from itertools import product
from typing import Any
from unittest.mock import patch

import numpy as np

import hyposel_ref
from hyposel_ref.algorithms import first_proof
from hyposel_ref.candidates.tables.table import DenseTable
from hyposel_ref.certificate import ProofCertificate, find_flaw
from hyposel_ref.numeric import Array
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.harness.differential import ending
from verify.harness.fake_oracles import all_matrices, matrix_oracle
from verify.harness.query_counts import stays_within, with_all_pairs
from verify.harness.synthetic import close, tied, uneven
from verify.harness.transcript import RUNNERS, Case, Rule, Runner, WatchedProblem
from verify.harness.workloads import half_uniform


@claim(
    "first-proof.floats",
    "tested",
    "In floating point too, the distance that a query gives is at most the sum of its two "
    "semi-distances, so the search needs no tolerance.",
    control("the distance is ½Σ|H_i − H_j|", summed=True),
)
def _floats(record: Record, summed: bool = False) -> None:
    rng = record.rng()

    def is_within(case: tuple[int, Any]) -> bool:
        table = rng.dirichlet(np.ones(case[0]), 30).astype(case[1])
        first, second = np.divmod(np.arange(900), 30)
        oracle = DenseTable(table).oracle(table.mean(axis=0, dtype=float))
        forward, backward, apart = oracle.compare(first, second)
        if summed:
            apart = np.abs(table[first] - table[second]).sum(axis=1) / 2
        return bool((apart <= forward + backward).all() and apart.any())

    for_each(record, "All pairs of 30", product([2, 7, 300], [np.float64, np.float32]), is_within)


@claim(
    "first-proof.checker",
    "exhaustive",
    "For all 3 × 3 tables with two levels and all certificates, the checker accepts exactly the "
    "valid ones, in at most n queries.",
    control("the checker tolerates any shortfall", tolerance=1),
)
def _checker(record: Record, tolerance: float = 0) -> None:
    def judges_right(case: tuple[Array, int, tuple[int, ...]]) -> bool:
        w, j, witnesses = case
        oracle, given = matrix_oracle(w), ProofCertificate(j, np.array(witnesses))
        valid = all(w[i, j] + w[j, i] <= 2 * w[k, i] for i, k in enumerate(witnesses))
        return (find_flaw(oracle, given, tolerance) is None) == valid and oracle.queries <= 3

    # The term 1/8 lets a witness show more than nothing, and yet too little.
    tables = [w + (1 - np.eye(3)) / 8 for w in all_matrices(3, 2)]
    cases = product(tables, range(3), product(range(3), repeat=3))
    for_each(record, "Against the definition", cases, judges_right)


def _synthetic() -> list[Case]:
    sizes = [*range(2, 9), 40, 140, 520]
    return [Case(n, rule(n)) for n in sizes for rule in (uneven, tied, close)]


def _late_spoiler(n: int) -> Rule:
    """All spoil candidate 0 at first. A second scan clears all of them but the last."""
    return lambda i, j: np.where(j == n - 1, 0.125, np.where(i == 0, 0.125, 0.5 + (i == n - 1) / 4))


def _for_rounds(most: int, run: Any = first_proof.ProofSearch.run) -> Any:
    """Return a ``ProofSearch.run`` that gives up after so many rounds."""
    return lambda search, rounds: run(search, min(rounds, most))


def _on_halves(n: int, d: int, record: Record) -> tuple[Array, Array, hyposel_ref.Selection]:
    """Return candidates that are uniform on random halves, the frequencies, and the selection."""
    rng = record.rng()
    table, counts = half_uniform(n, d, rng)[0], rng.multinomial(20_000, np.full(d, 1 / d))
    found = hyposel_ref.select(table, range(d), counts=counts, method="first-proof")
    return table, counts / counts.sum(), found


@claim(
    "first-proof.algorithm",
    "tested",
    "On synthetic semi-distances and on tables where nothing fits, the method returns a candidate with a "
    "valid certificate, and a bound that no Ŵ is below. Where the exact search ends within its "
    "budget, that is the candidate of smallest Ŵ.",
    control("the method runs best-first", run=RUNNERS["best-first"]),
)
def _algorithm(record: Record, run: Runner = RUNNERS["first-proof"]) -> None:
    def proves(case: Case, budget: int = first_proof.EXACT_BUDGET) -> bool:
        problem = WatchedProblem(case)
        found = ending(partial(run, problem, case.setting(), record.rng()))
        if isinstance(found, str) or not isinstance(found.certificate, ProofCertificate):
            return False
        w = case.rule(*np.indices((case.n, case.n))) * (1 - np.eye(case.n))
        j, shown = found.certificate.winner, w[found.certificate.witnesses, np.arange(case.n)]
        is_exact = problem.oracle.queries < budget * case.n
        return bool(
            found.index == j
            and (w[j] + w[:, j] <= 2 * shown).all()
            and found.least <= w.max(axis=0).min()
            and (j == w.max(axis=0).argmin() or not is_exact)
            and problem.oracle.queries == problem.transcript.totals()[0]
        )

    def proves_on_halves(d: int) -> bool:
        table, seen, found = _on_halves(1500, d, record)
        assert found.certificate
        rivals = table[found.certificate.witnesses]
        is_lower = found.certificate.witnesses < np.arange(len(table))
        inside = np.where(is_lower[:, None], rivals < table, rivals <= table)
        shown = np.abs(((table - seen) * inside).sum(axis=1))
        return bool((np.abs(table - found.distribution).sum(axis=1) / 2 <= 2 * shown + 1e-12).all())

    for_each(record, "Against all pairs, for n up to 520", _synthetic(), proves)
    for rounds in (1, 10**6):
        # With one round, the exact search often has to resume.
        with (
            patch.multiple(first_proof, EXACT_BUDGET=0, CANDIDATES_A_ROUND=1),
            patch.object(first_proof.ProofSearch, "run", _for_rounds(rounds)),
        ):
            cases = [
                *_synthetic()[:-3],
                *(Case(n, uneven(n)) for n in range(9, 30)),
                Case(2600, _late_spoiler(2600)),
            ]
            for_each(
                record,
                f"With no exact search first, and up to {rounds:,} rounds",
                cases,
                partial(proves, budget=0),
            )
    for_each(record, "From the definitions, for n = 1,500", [64, 128, 300], proves_on_halves)


@claim(
    "first-proof.cost",
    "tested",
    "The method makes at most 1.1·n² queries. Where each candidate is uniform on a random half of the "
    "domain and P is uniform, it makes at most 100n, which is tested here and not proved.",
    control("every pair is queried twice more", run=with_all_pairs("first-proof", 2)),
    uses=("first-proof.algorithm",),
)
def _cost(record: Record, run: Runner = RUNNERS["first-proof"]) -> None:
    stays_within(
        record, "Any input", run, _synthetic(), lambda c: 11 * c.n**2 // 10, below_all_pairs=False
    )
    for n, d in ((2048, 256), (8192, 64), (record.effort(8192, 8), 300)):
        each = _on_halves(n, d, record)[2].queries / n
        holds(
            record, f"Halves of {d} outcomes, with n = {n:,}", each <= 100, f"{each:.0f}n queries"
        )
