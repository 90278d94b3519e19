"""Raise both bounds on a rule's factor, path by path."""

import math
import random
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import count
from typing import Any, NoReturn

import z3

from hyposel_ref.algorithms.all_pairs import semi_distance_matrix
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Real
from verify.worst_case.atoms import Instance, atoms, instance
from verify.worst_case.curved import Curved
from verify.worst_case.linear import Spaces, figure
from verify.worst_case.paths import Follower, Path
from verify.worst_case.purity import State
from verify.worst_case.result import TOLERANCE, Factor, WorstCase
from verify.worst_case.rules import Rule, as_weights, described, exact_oracle, ratio
from verify.worst_case.unknowns import Unfollowable, Unknown

# A factor above this gets no upper bound.
LARGEST = 2**32
# So many random instances give the first lower bound, and test that unknowns act like Fractions.
SAMPLES = 12
# So many paths that reach a bound are searched for an instance that attains it.
ATTEMPTS = 8
# With more candidates, an instance is sought among all orders only if fewer give nothing near.
FEW_CANDIDATES = 4
# The tolerance of a lower bound that falls short of the upper one anyway.
COARSE = Fraction(1, 1000)
# In seconds.
REPORT_INTERVAL = 0.1


class Search:
    """``found`` has the worst instance so far, and ``bound`` holds on the paths so far."""

    def __init__(self, rule: Rule, n: int, report: Callable[[WorstCase], None]) -> None:
        self.rule, self.n, self.report = rule, n, report
        self.found = WorstCase(n, Fraction(0), math.inf, (), (), ())
        self.bound: Factor = Fraction(1)
        self.attempts = ATTEMPTS

    def run(self) -> None:
        """Report results as they improve. Only the last can have a finite upper bound."""
        try:
            self.follower = Follower(self.rule, self.n, State(self.rule.function))
            self.spaces = Spaces(self.follower.algebra, self.n, self.rule.every_set)
            for sample in _samples(self.n):
                self.replay(sample)
            self.follow_all_paths()
        except Unfollowable as refusal:
            raise InputError(described(refusal)) from None
        if self.found.lower > self.bound:
            _refuse_as_unlike()
        self.report(replace(self.found, upper=self.bound))

    def follow_all_paths(self) -> None:
        due, spaces = 0.0, self.spaces
        for path in self.follower.paths(lambda taken: spaces.rough.allows(spaces.facts(taken))):
            if self.found.lower == math.inf:
                break
            facts = spaces.facts(path.conditions)
            is_linear = len(facts) == len(path.conditions)
            if path.error:
                self.refuse_unless_impossible(path, facts, is_linear)
            elif is_linear and not any(isinstance(weight, Unknown) for weight in path.weights):
                self.bound_linear(facts, path.weights)
            else:
                self.bound_curved(path, facts)
            self.found = replace(self.found, paths=self.found.paths + 1)
            if time.monotonic() > due:
                due = time.monotonic() + REPORT_INTERVAL
                self.report(self.found)
        if self.found.lower == math.inf:
            self.bound = math.inf

    def bound_linear(self, facts: list[Any], weights: tuple[Real, ...]) -> None:
        self.raise_bound(lambda factor: self.spaces.allows([*facts, _above(weights, factor)]))
        near = Fraction(min(self.bound, LARGEST)) - TOLERANCE
        attained = [*facts, _reaching(weights, self.bound)]
        if self.found.lower < self.bound and self.attempts and self.spaces.allows(attained):
            self.attempts -= 1
            self.realise(attained, self.n <= FEW_CANDIDATES)
        if self.found.lower < near:
            self.realise([*facts, _reaching(weights, near)], True)

    def bound_curved(self, path: Path, facts: list[Any]) -> None:
        """Weights are no worse than the worst candidate that has one, nor than ``Curved`` allows."""
        kept = [k for k, q in enumerate(path.weights) if isinstance(q, Unknown) or q]
        singles = [as_weights(k, self.n) for k in kept]
        curved = Curved(self.spaces, path)

        def may_exceed(factor: Fraction) -> bool:
            each = (self.spaces.allows([*facts, _above(single, factor)]) for single in singles)
            return curved.may_exceed(factor) and any(each)

        self.raise_bound(may_exceed)
        near = Fraction(min(self.bound, LARGEST)) - TOLERANCE
        if self.found.lower < near and self.attempts and may_exceed(max(near, 1)):
            self.attempts -= 1
            held, weights = curved.pinned() or (facts, singles[0])

            def is_passed(factor: Fraction) -> bool:
                return self.spaces.allows([*held, _above(weights, factor)])

            reach = near if is_passed(near) else least_bound(is_passed, Fraction(1), COARSE) - COARSE
            self.realise([*held, _reaching(weights, min(reach, near))], self.found.lower < reach)

    def raise_bound(self, may_exceed: Callable[[Fraction], bool]) -> None:
        if isinstance(self.bound, Fraction):
            before, self.bound = self.bound, least_bound(may_exceed, self.bound)
            self.attempts = ATTEMPTS if self.bound > before else self.attempts

    def realise(self, facts: list[Any], everywhere: bool) -> None:
        """Run the rule on an instance with these facts, if one is found.

        It is sought among the orders that a limit of instances uses, and then maybe everywhere.
        """
        if not self.spaces.allows(facts):
            return
        sizes = self.spaces.closed.solution()
        outcomes = [(a.order, a.sign) for a, size in sizes.items() if size or len(a.members) == 1]
        solver = self.spaces.strict(outcomes)
        if solver.allows(facts) or (everywhere and (solver := self.spaces.all_strict).allows(facts)):
            for enlarge in True, False:
                self.replay(instance(solver.solution(), 0, enlarge))

    def replay(self, given: Instance) -> None:
        """Run the rule on Fractions. Nothing else raises the lower bound."""
        try:
            weights = as_weights(
                self.rule.function(*self.rule.arguments(exact_oracle(given))), self.n
            )
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:
            rows = semi_distance_matrix(exact_oracle(given))
            shown = ", ".join(f"[{', '.join(f'{float(w):.3g}' for w in row)}]" for row in rows)
            raise InputError(f"{described(error)}, when w is [{shown}]") from None
        self.follower.state.require_unchanged()
        if weights != self.follower.answer_on(exact_oracle(given)):
            _refuse_as_unlike()
        if (found := ratio(given, weights)) > self.found.lower:
            self.found = WorstCase(
                self.n, found, math.inf, *given, tuple(map(Fraction, weights)), self.found.paths
            )
            self.report(self.found)

    def refuse_unless_impossible(self, path: Path, facts: list[Any], is_linear: bool) -> None:
        assert path.error
        if not is_linear:
            curved = Curved(self.spaces, path)
            if not curved.is_possible():
                return
            facts = (curved.pinned() or (facts,))[0]
        self.realise(facts, True)
        if self.spaces.allows(self.spaces.facts(path.conditions)):
            raise InputError(f"{described(path.error)}, on a branch that could not be ruled out")


