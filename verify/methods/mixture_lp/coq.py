"""The Coq theorems of ``mixture-lp``, and their agreement with the reference."""

from collections.abc import Callable
from itertools import cycle
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import numpy as np

from hyposel_ref.algorithms import mixture_lp
from hyposel_ref.numeric import Array, Rng
from verify.coq_driver.cases import Table
from verify.coq_driver.coins import listed, rational
from verify.coq_driver.replay import Run, agree
from verify.engine.claim import control
from verify.evidence.exact import require
from verify.evidence.record import Record
from verify.templates.coq.agreement import (
    ON_TABLES,
    ONE_QUERY_MORE,
    agreement,
    selected,
    tables_for,
)
from verify.templates.coq.guarantee import MASSES, ON_SETS, VALID, WITH_OWN_SETS, Guarantee
from verify.templates.coq.reported_cost import reported_counts_in_coq
from verify.templates.coq.theorem import (
    Formal,
    cost_in_coq,
    guarantee_in_coq,
    samples_in_coq,
    theorem_in_coq,
)

guarantee_in_coq(
    "mixture-lp",
    Guarantee(
        "MixtureLp",
        "with_ratio c",
        "with_ratio (c / 2)",
        WITH_OWN_SETS,
        (*ON_SETS, "mixture-lp.formal-feasible"),
        f"{MASSES} (solver : _) {VALID}",
    ),
)
theorem_in_coq(
    "mixture-lp.formal-feasible",
    Formal(
        "feasible_weights_statement",
        "MixtureLp",
        "With probability 1 − δ, all weights that meet the constraints with some c have the factor "
        "1 + c and ε = c·e + σ, whoever found them.",
        "q c <= 0",
        "q (2 * c) <= 0",
        given=f"{MASSES} {VALID}",
    ),
)
samples_in_coq("mixture-lp", where="forall c, 0 <= c <= 2 ->")
cost_in_coq(
    "mixture-lp",
    "cost",
    "For every oracle and solver, it asks at most n(n − 1)/2 queries and as many distances.",
    "(pair_count n) (pair_count n)",
    "(INR n) (pair_count n)",
)
reported_counts_in_coq("mixture-lp", "(pair_count n)", "(pair_count n)")

# Far below the reference's margin on its ratio, and above what floats lose.
TOLERANCE = 1e-14
# What becomes of the solver's answer: it is kept, taken off the simplex, or lost.
FAULTS: list[Callable[[Array, Rng], Array | None]] = [
    lambda x, rng: x,
    lambda x, rng: 2 * x + rng.uniform(-0.01, 0.01, len(x)),
    lambda x, rng: None,
]


def _vector(values: Any) -> str:
    return f"(vector {listed(map(rational, values))})"


def _run(table: Table, fault: Any, rng: Rng, extra: int) -> Run:
    """Give Coq's method what the solver told the reference, and its constraints the weights."""
    from scipy.optimize import linprog

    told: list[float] = []

    def solver(*program: Any, **options: Any) -> SimpleNamespace:
        x = fault(linprog(*program, **options).x, rng)
        told.extend(() if x is None else x)
        return SimpleNamespace(success=x is not None, x=x)

    with patch("scipy.optimize.linprog", solver):
        found = selected(table, "mixture-lp")
    assert found.weights is not None
    require(np.min(found.weights) >= 0, f"on {table.name}, a weight is negative")
    # Two optimal answers may tie, so the weights are held to the constraints and not compared.
    weights, ratio = _vector(found.weights), found.factor - 1
    excess = f"excess n distance (max_semi_distance n w) {weights} {rational(ratio)}"
    program = f"mixture_lp n (fun _ _ => {_vector(told)})"
    shown = f"fun found => [snd found; {excess}; sum (below n) {weights}]"
    term = f"counted [] w distance ({program}) ({shown})"
    return Run(table.name, table.around(term), [ratio, 0, 1, found.queries + extra])


@agreement(
    "mixture-lp",
    f"to {TOLERANCE:g}: given the same answer of a solver that is right, sloppy or fails, it "
    "finds the reported ratio in as many queries, and the reported weights meet its constraints "
    "with that ratio",
    control("the reference has no margin on its ratio", margin=0).also(ONE_QUERY_MORE),
)
def _agreement(record: Record, margin: float = mixture_lp.RATIO_MARGIN, extra: int = 0) -> None:
    rng = record.rng()
    tables = [table for table in tables_for(record, "mixture-lp", 30) if len(table.rows) > 1]
    with patch.object(mixture_lp, "RATIO_MARGIN", margin):
        runs = [_run(table, fault, rng, extra) for table, fault in zip(tables, cycle(FAULTS))]
    agree(record, ON_TABLES, runs, TOLERANCE)
