"""What the verifier knows of a method's Coq theorem."""

from collections.abc import Callable
from typing import Any, NamedTuple

import z3

from hyposel_ref import bounds
from hyposel_ref.algorithms.multiplicative import step_size
from hyposel_ref.methods.interface import Setting

# What a method takes its lower bound on OPT from.
LEAST = z3.Real("least")
VALID = "(V : @valid task)"
MASSES = "(masses : Masses)"
ON_SETS = ("formal.hoeffding", "formal.opt-lower-bound")
# A guarantee with factor 2, which the proof of a factor 3 must not pass for.
FACTOR_TWO = "(given_bound 0)"

Shipped = dict[str, Callable[[Setting], Any]]


class Guarantee(NamedTuple):
    """What the verifier knows of ``NAME_statement`` in ``spec/coq``.

    Attributes:
        proved_in: The file of ``verify/coq`` that proves it.
        promise: Its factor and epsilon, as a Coq record of the type ``Promise``.
        stronger: A stronger ``Promise``, which the same proof must fail to prove.
        equal: What it gives the algorithm or takes off the lower bound on OPT. Each is a Coq term
            in n, delta and the samples ``used``, with its shipped value, or None where it has none.
        uses: The claims that it rests on.
        given: All that it may ask for after its task, as Coq binders, if that is more than usual.
        domain: Where it holds, in words.
        cited: The cited claims by which the reference meets a premise of the theorem.
        has_gap: Whether a run adds to σ, by what the promise calls ``gap``.
    """

    proved_in: str
    promise: str
    stronger: str
    equal: Shipped
    uses: tuple[str, ...] = ON_SETS
    given: str = ""
    domain: str = "any domain"
    cited: tuple[str, ...] = ()
    has_gap: bool = False


def with_error(sets: str = "(n - 1)", part: str = "1") -> Shipped:
    error = f"error_of {sets} {part} used delta"
    return {
        error: lambda s: s.error,
        f"least - {error}": lambda s: bounds.opt_lower_bound(s.lib.symbolic(LEAST), s.error),
    }


def with_step(gain: str, module: Any) -> Shipped:
    return {
        f"step_size {gain} n used": lambda s: step_size(s.n, s.samples, module.LARGEST_GAIN, s.lib),
        "delta": lambda s: s.risk,
    }


WITH_OWN_SETS = with_error()
WITH_ALL_SETS = with_error("(n * (n - 1) / 2)")
WITH_COINS = with_error(part="(1 / 2)") | {"left_of delta / 2": lambda s: s.risk}
BY_COUNTING = (*ON_SETS, "formal.chernoff")
