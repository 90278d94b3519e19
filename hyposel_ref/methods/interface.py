"""A method's entry in the registry, and what its runner takes and returns."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hyposel_ref.certificate import AnyCertificate
from hyposel_ref.numeric import Array, Real, Rng
from hyposel_ref.problem import Problem

DEFAULT_FACTOR = 2.5


@dataclass(frozen=True)
class Setting:
    """The numbers that a run's guarantee depends on.

    Attributes:
        n: The number of candidates.
        samples: The number of observations that the method uses.
        delta: The caller's failure probability.
        risk: The part of it that the method's own random choices may spend.
        error: The spec's e: Ŵ of the best candidate is at most OPT + e.
        slack: The spec's σ: what true distances may exceed computed ones by.
        opt_bound: The caller's upper bound on OPT, for the methods that take one.
        alpha: The accuracy of the approximate diameter, for ``preprocessed``.
        ratio: The factor less 1, for a method that computes it per run.
        lib: Where formulas find roots and logarithms; the verifier passes symbolic ones.
        factor: The factor that the caller asks for, of a method that takes one.
    """

    n: Real
    samples: int
    delta: float
    risk: float
    error: Real
    slack: Real
    opt_bound: Real = 0
    alpha: Real = 0
    ratio: Real | None = None
    lib: Any = math
    factor: Real = DEFAULT_FACTOR


@dataclass(frozen=True)
class Outcome:
    """A method's answer: one of ``index``, ``weights``, ``masses`` and ``law``.

    ``least`` is at most OPT + e. If it is None, the oracle's record of its queries serves.
    ``slack`` is what the run adds to σ.
    """

    index: int | None = None
    weights: Array | None = None
    masses: Array | None = None
    least: Real | None = None
    ratio: Real | None = None
    certificate: AnyCertificate | None = None
    law: Any = None
    slack: Real = 0


def sets_of_the_best(n: int) -> int:
    """Count the Scheffé sets that involve the best candidate, up to complement."""
    return n - 1


def all_sets(n: int) -> int:
    """Count all Scheffé sets, up to complement."""
    return n * (n - 1) // 2


@dataclass(frozen=True)
class Method:
    """A method and its guarantee.

    Attributes:
        name: What ``select`` calls it.
        run: The algorithm.
        factor: The factor on OPT.
        epsilon: The additive error; None where the spec proves no bound.
        max_candidates: Past this, its time or memory is out of reach and it is refused.
        sets: On how many sets the frequencies must be accurate.
        risk_share: The share of delta that goes to its own random choices.
        randomised: Whether its answer can depend on the generator.
        needs_opt_bound: Whether it takes ``opt_bound``.
        max_samples: It uses no more observations than this.
        output: What it returns: "index", "weights" or "masses".
        takes_factor: Whether the caller chooses its factor.
        certifies: Whether it gives a certificate.
        check: Refuses a problem before any work is spent on its oracle.
        check_setting: Refuses as early, by the problem and the division of delta.
    """

    name: str
    run: Callable[[Problem, Setting, Rng], Outcome]
    factor: Callable[[Setting], Real]
    epsilon: Callable[[Setting], Real] | None
    max_candidates: int
    sets: Callable[[int], int] = sets_of_the_best
    risk_share: Real = 0
    randomised: bool = False
    needs_opt_bound: bool = False
    max_samples: int = 2**63
    output: str = "index"
    check: Callable[[Problem], None] = lambda problem: None
    takes_factor: bool = False
    certifies: bool = False
    check_setting: Callable[[Problem, Setting], None] = lambda problem, setting: None
