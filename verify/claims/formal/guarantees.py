"""One entry for each method with a Coq theorem. ``NAME.formal`` and ``NAME.reported`` follow."""

from collections.abc import Callable
from typing import Any, NamedTuple

import z3

from hyposel_ref import bounds
from hyposel_ref.algorithms import weighted_medians, weighted_quantiles
from hyposel_ref.algorithms.multiplicative import step_size
from hyposel_ref.methods.interface import Setting

# What a method takes its lower bound on OPT from.
LEAST = z3.Real("least")
VALID = "(V : @valid task)"
ON_SETS = "formal.hoeffding formal.opt-lower-bound"
FACTOR_TWO = "(given_bound 0)"

Shipped = dict[str, Callable[[Setting], Any]]


class Guarantee(NamedTuple):
    """What the verifier knows of ``NAME_statement`` in ``spec/coq/Statements.v``.

    Attributes:
        proved_in: The file of ``verify/coq`` that proves it.
        promise: Its ``Promise``.
        stronger: A promise that the same proof must not pass for.
        equal: What it gives the algorithm or takes off the lower bound on OPT. Each is a Coq term
            in n, delta and the samples ``used``, with its shipped value.
        uses: The claims that it rests on.
        given: All that it may ask for after its task, as Coq binders.
    """

    proved_in: str
    promise: str
    stronger: str
    equal: Shipped
    uses: str = ON_SETS
    given: str = VALID


def _with_error(sets: str = "(n - 1)", risk: str = "delta") -> Shipped:
    error = f"error {sets} used {risk}"
    return {
        error: lambda s: s.error,
        f"least - {error}": lambda s: bounds.opt_lower_bound(s.lib.unknown(LEAST), s.error),
    }


def _with_step(gain: str, module: Any) -> Shipped:
    return {
        f"step_size {gain} n used": lambda s: step_size(s.n, s.samples, module.LARGEST_GAIN, s.lib),
        "delta": lambda s: s.risk,
    }


def _median_drift(s: Setting) -> Any:
    terms = weighted_medians.deviations(s.n, s.samples, s.risk, lib=s.lib)
    return terms.drift + terms.over


def _constants(s: Setting) -> Any:
    return weighted_quantiles.constants(s.n, s.samples, s.risk, s.factor, s.lib)


_OWN_SETS = _with_error()
_ALL_SETS = _with_error("(n * (n - 1) / 2)")
_COINS = _with_error(risk="(delta / 2)") | {"delta / 2": lambda s: s.risk}
_COUNTING = f"{ON_SETS} formal.chernoff"
_DRIFT = "r_of C n used delta"
