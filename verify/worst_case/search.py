"""Raise both bounds on a rule's factor, path by path."""

import math
import random
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any, NoReturn

import z3

from hyposel_ref.algorithms.all_pairs import semi_distance_matrix
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Real
from verify.worst_case.atoms import Instance, atoms, instance, split_into_atoms
from verify.worst_case.curved import Curved
from verify.worst_case.linear import Spaces, figure
from verify.worst_case.paths import Follower, Path
from verify.worst_case.purity import State
from verify.worst_case.result import TOLERANCE, Factor, WorstCase
from verify.worst_case.rules import Rule, as_weights, described, exact_oracle, ratio
from verify.worst_case.unknowns import Unfollowable, Unknown
from verify.worst_case.unrounded import is_rounding, without_rounding

# A factor above this gets no upper bound.
LARGEST = 2**32
# So many random instances give the first lower bound, and test that unknowns act like Fractions.
SAMPLES = 12
# So many paths are searched for an instance that comes near the bound, and that attains it.
NEAR_ATTEMPTS, EXACT_ATTEMPTS = 40, 4
# With more candidates, an instance that attains a finite bound is not sought among all orders.
FEW_CANDIDATES = 3
# The tolerance of a lower bound that falls short of the upper one anyway.
COARSE = Fraction(1, 1000)
# So many random steps try to narrow a gap between the bounds.
CLIMB_STEPS = 1000
# In seconds.
REPORT_INTERVAL = 0.1


def search(rule: Rule, n: int, report: Callable[[WorstCase], None]) -> None:
    """Follow the rule as Python runs it. Only if that would round, start again without rounding."""
    try:
        Search(rule, n, report).run()
        return
    except InputError as refusal:
        if not (rule.may_use_floats and is_rounding(refusal.__context__)):
            raise
    with without_rounding():
        Search(rule._replace(unrounded=True), n, report).run()


