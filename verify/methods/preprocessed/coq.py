"""The Coq theorem of ``preprocessed``, given its structure, and its agreement with the reference."""

from typing import Any
from unittest.mock import patch

from hyposel_ref import solve
from hyposel_ref.algorithms import elimination
from hyposel_ref.algorithms.preprocessed.diameter import DynamicDiameter
from hyposel_ref.methods.table import METHODS
from hyposel_ref.problem import Approximation
from verify.coq_driver.cases import Table
from verify.coq_driver.coins import listed
from verify.coq_driver.replay import Run, agree
from verify.engine.claim import control
from verify.evidence.record import Record
from verify.templates.coq.agreement import (
    ON_TABLES,
    ONE_QUERY_MORE,
    agreement,
    problem_of,
    tables_for,
)
from verify.templates.coq.guarantee import MASSES, ON_SETS, VALID, WITH_COINS, Guarantee
from verify.templates.coq.theorem import Formal, guarantee_in_coq, samples_in_coq, theorem_in_coq

guarantee_in_coq(
    "preprocessed",
    Guarantee(
        "Preprocessed",
        "of_diameter alpha gap",
        "of_diameter 0 gap",
        WITH_COINS,
        (*ON_SETS, "preprocessed.formal-example"),
        f"{MASSES} (alpha : R) (gap : R) (build : _) {VALID} (A : 0 <= alpha < 1) (G : 0 <= gap) "
        "(D : Pr build (is_diameter n spans alpha gap) >= 1 - spare / 2)",
        "any domain, given a structure that is a (1 − α)-approximate diameter but for its risk",
        cited=("preprocessed.diameter",),
        has_gap=True,
    ),
)
theorem_in_coq(
    "preprocessed.formal-example",
    Formal(
        "diameter_example",
        "Preprocessed",
        "On every task, the longest pair meets the premise that the theorem has on the structure.",
        "(is_diameter n spans alpha gap)",
        "(is_diameter n spans (- 1) gap)",
    ),
)
samples_in_coq("preprocessed", "of_diameter alpha 0", where="forall alpha, 0 <= alpha <= 1 / 3 ->")


@agreement(
    "preprocessed",
    "when it is given the pairs that the reference's structure named: it removes the same "
    "candidates, makes as many queries, and gives the same answer",
    control("the reference removes the smaller error", beats=lambda own, other: own > other).also(
        ONE_QUERY_MORE
    ),
)
def _agreement(record: Record, beats: Any = elimination.beats, extra: int = 0) -> None:
    rng, method, longest_pair = record.rng(), METHODS["preprocessed"], DynamicDiameter.longest_pair

    def run(table: Table) -> Run:
        problem, steps = problem_of(table), []

        def noted(diameter: DynamicDiameter) -> tuple[int, int]:
            i, j = longest_pair(diameter)
            steps.append(f"({listed(sorted(diameter.remaining))}, ({i}, {j}))")
            return i, j

        setting = solve.plan(method, problem.n, problem.sample.total, 1 / 2, Approximation())
        with patch.object(DynamicDiameter, "longest_pair", noted):
            index = method.run(problem, setting, rng).index
        # Where other candidates remain in Coq, it gets a pair whose query is not counted.
        diameter = (
            f"fun removed => let (rest, ij) := nth (length removed) {listed(steps)}%nat ([], (O, O)) in "
            "if list_eq_dec Nat.eq_dec rest (remaining n removed) then ij else (O, O)"
        )
        term = f"counted [] w distance (preprocessed n (Return ({diameter}))) index"
        return Run(table.name, table.around(term), [index, problem.oracle.queries + extra])

    tables = [table for table in tables_for(record, "preprocessed", 20) if len(table.rows) > 1]
    with patch.object(elimination, "beats", beats):
        agree(record, ON_TABLES, list(map(run, tables)))
