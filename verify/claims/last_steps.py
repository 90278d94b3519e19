"""The last step of each method's proof: premises on the distance d of its output from P.

A claim ``NAME.guarantee`` draws the theorem's bound from them, and ``NAME.row`` the reported one.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import z3

from hyposel_ref.algorithms import improper, mixture, mixture_lp, multiplicative, weighted_medians
from hyposel_ref.algorithms.known_opt import known_opt_threshold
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
    uses: str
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


def mixed(*_: Any) -> list[Any]:
    """d is the expected distance of a candidate drawn by the weights, and T is Σ q_i·(Ŵ_i + Ŵ_*)."""
    (cost,) = reals("T")
    rounded = z3.Or(cost <= mixture.mixture_ratio(N) * BEST, cost <= BEST)
    return [N >= 2, BEST >= 0, BEST <= OPT + E, OPT + cost + SLACK >= D, rounded]


def programmed(*_: Any, within: Any = mixture_lp.is_within_ratio) -> list[Any]:
    (spread,) = reals("T")
    return [RATIO >= 0, within(spread, RATIO, BEST), BEST <= OPT + E, OPT + spread + SLACK >= D]


def searched(*_: Any) -> list[Any]:
    """The binary search has ended with an interval from l to h."""
    w, low, high = reals("w l h")
    return [OPT + w + BEST + SLACK >= D, w <= high, high <= low + E, low <= BEST, BEST <= OPT + E]


def without_an_edge(*_: Any) -> list[Any]:
    """The best candidate has no edge to the answer, at the threshold of a true bound R."""
    (w,) = reals("w")
    spared = w <= known_opt_threshold(BOUND, E)
    return [OPT <= BOUND, BEST <= OPT + E, spared, OPT + w + BEST + SLACK >= D]


def eliminated(*_: Any, alpha: Any = ALPHA) -> list[Any]:
    """The survivor is at distance t from *, which fell on a pair of length t_j."""
    own, pair, span = reals("w_best t_j t")
    nearly_longest = (1 - alpha) * span <= pair + SLACK
    return [own <= OPT + E, pair <= 2 * own, nearly_longest, D <= OPT + span]


def least_on_all_sets(*_: Any, accurate: bool = True) -> list[Any]:
    forward, backward, chosen, best = reals("w_j w_best Delta_j Delta_best")
    premises = [OPT + forward + backward + SLACK >= D, forward <= chosen, chosen <= best]
    return [*premises, backward <= best, (best if accurate else backward) <= OPT + E]


def least_loss_weight(*_: Any) -> list[Any]:
    """The choice beats *, or its loss-weight covers the distance t to *."""
    t, chosen, star = reals("t L_j L_best")
    covered = z3.Or(t <= 2 * BEST, t <= chosen)
    return [covered, chosen <= star, star <= 2 * BEST, BEST <= OPT + E, OPT + t + SLACK >= D]


def after_a_match(loser: Any) -> Any:
    """Bound the distance of a match's winner, given that of its loser."""
    return 3 * loser + 2 * E + SLACK


def two_matches_away(*_: Any) -> list[Any]:
    (middle,) = reals("d_k")
    return [middle <= after_a_match(OPT), D <= after_a_match(middle)]


def near_the_medians(path: Path) -> list[Any]:
    """D is a candidate's average distance from the medians, and E its estimate."""
    chosen, best, seen, best_seen = reals("D_j D_best E_j E_best")
    n, rounds, risk = map(path.unknown, (N, S, RISK))
    drift, over, under = weighted_medians.deviations(n, rounds, risk, lib=path)
    estimated = [best_seen <= best + term(over), chosen <= seen + term(under), seen <= best_seen]
    return [best <= OPT + term(drift), *estimated, OPT + best + chosen + SLACK >= D]


def near_the_quantiles(path: Path) -> list[Any]:
    """D is the output's distance from *, g the average gain of *, and M that of its means."""
    away, mean, seen = reals("D M g")
    n, rounds, risk = map(path.unknown, (N, S, RISK))
    step = multiplicative.step_size(n, rounds, improper.LARGEST_GAIN, path)
    gain = multiplicative.gain_bound(path.log(n), rounds, step, improper.LARGEST_GAIN)
    deviation = multiplicative.azuma_deviation(1, rounds, risk, path)
    averaged = [away <= mean + OPT, mean <= seen + term(deviation), seen <= term(gain)]
    return [*averaged, OPT + away + SLACK >= D]


BEYOND_THE_BOUND = ", beyond the bound R"
FEW_ROUNDS = f", if that is at most {multiplicative.MAX_ROUNDS:,}"
# Filled by ``rows.theorem``.
LAST_STEPS: dict[str, LastStep] = {}


def meets_the_row(record: Record, row: Method, step: LastStep) -> None:
    """Establish, on every path through the row's formulas, that d is within what they report."""
    formula = row.epsilon
    if formula is None:
        raise Inconclusive("the row reports no epsilon")

    def reported(path: Path) -> tuple[list[Any], Any]:
        numbers: Any = map(path.unknown, (N, S, DELTA, RISK, E, SLACK, BOUND, ALPHA))
        setting = Setting(*numbers, path.unknown(RATIO) if step.has_ratio else None, path)  # type: ignore[call-arg]
        setting = replace(setting, factor=path.unknown(FACTOR))
        return step.premises(path), term(row.factor(setting)) * OPT + term(formula(setting))

    ranges = [N >= 2, S >= 1, RISK > 0 if step.needs_risk else RISK >= 0, RISK <= DELTA, DELTA < 1]
    ranges += [OPT >= 0, E >= 0, SLACK >= 0, BOUND >= 0, ALPHA >= 0, ALPHA < 1]
    ranges += [FACTOR > 2, FACTOR <= 3]
    for path, (premises, bound) in paths(ranges, reported):
        text = "The last step of the proof, with the row's factor and epsilon"
        *given, conclusion = path.shortened([*path.facts, *premises, D <= bound])
        entails(record, text, relevant(given, conclusion), conclusion)


def relevant(facts: list[Any], conclusion: Any) -> list[Any]:
    """Leave out the facts that no chain of shared variables joins to the conclusion."""
    joined, each = variables(conclusion), list(map(variables, facts))
    for _ in facts:
        joined = joined.union(*(own for own in each if own & joined))
    return [fact for fact, own in zip(facts, each, strict=True) if own & joined]