class Search:
    """One analysis.

    Attributes:
        found: The worst instance so far. It gets its upper bound once all paths are followed.
        bound: The upper bound for the paths so far.
        linear: The facts and the weights of each path so far that is linear.
        attempts: How many more paths may be searched for an instance before the bound next rises.
    """

    def __init__(self, rule: Rule, n: int, report: Callable[[WorstCase], None]) -> None:
        self.rule, self.n, self.report = rule, n, report
        self.found = WorstCase(n, Fraction(0), math.inf, (), (), (), unrounded=rule.unrounded)
        self.bound: Factor = Fraction(1)
        self.linear: list[tuple[list[Any], tuple[Real, ...]]] = []
        self.attempts = NEAR_ATTEMPTS

    @property
    def near(self) -> Fraction:
        return Fraction(min(self.bound, LARGEST)) - TOLERANCE

    def run(self) -> None:
        """Report results as they improve."""
        try:
            self.follower = Follower(self.rule, self.n, State(self.rule.function))
            self.spaces = Spaces(self.follower.algebra, self.n, self.rule.every_set)
            for sample in _samples(self.n):
                self.replay(sample)
            self.follow_all_paths()
            self.update(upper=math.inf if self.found.lower == math.inf else self.bound)
            self.seek(self.near, NEAR_ATTEMPTS, True)
            self.seek(self.bound, EXACT_ATTEMPTS, self.n <= FEW_CANDIDATES)
            if self.found.lower < self.near - COARSE:
                self.climb()
        except Unfollowable as refusal:
            raise InputError(described(refusal)) from None

    def update(self, **changes: Any) -> None:
        self.found = replace(self.found, **changes)
        if self.found.lower > self.found.upper:
            _refuse_as_unlike()
        self.report(self.found)

    def follow_all_paths(self) -> None:
        due, spaces = 0.0, self.spaces
        for path in self.follower.paths(lambda taken: spaces.rough.allows(spaces.facts(taken))):
            if self.found.lower == math.inf:
                return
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
                self.update()

    def bound_linear(self, facts: list[Any], weights: tuple[Real, ...]) -> None:
        self.linear.append((facts, weights))
        rose = self.raise_bound(lambda f: self.spaces.allows([*facts, _above(weights, f)]))
        if self.bound == math.inf and self.attempts:
            self.attempts -= self.realise([*facts, _reaching(weights, math.inf)], True)
        if rose and self.found.lower < self.near:
            self.realise([*facts, _reaching(weights, self.near)], False)

    def bound_curved(self, path: Path, facts: list[Any]) -> None:
        """Weights are no worse than the worst candidate that has one, nor than ``Curved`` allows."""
        kept = [k for k, q in enumerate(path.weights) if isinstance(q, Unknown) or q]
        singles = [as_weights(k, self.n) for k in kept]
        curved = Curved(self.spaces, path)

        def may_exceed(factor: Fraction) -> bool:
            each = (self.spaces.allows([*facts, _above(single, factor)]) for single in singles)
            return curved.may_exceed(factor) and any(each)

        self.raise_bound(may_exceed)
        if (
            self.found.lower < self.near
            and self.attempts
            and may_exceed(max(self.near, Fraction(1)))
        ):
            # With its inputs held at a bad point, the path is linear again.
            self.attempts -= 1
            held, weights = curved.pinned() or (facts, singles[0])

            def is_passed(factor: Fraction) -> bool:
                return self.spaces.allows([*held, _above(weights, factor)])

            goal: Factor = self.near
            if not is_passed(self.near):
                goal = min(goal, least_bound(is_passed, Fraction(1), COARSE) - COARSE)
            if self.found.lower < goal:
                self.realise([*held, _reaching(weights, goal)], True)

    def raise_bound(self, may_exceed: Callable[[Fraction], bool]) -> bool:
        """Make the bound hold on one more path, and say whether it rose."""
        before = self.bound
        if isinstance(before, Fraction):
            self.bound = least_bound(may_exceed, before)
        if self.bound > before:
            self.attempts = NEAR_ATTEMPTS
        return self.bound > before

    def seek(self, goal: Factor, attempts: int, everywhere: bool) -> None:
        """Search so many of the linear paths that may reach a ratio for an instance that does."""
        for facts, weights in self.linear:
            if attempts and self.found.lower < goal:
                attempts -= self.realise([*facts, _reaching(weights, goal)], everywhere)

    def climb(self) -> None:
        """Change the atoms of the worst instance at random, and keep what makes it worse."""
        rng = random.Random(self.n)
        for _ in range(CLIMB_STEPS):
            sizes = split_into_atoms(Instance(self.found.candidates, self.found.truth))
            # Whole sizes keep the Fractions short.
            unit = max(sizes.values(), default=Fraction(1)) / 2**20
            whole = {atom: round(size / unit) for atom, size in sizes.items()}
            step = rng.randint(1, 2 ** rng.randint(12, 20))
            for atom in rng.choices(
                [*whole, *rng.choices(atoms(self.n), k=self.n)], k=rng.randint(1, 3)
            ):
                whole[atom] = max(0, whole.get(atom, 0) + rng.choice((-step, step)))
            self.replay(instance(whole))

    def realise(self, facts: list[Any], everywhere: bool) -> bool:
        """Run the rule on an instance with these facts, if one is found. Say whether one was sought.

        It is sought among the orders that a limit of instances uses, and then maybe everywhere.
        """
        if not self.spaces.allows(facts):
            return False
        sizes = self.spaces.closed.solution()
        outcomes = [(a.order, a.sign) for a, size in sizes.items() if size or len(a.members) == 1]
        solver = self.spaces.strict(outcomes)
        if solver.allows(facts) or (
            everywhere and (solver := self.spaces.all_strict).allows(facts)
        ):
            for enlarge in True, False:
                self.replay(instance(solver.solution(), 0, enlarge))
        return True

    def replay(self, given: Instance) -> None:
        """Run the rule on Fractions. Nothing else raises the lower bound."""
        try:
            answer = self.rule.function(*self.rule.arguments(exact_oracle(given)))
            weights = as_weights(answer, self.n, self.rule.unrounded)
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
            self.update(lower=found, weights=tuple(map(Fraction, weights)), **given._asdict())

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
    # The plainest instances with OPT = 0: one candidate is the truth, and all others are alike.
    truth, other = (Fraction(1), Fraction(0)), (Fraction(1, 2), Fraction(1, 2))
    for best in range(n):
        yield Instance(tuple(truth if k == best else other for k in range(n)), truth)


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


def least_bound(
    may_exceed: Callable[[Fraction], bool], low: Fraction, tolerance: Fraction = TOLERANCE / 2
) -> Factor:
    """Return a factor from ``low`` up for which the answer was no, or else infinity.

    It is within the tolerance of the least such factor. Every other guess is the simplest fraction
    that is left, so a simple one is found exactly.
    """
    if not may_exceed(low):
        return low
    while may_exceed(high := Fraction(math.floor(low) ** 2 + 2)):
        if (low := high) > LARGEST:
            return math.inf
    may_exceed = cache(may_exceed)
    while high - tolerance > low and not may_exceed(high - tolerance):
        for choose in simplest, lambda a, b: (a + b) / 2:
            guess = choose(low, high)
            low, high = (guess, high) if may_exceed(guess) else (low, guess)
    guess = simplest(max(low, high - tolerance), high)
    return guess if guess.denominator < high.denominator and not may_exceed(guess) else high


def simplest(low: Fraction, high: Factor) -> Fraction:
    """Return the fraction of least denominator that is strictly between two numbers of 0 or more."""
    whole = math.floor(low)
    if whole + 1 < high:
        return Fraction(whole + 1)
    rest = 1 / (low - whole) if low > whole else math.inf
    return whole + 1 / simplest(1 / Fraction(high - whole), rest)
