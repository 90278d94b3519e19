"""The last step of each method's proof: premises on the distance d of its output from P.

A claim ``NAME.guarantee`` draws the theorem's bound from them, and ``NAME.row`` the reported one.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from hyposel_ref.algorithms import multiplicative
from hyposel_ref.methods.interface import Method, Setting
from verify.evidence.record import Inconclusive, Record
from verify.evidence.smt import entails, reals, variables
from verify.evidence.symbolic import Path, paths, term

D, OPT, E, SLACK, N, S, DELTA, RISK = reals("d OPT e sigma n s delta zeta")
BOUND, ALPHA, RATIO, BEST, FACTOR = reals("R alpha c W_best C")
# The sets that must be accurate, up to complement: those of the best candidate, or all.
OF_THE_BEST, ALL = N - 1, N * (N - 1) / 2


@dataclass(frozen=True)
class LastStep:
    """What the proof of a method's guarantee ends with, and what it needs.

    Attributes:
        premises: What the earlier steps have shown. It takes roots and logarithms from a path.
        uses: The claims that show it.
        samples: So many times ln(2n/δ)/ε² samples are enough, under the ``proviso``. If None,
            the method's module has a claim ``NAME.samples`` of its own.
        sets: On how many sets the frequencies must be accurate, if on any.
        needs_risk: Whether the method's own coins can break the guarantee.
        has_ratio: Whether the method computes its factor in each run.
        scale: A further multiple of the samples that depends on the factor, as text and as a term.
    """

    premises: Callable[[Path], list[Any]]
    uses: tuple[str, ...]
    samples: int | None
    sets: Any = OF_THE_BEST
    needs_risk: bool = False
    has_ratio: bool = False
    proviso: str = ""
    scale: tuple[str, Callable[[Path], Any]] = "", lambda _: 1


def unexposed(*_: Any) -> list[Any]:
    """The best candidate's set shows no larger error in the output than the best has itself."""
    forward, backward = reals("w_j w_best")
    apart = OPT + forward + backward + SLACK >= D
    return [apart, forward <= BEST, backward <= BEST, BEST <= OPT + E]


FEW_ROUNDS = f", if that is at most {multiplicative.MAX_ROUNDS:,}"
# Filled by ``prove_the_reported_bound``.
LAST_STEPS: dict[str, LastStep] = {}


def meets_the_reported_bound(record: Record, method: Method, step: LastStep) -> None:
    """Establish, on every path through the method's formulas, that d is within what they report."""
    formula = method.epsilon
    if formula is None:
        raise Inconclusive("the method reports no epsilon")

    def reported(path: Path) -> tuple[list[Any], Any]:
        numbers: Any = map(path.symbolic, (N, S, DELTA, RISK, E, SLACK, BOUND, ALPHA))
        setting = Setting(*numbers, path.symbolic(RATIO) if step.has_ratio else None, path)  # type: ignore[call-arg]
        setting = replace(setting, factor=path.symbolic(FACTOR))
        return step.premises(path), term(method.factor(setting)) * OPT + term(formula(setting))

    ranges = [N >= 2, S >= 1, RISK > 0 if step.needs_risk else RISK >= 0, RISK <= DELTA, DELTA < 1]
    ranges += [OPT >= 0, E >= 0, SLACK >= 0, BOUND >= 0, ALPHA >= 0, ALPHA < 1]
    ranges += [FACTOR > 2, FACTOR <= 3]
    for path, (premises, bound) in paths(ranges, reported):
        text = "The last step of the proof, with the reported factor and epsilon"
        *given, conclusion = path.shortened([*path.facts, *premises, D <= bound])
        entails(record, text, relevant(given, conclusion), conclusion)


def relevant(facts: list[Any], conclusion: Any) -> list[Any]:
    """Leave out the facts that no chain of shared variables joins to the conclusion."""
    joined, each = variables(conclusion), list(map(variables, facts))
    for _ in facts:
        joined = joined.union(*(own for own in each if own & joined))
    return [fact for fact, own in zip(facts, each, strict=True) if own & joined]
