"""The steps of the proof of ``best-first``: its guarantee and its certificate."""

from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from hyposel_ref import bounds, certificate
from hyposel_ref.algorithms.best_first import best_first
from hyposel_ref.certificate import Certificate, find_flaw
from hyposel_ref.numeric import Array
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.harness.fake_oracles import all_matrices, matrix_oracle
from verify.templates.last_step import OPT, SLACK, D, E, unexposed


@claim(
    "best-first.guarantee",
    "proved",
    "If Ŵ(*) ≤ OPT + e, any j with ŵ(*→j) ≤ Ŵ(*), such as argmin Ŵ, is within 3·OPT + 2e + σ of P.",
    control("epsilon counts e once", epsilon=lambda e, slack: e + slack),
    uses=("model.slack",),
)
def _guarantee(record: Record, epsilon: Any = bounds.factor_three_epsilon) -> None:
    entails(record, "By model.slack", unexposed(), D <= 3 * OPT + epsilon(E, SLACK))


@claim(
    "best-first.certificate",
    "proved",
    "If every other candidate has a witness, the winner has the smallest Ŵ.",
    control("a witness needs only half the winner's Ŵ", accepts=lambda w, best: 2 * w >= best),
)
def _certificate(record: Record, accepts: Any = certificate.is_witness) -> None:
    shown, other, winner = reals("w W_i W_j")
    entails(
        record,
        "Ŵ(i) is at least what its witness shows",
        [shown <= other, accepts(shown, winner)],
        winner <= other,
    )


@claim(
    "best-first.exact",
    "tested",
    "best-first returns argmin Ŵ, the lowest index on ties, with a certificate that passes.",
    control("ties are expected to go to the highest index", direction=-1),
)
def _exact(record: Record, direction: int = 1) -> None:
    def is_argmin(matrix: Array) -> bool:
        found = best_first(matrix_oracle(matrix))
        expected = np.arange(len(matrix))[::direction][matrix.max(axis=0)[::direction].argmin()]
        return found.winner == expected and find_flaw(matrix_oracle(matrix), found) is None

    for_each(record, "All 3 × 3 tables with three levels", all_matrices(3, 3), is_argmin)
    rng = record.rng()

    def random_matrix(n: int) -> Array:
        matrix: Array = np.floor(rng.random((n, n)) ** 9 * rng.uniform(20, 40, n)) / 40
        np.fill_diagonal(matrix, 0)
        return matrix

    sizes = [1, 2, 5, 30, 100, 300, 2500] * record.effort(2)
    for_each(
        record,
        "Random tables with many ties, up to n = 2,500",
        map(random_matrix, sizes),
        is_argmin,
    )


@claim(
    "best-first.checker",
    "exhaustive",
    "For all 3 × 3 tables with two levels and all certificates, the checker accepts exactly the "
    "valid ones, in at most 2n queries.",
    control("the checker tolerates any shortfall", tolerance=1),
)
def _checker(record: Record, tolerance: float = 0) -> None:
    def judges_right(case: tuple[Array, int, tuple[int, ...]]) -> bool:
        matrix, winner, witnesses = case
        largest, oracle = matrix[:, winner].max(), matrix_oracle(matrix)
        valid = all(matrix[k, i] >= largest for i, k in enumerate(witnesses) if i != winner)
        given = Certificate(winner, np.array(witnesses), largest)
        if (find_flaw(oracle, given, tolerance) is None) != valid or oracle.queries > 6:
            return False
        return not valid or bool(
            find_flaw(oracle, replace(given, max_semi_distance=largest + 0.25))
        )

    cases = product(all_matrices(3, 2), range(3), product(range(3), repeat=3))
    for_each(record, "Against the definition", cases, judges_right)
