"""The shipped code of the deterministic methods, on every instance with a few candidates."""

from collections.abc import Callable
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

from hyposel_ref.algorithms.all_pairs import semi_distance_matrix
from hyposel_ref.algorithms.mixture import rounded_weights
from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.table import METHODS
from hyposel_ref.oracles.base import Oracle
from verify.engine.claim import claim, control
from verify.evidence.exact import holds
from verify.evidence.record import Inconclusive, Record
from verify.worst_case.api import analyse
from verify.worst_case.rules import Rule

# In seconds. It is many times what the slowest method needs.
TIME_LIMIT = 3600
NEAR = Fraction(1, 10**6)


def _setting(n: int) -> Setting:
    """Unlimited samples leave no error, and no chance of a failure."""
    return Setting(Fraction(n), samples=0, delta=0, risk=0, error=0, slack=0)


def shipped(name: str, n: int) -> Rule:
    """Return a method's runner as a rule. Only the oracle is asked of its problem."""

    def choose(oracle: Oracle) -> Any:
        problem: Any = SimpleNamespace(oracle=oracle, n=n)
        return METHODS[name].run(problem, _setting(n), None).index  # type: ignore[arg-type]

    def weigh(oracle: Oracle) -> Any:
        # The runner copies each number digit by digit, and branches to name witnesses that it drops.
        return rounded_weights([max(column) for column in semi_distance_matrix(oracle).T])

    return Rule(
        weigh if name == "mixture" else choose, every_set=name == "min-distance", divides_ints=False
    )


def _add_claim(name: str, factor: str, attained: Callable[[int], Any] | None = None) -> None:
    """``attained`` gives the true factor, where that is not the reported one at every size."""
    exception = f", and {attained(2)} at n = 2" if attained else ""
    part = " Only the step from W to the weights is run." * (name == "mixture")

    @claim(
        f"{name}.worst-case",
        "exhaustive",
        "For n fixed at 2 or 3, and at 4 with --thorough, and unlimited samples, the shipped algorithm "
        f"has at most the reported factor on every instance. Its factor is {factor}{exception}: an "
        f"instance comes within 10⁻⁶ of that. Nothing is claimed of a larger n.{part}",
        control("the last candidate is never looked at", rule=_without_the_last).also(
            control("the reported factor is 0.001 less", less=Fraction(1, 1000))
        ),
        assumes=["The algorithm acts alike on the int 0 and on the Fraction 0."],
        uses=("worst-case.atoms",),
    )
    def _evidence(
        record: Record, rule: Callable[[str, int], Rule] = shipped, less: Fraction = Fraction(0)
    ) -> None:
        for n in range(2, 5 if record.thorough else 4):
            found = analyse(rule(name, n), n, TIME_LIMIT)
            if found.stopped:
                raise Inconclusive(str(found))
            reported = Fraction(METHODS[name].factor(_setting(n))) - less
            text = f"At n = {n} no ratio is above {reported}"
            holds(record, text, found.upper <= reported, f"{found.paths:,} paths. {found}")
            true = attained(n) if attained else reported
            is_tight = found.upper == true and found.lower >= true - NEAR
            holds(record, f"At n = {n} the factor is {true}", is_tight)


def _without_the_last(name: str, n: int) -> Rule:
    fewer = shipped(name, n - 1)

    def answer(oracle: Oracle) -> Any:
        oracle.n = n - 1
        given = fewer.function(oracle)
        return [*given, 0] if name == "mixture" else given

    return fewer._replace(function=answer)


for _name in "best-first", "first-proof", "elimination", "min-distance", "min-loss-weight":
    _add_claim(_name, "3")
_add_claim("scheffe-tournament", "9", lambda n: 3 if n == 2 else 9)
_add_claim("mixture", "3 − 2/n")
