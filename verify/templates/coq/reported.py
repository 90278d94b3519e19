"""Coq compares the formulas that ship with those of its theorems.

The reference runs on symbolic n, s and δ, and what it computes is printed as a Coq term. The other
side is a name in ``spec/coq/Promises.v``.
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import z3

from hyposel_ref import bounds, solve
from hyposel_ref.candidates.densities.density import RESERVE, draw_error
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
from verify.templates.last_step import ALPHA, BOUND, DELTA, FACTOR, LAST_STEPS, RATIO, N, S

_DRAWS, _GAP = z3.Reals("M gap")
NAMES = {str(N): "n", str(S): "s", str(DELTA): "delta", str(LEAST): "least"}
NAMES |= {str(BOUND): "bound", str(FACTOR): "C", str(_DRAWS): "(INR (Pos.to_nat M))"}
NAMES |= {str(ALPHA): "alpha", str(RATIO): "c", str(_GAP): "gap"}
_PREMISES = [*RANGES, BOUND >= 0, FACTOR > 2, FACTOR <= 3, _DRAWS >= 1, ALPHA < 1]
_GIVEN = (
    "forall (size : nat) (M : positive) (n s delta bound C least alpha c gap : R),\n"
    "  n = INR size -> 2 <= n -> 1 <= s -> 1 <= INR (Pos.to_nat M) ->\n"
    "  0 < delta < 1 -> 0 <= bound -> 2 < C <= 3 -> alpha < 1 ->\n"
)


def _comparison(name: str, entry: Guarantee, share: Fraction, drawn: bool, path: Path) -> str:
    """Return what must hold on this path through the code, with exact masses or drawn ones."""
    method = METHODS[name]
    n, samples, delta, bound = map(path.symbolic, (N, S, DELTA, BOUND))
    loss, reserve = Approximation(), RESERVE if drawn else 0
    if drawn:
        error = draw_error(method.sets(n), path.symbolic(_DRAWS), delta * reserve, path)  # type: ignore[arg-type]
        loss = Approximation(*bounds.monte_carlo_terms(error, 0))
    setting = solve.plan(method, n, samples, delta, loss, reserve, path)  # type: ignore[arg-type]
    setting = replace(setting, opt_bound=bound, factor=path.symbolic(FACTOR))
    setting = replace(
        setting,
        alpha=path.symbolic(ALPHA),
        ratio=path.symbolic(RATIO) if LAST_STEPS[name].has_ratio else None,
        slack=setting.slack + path.symbolic(_GAP) if entry.has_gap else setting.slack,
    )
    factor, epsilon = solve.guarantee(method, setting)
    assert epsilon is not None

    def printed(value: Any) -> str:
        return in_coq(value, path, NAMES)

    shipped = {term: value(setting) for term, value in entry.equal.items()}
    facts = [
        "1 <= used <= s",
        f"factor ({entry.promise}) n <= {printed(factor)}",
        f"epsilon ({entry.promise}) n used delta <= {printed(epsilon * share)}",
        *(f"{term} = {printed(value)}" for term, value in shipped.items() if value is not None),
    ]
    branches = "".join(f"  {printed(branch)} ->\n" for branch in path.branches)
    together = " /\\\n  ".join(facts)
    named = f"let masses := {'Drawn M' if drawn else 'Exact'} in let used := {printed(setting.samples)} in"
    return f"{_GIVEN}  {named}\n{branches}  {together}"


def reported_in_coq(name: str, entry: Guarantee) -> None:
    kinds = (False, True) if METHODS[name].sets(2) else (False,)
    masses = "exact masses, or with masses from M draws of which none is doubtful"

    @claim(
        f"{name}.reported",
        "proved",
        f"For all n ≥ 2, s and δ, the factor and epsilon that {name} reports "
        f"{f'with {masses},' if len(kinds) > 1 else 'in exact arithmetic'} "
        "are no smaller than those of its Coq theorem, and it runs with that theorem's numbers.",
        control("epsilon is 1% smaller", share=Fraction(99, 100)),
        uses=(f"{name}.formal", *entry.cited),
        coq=("Reported",),
    )
    def _evidence(record: Record, share: Fraction = Fraction(1)) -> None:
        statements = [
            statement
            for drawn in kinds
            for _, statement in paths(_PREMISES, partial(_comparison, name, entry, share, drawn))
        ]
        proves(
            record,
            shipped_development(),
            "The shipped formulas, on each path through the code",
            " /\\\n".join(f"({statement})" for statement in statements),
            stated_in="Proofs.Reported",
            proved_in="Proofs.Reported",
            proof="unfold trusted. compare_paths.",
        )