def _refuse_as_unlike() -> NoReturn:
    raise InputError(
        "the rule answers otherwise on unknowns than on Fractions of the same values, "
        "so it depends on more than those values"
    )


def _samples(n: int) -> Iterator[Instance]:
    rng = random.Random(n)
    for size in range(SAMPLES):
        yield instance(
            {atom: rng.randint(1, 4) for atom in rng.choices(atoms(n), k=3 * n - size % (2 * n))}
        )


def _expected(weights: tuple[Real, ...]) -> Any:
    return z3.Sum([z3.RealVal(q) * figure("far", k) for k, q in enumerate(weights)])


@cache
def _above(weights: tuple[Real, ...], factor: Fraction) -> Any:
    """Return that the expected distance is more than the factor times OPT."""
    limits = (z3.RealVal(factor) * figure("far", k) for k in range(len(weights)))
    return z3.Or([_expected(weights) > limit for limit in limits])


@cache
def _reaching(weights: tuple[Real, ...], factor: Factor) -> Any:
    """Return that the expected distance is not 0, and is at least the factor times OPT."""
    share = z3.RealVal(1 / factor if isinstance(factor, Fraction) else 0) * _expected(weights)
    return z3.And(
        _expected(weights) > 0, z3.Or([figure("far", k) <= share for k in range(len(weights))])
    )


def least_bound(may_exceed: Callable[[Fraction], bool], low: Fraction, tolerance: Fraction = TOLERANCE / 2) -> Factor:
    """Return a factor from ``low`` up for which the answer was no, or else infinity.

    It is within the tolerance of the least such factor. Every other guess is the simplest fraction
    that is left, so a simple one is found exactly.
    """
    if not may_exceed(low):
        return low
    while may_exceed(high := Fraction(math.floor(low) ** 2 + 2)):
        if (low := high) > LARGEST:
            return math.inf
    for turn in count():
        guess = (low + high) / 2 if turn % 2 else simplest(low, high)
        if may_exceed(guess):
            low = guess
        else:
            high = guess
        if not turn % 2 and (
            high - low < tolerance or (high == guess and may_exceed(high - tolerance))
        ):
            break
    return high


def simplest(low: Fraction, high: Factor) -> Fraction:
    """Return the fraction of least denominator that is strictly between two numbers of 0 or more."""
    whole = math.floor(low)
    if whole + 1 < high:
        return Fraction(whole + 1)
    rest = 1 / (low - whole) if low > whole else math.inf
    return whole + 1 / simplest(1 / Fraction(high - whole), rest)
