"""One entry for each method with a Coq theorem. ``NAME.formal`` and ``NAME.reported`` follow."""

from collections.abc import Callable
from typing import Any, NamedTuple

import z3

from hyposel_ref import bounds
from hyposel_ref.algorithms import improper, weighted_medians, weighted_quantiles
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

GUARANTEES = {
    "best-first": Guarantee(
        "BestFirst", "on_own_sets", FACTOR_TWO, _OWN_SETS, f"{ON_SETS} formal.certificate"
    ),
    "first-proof": Guarantee(
        "FirstProof",
        "on_own_sets",
        FACTOR_TWO,
        _OWN_SETS,
        f"{ON_SETS} first-proof.formal-certificate",
    ),
    "mixture": Guarantee("Mixture", "of_mixture", FACTOR_TWO, _OWN_SETS),
    "elimination": Guarantee("Elimination", "on_own_sets", FACTOR_TWO, _OWN_SETS),
    "min-distance": Guarantee("MinDistance", "on_all_sets 3 2", "on_all_sets 3 1", _ALL_SETS),
    "min-loss-weight": Guarantee("MinLossWeight", "on_own_sets", FACTOR_TWO, _OWN_SETS),
    "scheffe-tournament": Guarantee(
        "ScheffeTournament", "on_all_sets 9 8", "on_all_sets 3 8", _ALL_SETS
    ),
    "known-opt": Guarantee(
        "KnownOpt",
        "given_bound bound",
        "given_bound 0",
        _OWN_SETS | {"delta": lambda s: s.delta},
        given=f"(bound : R) (scans : _) {VALID} (B : OPT <= bound)",
    ),
    "threshold": Guarantee("Threshold", "with_coins 3", "with_coins 2", _COINS, _COUNTING),
    "quantile": Guarantee("Quantile", "with_coins 2", "with_coins 1", _COINS, _COUNTING),
    "weighted-medians": Guarantee(
        "WeightedMedians",
        "of_medians",
        "of_improper",
        _with_step("(5 / 2)", weighted_medians) | {"median_drift n used delta": _median_drift},
        "formal.azuma",
    ),
    "improper": Guarantee(
        "Improper",
        "of_improper",
        "(promise 1 (epsilon of_improper))",
        _with_step("1", improper),
        "formal.azuma",
    ),
    "weighted-quantiles": Guarantee(
        "WeightedQuantiles",
        "of_quantiles C",
        "of_improper",
        {
            "delta": lambda s: s.risk,
            "c_of C": lambda s: _constants(s).share,
            "step_size (G_of C) (2 * n) used": lambda s: _constants(s).step,
            f"kappa_of C ({_DRIFT})": lambda s: _constants(s).floor,
            f"c_of C * least - {_DRIFT}": lambda s: weighted_quantiles.opt_lower_bound(
                s.lib.unknown(LEAST), _constants(s)
            ),
        },
        "formal.azuma weighted-quantiles.formal-sampler",
        f"(C : R) {VALID} (F : 2 < C <= 3)",
    ),
}
