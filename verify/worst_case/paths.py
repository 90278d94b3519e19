"""Run a rule on unknowns, once for each way in which its comparisons can come out."""

import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from hyposel_ref.numeric import Array, Indices, Real
from hyposel_ref.oracles.base import Oracle
from verify.worst_case.merging import Merging, merging_builtins
from verify.worst_case.purity import State, watching
from verify.worst_case.rules import Rule, as_weights
from verify.worst_case.unknowns import Algebra, Condition, Unfollowable

UNSTEADY = "does not act alike each time that it gets the same numbers"


class Path(NamedTuple):
    """The conditions under which a rule returns these weights, or else fails with this error."""

    conditions: tuple[Condition, ...]
    weights: tuple[Real, ...]
    error: BaseException | None = None


class UnknownOracle(Oracle):
    """The oracle of every instance at once. ``table[k, low, high]`` is H_k − P on S_{low→high}."""

    dtype = object

    def __init__(self, table: Array) -> None:
        super().__init__(len(table))
        self.table = table
        self.floor = np.full(self.n, Fraction(0)).view(Merging)

    def gaps(self, low: Indices, high: Indices) -> tuple[Array, Array]:
        return self.table[low, low, high], self.table[high, low, high]

    def set_gaps(self, low: int, high: int) -> Array:
        return self.table[:, low, high]


class Follower:
    """Follows a rule through its branches."""

    def __init__(self, rule: Rule, n: int, state: State) -> None:
        self.rule, self.n, self.state = rule, n, state
        self.algebra = Algebra(self._decide)
        self.algebra.alike |= set() if rule.divides_ints else {int}
        self.table = np.full((n, n, n), Fraction(0)).view(Merging)
        term = self.algebra.term
        for pair in combinations(range(n), 2):
            for k in range(n):
                gap = self.table[k, *pair] = term("figure", "gap", k, *pair)
                self.algebra.magnitudes[gap._place] = term("figure", "error", k, *pair)
            spread = self.table[pair[1], *pair] - self.table[pair[0], *pair]
            self.algebra.magnitudes[spread._place] = term("figure", "distance", *pair)
        self._taken: list[Condition] = []
        self._answers: dict[tuple[int, str], bool] = {}
        self._choose: Callable[[int, str], bool]

    def paths(self, is_possible: Callable[[list[Condition]], bool]) -> Iterator[Path]:
        """Yield every path. ``is_possible`` may say no only to conditions that no instance meets."""
        waiting: list[list[Condition]] = [[]]

        def choose(unknown: int, relation: str) -> bool:
            if len(self._taken) < len(start):
                if start[len(self._taken)][:2] != (unknown, relation):
                    self.algebra.refuse(UNSTEADY)
                return start[len(self._taken)].holds
            yes, no = ([*self._taken, Condition(unknown, relation, side)] for side in (True, False))
            if not is_possible(yes):
                return False
            if not is_possible(no):
                return True
            waiting.append(yes)
            return False

        while waiting:
            start = waiting.pop()
            path = self._run(choose)
            if len(path.conditions) < len(start):
                raise Unfollowable(UNSTEADY)
            yield path

    def answer_on(self, oracle: Oracle) -> tuple[Real, ...] | None:
        """Return the weights at the end of the path that one instance takes, or None if it fails."""
        gaps = cache(oracle.set_gaps)

        def figure(kind: str, *indices: int) -> Real:
            on_set = gaps(*indices[-2:])
            if kind == "distance":
                return on_set[indices[1]] - on_set[indices[0]]
            return on_set[indices[0]] if kind == "gap" else abs(on_set[indices[0]])

        value = self.algebra.evaluator(lambda term: figure(*self.algebra.terms[term].parts))
        path = self._run(lambda at, relation: value(at) > 0 if relation == ">" else value(at) == 0)
        return None if path.error else tuple(value(self.algebra.place_of(q)) for q in path.weights)

    def _run(self, choose: Callable[[int, str], bool]) -> Path:
        self._choose, self._taken, self._answers = choose, [], {}
        arguments = self.rule.arguments(UnknownOracle(self.table))
        weights, failure = (), None
        try:
            with merging_builtins(), watching(self.algebra.refuse):
                answer = self.rule.function(*arguments)
            weights = as_weights(answer, self.n, self.rule.unrounded)
        except MemoryError:
            raise
        except (Exception, SystemExit, Unfollowable) as error:
            failure = error
        if self.algebra.refusal:
            raise self.algebra.refusal
        self.state.require_unchanged()
        return Path(tuple(self._taken), weights, failure)

    def _decide(self, unknown: int, relation: str) -> bool:
        if (unknown, relation) not in self._answers:
            watcher: Any = sys.getprofile()
            sys.setprofile(None)
            try:
                holds = self._answers[unknown, relation] = self._choose(unknown, relation)
            except Exception as error:
                # The rule must not take a failure of ours for one of its own.
                self.algebra.refusal = self.algebra.refusal or error
                raise
            finally:
                sys.setprofile(watcher)
            self._taken.append(Condition(unknown, relation, holds))
        return self._answers[unknown, relation]
