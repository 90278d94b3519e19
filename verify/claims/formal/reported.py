"""Coq compares the formulas that ship with those of its theorems.

The reference runs on unknown n, s and δ, and what it computes is printed as a Coq term. The other
side is a name in ``spec/coq/Statements.v``.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import z3

from hyposel_ref import bounds, solve
from hyposel_ref.algorithms import improper, weighted_medians
from hyposel_ref.algorithms.multiplicative import step_size
from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.table import METHODS
from hyposel_ref.problem import Approximation
from verify.claim import claim, control
from verify.claims.formal.theorems import THEOREMS
from verify.claims.last_steps import DELTA, N, S
from verify.claims.rows import RANGES
from verify.evidence.record import Inconclusive, Record
from verify.evidence.symbolic import Path, paths
from verify.formal.audit import definition, proves
from verify.formal.development import shipped_development
from verify.formal.printing import in_coq

BOUND, LEAST = z3.Reals("R least")
NAMES = {str(N): "n", str(S): "s", str(DELTA): "delta", str(BOUND): "bound", str(LEAST): "least"}
_GIVEN = (
    "forall (size : nat) (n s delta bound least : R),\n"
    "  n = INR size -> 2 <= n -> 1 <= s -> 0 < delta < 1 -> 0 <= bound ->\n"
)


class Promise(NamedTuple):
    """A theorem's ``Promise``, and what its statement gives the algorithm or takes off min Ŵ.

    Each of ``equal`` is a Coq term in n, delta and the samples ``used``, with its shipped value.
    """

    name: str
    equal: dict[str, Callable[[Setting], Any]]


def _with_error(sets: str = "(n - 1)", risk: str = "delta") -> dict[str, Callable[[Setting], Any]]:
    error = f"error {sets} used {risk}"
    return {
        error: lambda s: s.error,
        f"least - {error}": lambda s: bounds.opt_lower_bound(s.lib.unknown(LEAST), s.error),
    }


def _with_step(gain: str, module: Any) -> dict[str, Callable[[Setting], Any]]:
    return {
        f"step_size {gain} n used": lambda s: step_size(s.n, s.samples, module.LARGEST_GAIN, s.lib),
        "delta": lambda s: s.risk,
    }


def _median_drift(s: Setting) -> Any:
    terms = weighted_medians.deviations(s.n, s.samples, s.risk, lib=s.lib)
    return terms.drift + terms.over


_ALL_SETS = _with_error("(n * (n - 1) / 2)")
_COINS = _with_error(risk="(delta / 2)") | {"delta / 2": lambda s: s.risk}
PROMISES = {
    "best-first": Promise("on_own_sets", _with_error()),
    "mixture": Promise("of_mixture", _with_error()),
    "elimination": Promise("on_own_sets", _with_error()),
    "min-distance": Promise("on_all_sets 3 2", _ALL_SETS),
    "min-loss-weight": Promise("on_own_sets", _with_error()),
    "scheffe-tournament": Promise("on_all_sets 9 8", _ALL_SETS),
    "known-opt": Promise("given_bound bound", _with_error() | {"delta": lambda s: s.delta}),
    "threshold": Promise("with_coins 3", _COINS),
    "quantile": Promise("with_coins 2", _COINS),
    "weighted-medians": Promise(
        "of_medians",
        _with_step("(5 / 2)", weighted_medians) | {"median_drift n used delta": _median_drift},
    ),
    "improper": Promise("of_improper", _with_step("1", improper)),
}


def _comparison(name: str, share: Fraction, path: Path) -> str:
    """Return what must hold on this path through the code, on an exact table."""
    row, promise = METHODS[name], PROMISES[name]
    n, samples, delta, bound = map(path.unknown, (N, S, DELTA, BOUND))
    setting = solve.plan(row, n, samples, delta, Approximation(), 0, path)  # type: ignore[arg-type]
    setting = replace(setting, opt_bound=bound)
    factor, epsilon = solve.guarantee(row, setting)
    assert epsilon is not None

    def printed(value: Any) -> str:
        return in_coq(value, path, NAMES)

    facts = [
        "1 <= used <= s",
        f"factor ({promise.name}) n <= {printed(factor)}",
        f"epsilon ({promise.name}) n used delta <= {printed(epsilon * share)}",
        *(f"{term} = {printed(value(setting))}" for term, value in promise.equal.items()),
    ]
    branches = "".join(f"  {printed(branch)} ->\n" for branch in path.branches)
    together = " /\\\n  ".join(facts)
    return f"{_GIVEN}  let used := {printed(setting.samples)} in\n{branches}  {together}"


def _register(name: str) -> None:
    @claim(
        f"{name}.reported",
        "proved",
        f"For all n ≥ 2, s and δ, the factor and epsilon that {name} reports on an exact table "
        "are no smaller than those of its Coq theorem, and it runs with that theorem's numbers.",
        control("epsilon is 1% smaller", share=Fraction(99, 100)),
        uses=f"{name}.formal",
        coq="Reported",
    )
    def _evidence(record: Record, share: Fraction = Fraction(1)) -> None:
        development, stated = shipped_development(), THEOREMS[f"{name}.formal"].name
        if PROMISES[name].name not in definition(development, "Spec.Statements", stated):
            raise Inconclusive(f"the theorem of {name} does not promise {PROMISES[name].name}")
        found = paths([*RANGES, BOUND >= 0], lambda path: _comparison(name, share, path))
        statements = [statement for _, statement in found]
        proves(
            record,
            development,
            "The shipped formulas, on each path through the code",
            " /\\\n".join(f"({statement})" for statement in statements),
            stated_in="Proofs.Reported",
            proved_in="Proofs.Reported",
            proof="unfold trusted. compare_paths.",
        )


for _name in PROMISES:
    _register(_name)
