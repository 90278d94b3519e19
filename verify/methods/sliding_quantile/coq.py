"""The Coq theorems of ``sliding-quantile``, and their agreement with the reference."""

from dataclasses import replace
from typing import Any

from hyposel_ref import solve
from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.table import METHODS
from hyposel_ref.problem import Approximation, Problem
from verify.coq_driver.cases import Table
from verify.coq_driver.coins import Coins, listed, rational
from verify.coq_driver.replay import Run, agree
from verify.engine.claim import control
from verify.evidence.record import Record
from verify.harness.transcript import Case, WatchedProblem
from verify.methods.sliding_quantile import listing
from verify.templates.coq.agreement import (
    ON_TABLES,
    ONE_QUERY_MORE,
    agreement,
    problem_of,
    tables_for,
)
from verify.templates.coq.guarantee import WITH_COINS, Guarantee
from verify.templates.coq.reported_cost import reported_cost_in_coq
from verify.templates.coq.theorem import (
    cost_in_coq,
    guarantee_in_coq,
    samples_in_coq,
)

NAME = "sliding-quantile"

guarantee_in_coq(NAME, Guarantee("SlidingQuantile", "with_coins 2", "with_coins 1", WITH_COINS))
samples_in_coq("sliding-quantile")
cost_in_coq(
    "sliding-quantile",
    "cost",
    "For every oracle, the draws are well formed, the mean queries keep to sliding_bound, and "
    "each further n(1 + 1/K) queries halve the chance.",
    "(1 / 2 ^ k)",
    "(1 / 4 ^ k)",
)
cost_in_coq(
    "sliding-quantile", "rate", "sliding_bound is at most 16n·log₂² n/δ.", "^ 2 / delta", "^ 2"
)
reported_cost_in_coq(
    "sliding-quantile",
    ("sliding_bound n (delta / 2)", lambda s: listing.mean_cost(s.n, s.risk, s.lib)),
    (
        "(sliding_bound n (delta / 2) + INR k * sliding_step n)",
        lambda s: listing.cost(s.n, s.risk, s.lib.k, s.lib),
    ),
)


@agreement(
    NAME,
    "on the same coins: it asks for the same draws, makes as many queries and gives the same "
    "answer. With n ≤ m, the reference gives the same answer from no more queries",
    control("the reference takes a fifth more risk", stretch=1.2).also(ONE_QUERY_MORE),
)
def _agreement(record: Record, stretch: float = 1, extra: int = 0) -> None:
    rng, method = record.rng(), METHODS[NAME]

    def both(problem: Problem, setting: Setting) -> tuple[str, list[Any]]:
        coins: Any = Coins(int(rng.integers(2**32)))
        index = method.run(problem, replace(setting, risk=stretch * setting.risk), coins).index
        tape, queries, shown = coins.tape, problem.oracle.queries + extra, "natural (snd r)"
        if not tape:
            # The model draws from a record of one candidate, where best-first draws nothing.
            tape, queries, shown = ["Index 1 0"], 1, f"flag (Nat.leb {queries} (snd r))"
        program = f"run w w questions (sliding_quantile n {rational(setting.risk)})"
        term = f"on_coins {listed(tape)} ({program}) (fun r => [natural (fst r); {shown}])"
        return term, [index, queries]

    def synthetic(number: int) -> Run:
        n, risk = int(rng.integers(8, 70)), rng.choice([800, 461, 333]) / 1024
        a, b, modulus = *rng.integers(1, 50, 2), rng.choice([3, 31, 127])
        case = Case(n, lambda i, j: (i + a) * (j * j + b * j + i) % modulus / 128, risk=risk)
        term, answer = both(WatchedProblem(case), case.setting())
        rule = f"Qmake (((i + {a}) * (j * j + {b} * j + i)) mod {modulus})%Z 128"
        w = f"if Nat.eqb i j then 0 else let i := Z.of_nat i in let j := Z.of_nat j in {rule}"
        given = f"let n := {n}%nat in let w i j := {w} in"
        return Run(f"synthetic case {number}", f"{given} {term}", answer)

    def on_table(table: Table) -> Run:
        problem, delta = problem_of(table), table.request["delta"]
        setting = solve.plan(method, problem.n, problem.sample.total, delta, Approximation())
        term, answer = both(problem, setting)
        return Run(table.name, table.around(term), answer)

    text = "On synthetic semi-distances, with the true K and m"
    agree(record, text, [synthetic(number) for number in range(record.effort(16))])
    agree(record, ON_TABLES, [on_table(t) for t in tables_for(record, NAME, 20) if len(t.rows) > 1])
