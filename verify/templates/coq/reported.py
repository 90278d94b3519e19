"""Coq compares the formulas that ship with those of its theorems.

The reference runs on symbolic n, s and δ, and what it computes is printed as a Coq term. The other
side is a name in ``spec/coq/Statements.v``.
"""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from hyposel_ref import solve
from hyposel_ref.methods.table import METHODS
from hyposel_ref.problem import Approximation
from verify.coq_driver.audit import proves
from verify.coq_driver.development import shipped_development
from verify.coq_driver.printing import in_coq
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.evidence.symbolic import Path, paths
from verify.templates.coq.guarantee import LEAST, Guarantee
from verify.templates.guarantee import RANGES
from verify.templates.last_step import BOUND, DELTA, FACTOR, N, S

NAMES = {str(N): "n", str(S): "s", str(DELTA): "delta", str(LEAST): "least"}
NAMES |= {str(BOUND): "bound", str(FACTOR): "C"}
_PREMISES = [*RANGES, BOUND >= 0, FACTOR > 2, FACTOR <= 3]
_GIVEN = (
    "forall (size : nat) (n s delta bound C least : R),\n"
    "  n = INR size -> 2 <= n -> 1 <= s -> 0 < delta < 1 -> 0 <= bound -> 2 < C <= 3 ->\n"
)


def _comparison(name: str, entry: Guarantee, share: Fraction, path: Path) -> str:
    """Return what must hold on this path through the code, on an exact table."""
    method = METHODS[name]
    n, samples, delta, bound = map(path.symbolic, (N, S, DELTA, BOUND))
    setting = solve.plan(method, n, samples, delta, Approximation(), 0, path)  # type: ignore[arg-type]
    setting = replace(setting, opt_bound=bound, factor=path.symbolic(FACTOR))
    factor, epsilon = solve.guarantee(method, setting)
    assert epsilon is not None

    def printed(value: Any) -> str:
        return in_coq(value, path, NAMES)

    facts = [
        "1 <= used <= s",
        f"factor ({entry.promise}) n <= {printed(factor)}",
        f"epsilon ({entry.promise}) n used delta <= {printed(epsilon * share)}",
        *(f"{term} = {printed(value(setting))}" for term, value in entry.equal.items()),
    ]
    branches = "".join(f"  {printed(branch)} ->\n" for branch in path.branches)
    together = " /\\\n  ".join(facts)
    return f"{_GIVEN}  let used := {printed(setting.samples)} in\n{branches}  {together}"


def reported_in_coq(name: str, entry: Guarantee) -> None:
    @claim(
        f"{name}.reported",
        "proved",
        f"For all n ≥ 2, s and δ, the factor and epsilon that {name} reports on an exact table "
        "are no smaller than those of its Coq theorem, and it runs with that theorem's numbers.",
        control("epsilon is 1% smaller", share=Fraction(99, 100)),
        uses=(f"{name}.formal",),
        coq=("Reported",),
    )
    def _evidence(record: Record, share: Fraction = Fraction(1)) -> None:
        found = paths(_PREMISES, lambda path: _comparison(name, entry, share, path))
        statements = [statement for _, statement in found]
        proves(
            record,
            shipped_development(),
            "The shipped formulas, on each path through the code",
            " /\\\n".join(f"({statement})" for statement in statements),
            stated_in="Proofs.Reported",
            proved_in="Proofs.Reported",
            proof="unfold trusted. compare_paths.",
        )
