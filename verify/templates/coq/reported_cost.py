"""Coq compares the Python bounds on cost with those of its theorems.

Each bound runs on symbolic n and δ, and what it computes is printed as a Coq term. The other side
is a piece of the method's theorem on cost.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import z3

from hyposel_ref import solve
from hyposel_ref.methods.table import METHODS
from hyposel_ref.problem import Approximation
from verify.coq_driver.audit import definition, proves, stating
from verify.coq_driver.development import shipped_development
from verify.coq_driver.printing import in_coq
from verify.engine.claim import claim, control
from verify.evidence.record import Inconclusive, Record
from verify.evidence.symbolic import Path, Symbolic, paths
from verify.templates.all_pairs import EXACT_COUNTS
from verify.templates.coq.theorem import IN_COQ
from verify.templates.guarantee import RANGES
from verify.templates.kit.entry import REGISTERED
from verify.templates.last_step import DELTA, E, N

# A Coq term in n, delta, error and a whole k, and the Python formula that should equal it.
Bound = tuple[str, Callable[[Any], Any]]

K = z3.Real("k")
_NAMES = {str(N): "(INR n)", str(DELTA): "delta", str(E): "error", str(K): "(INR k)"}
_GIVEN = "forall (n k : nat) (delta error : R), (2 <= n)%nat -> 0 < delta < 1 ->\n"


class Printing:
    """The functions of ``Arithmetic``, by their names in Coq."""

    def __init__(self, path: Path) -> None:
        self.applied, self.k = path.applied, path.symbolic(K)
        self.log, self.power = partial(path.applied, "ln"), partial(path.applied, "Rpower")
        self.smaller, self.larger = partial(path.applied, "Rmin"), partial(path.applied, "Rmax")
        self._sums = 0

    def log2(self, x: Any) -> Any:
        return self.log(x) / self.log(2)

    def round_up(self, x: Any) -> Symbolic:
        return self.applied("INR", self.applied("round_up", x))

    def total(self, count: Any, part: Callable[[Any], Any]) -> Symbolic:
        self._sums += 1
        index = f"r{self._sums}"
        body = part(self.applied(index))
        return self.applied("total", count, self.applied(f"fun {index} =>", body))


def _comparison(name: str, bound: Bound, less: int, path: Path) -> str:
    """Return what must hold on this path, with the method's own share of δ and any error."""
    term, formula = bound
    n, delta = path.symbolic(N), path.symbolic(DELTA)
    planned = solve.plan(METHODS[name], n, 1, delta, Approximation(), 0, path)  # type: ignore[arg-type]
    value = formula(replace(planned, error=path.symbolic(E), lib=Printing(path)))
    branches = "".join(f"  {in_coq(branch, path, _NAMES)} ->\n" for branch in path.branches)
    return f"({_GIVEN}{branches}  {term} = {in_coq(value - less if less else value, path, _NAMES)})"


def _require_stated(name: str, bounds: tuple[Bound, ...]) -> None:
    """Refuse a Coq term that the theorem does not have, once each ``let`` is written out."""
    formal, development = IN_COQ[f"{name}.formal-cost"], shipped_development()
    body = " ".join(definition(development, stating(development, formal.name), formal.name).split())
    for short, long in re.findall(r"let (\w+) := (.*?) in ", body):
        body = re.sub(rf"\b{short}\b", long, body)
    for term, _ in bounds:
        if term not in body:
            raise Inconclusive(f"{formal.name} no longer says {term}")


def reported_cost_in_coq(name: str, *bounds: Bound) -> None:
    """Give a method ``NAME.reported-cost``. Each formula takes a symbolic ``Setting``."""

    @claim(
        f"{name}.reported-cost",
        "proved",
        f"For all n ≥ 2 and δ, the verifier's Python formulas for the cost of {name} equal the "
        "bounds of its Coq theorem.",
        control("the formulas allow one query fewer", less=1),
        uses=(f"{name}.formal-cost",),
        coq=("ReportedCost",),
    )
    def _evidence(record: Record, less: int = 0) -> None:
        _require_stated(name, bounds)
        found = (paths(RANGES, partial(_comparison, name, bound, less)) for bound in bounds)
        proves(
            record,
            shipped_development(),
            "The Python formulas, on each path through the code",
            " /\\\n".join(statement for each in found for _, statement in each),
            stated_in="Proofs.ReportedCost",
            proved_in="Proofs.ReportedCost",
            proof="unfold trusted. compare_costs.",
        )


def reported_counts_in_coq(name: str, queries: str, distances: str) -> None:
    """Give ``NAME.reported-cost`` to a method with exact counts, for its test and for the kit."""

    def in_the_kit(setting: Any) -> Any:
        cost = REGISTERED[name].cost
        assert cost
        return cost.bound(setting.n, setting)

    reported_cost_in_coq(
        name,
        (queries, in_the_kit),
        (queries, lambda s: EXACT_COUNTS[name](s.n)[0]),
        (distances, lambda s: EXACT_COUNTS[name](s.n)[1]),
    )
