"""Bounds for a path that multiplies or divides unknowns, as most rules with weights do.

The atoms are too many for a non-linear solver. So it gets only the *inputs*, which are the terms
that the rule goes on to compute with, and what the rough solver proves of them. It bounds each
distance through TV(P, H_i) ≤ OPT + w(best → i) + w(i → best).
"""

from fractions import Fraction
from functools import cache
from typing import Any

from sympy import QQ
from sympy.polys.fields import field

from hyposel_ref.numeric import Real
from verify.worst_case.linear import Spaces, figure, in_proportion
from verify.worst_case.paths import Path
from verify.worst_case.polynomials import Sign, solve, without_known_factors
from verify.worst_case.unknowns import ONE, Algebra


class Curved:
    """One path, as the signs of polynomials in OPT and its inputs.

    Attributes:
        operands: The linear unknowns that weights, products and quotients are made of.
        used: The terms in those. The other inputs are the maxima that the path compares.
        terms: Each input as the linear solvers know it.
        letters: Each input as a variable of the polynomials.
        point: Values of the inputs at which the solver last found its facts met.
    """

    def __init__(self, spaces: Spaces, path: Path) -> None:
        self.spaces, self.path, algebra = spaces, path, spaces.algebra
        self.linear = spaces.facts(path.conditions)
        self.operands = _operands(algebra, path)
        self.used = {term for place in self.operands for term in algebra.forms[place]} - {ONE}
        compared = (algebra.forms[each.unknown] for each in path.conditions)
        maxima = {term for form in compared for term in form if algebra.terms[term].kind == "max"}
        self.terms = {t: spaces.term(algebra.place({t: 1})) for t in sorted(self.used | maxima)}
        self.field, self.opt, self.letters, self.formula = _formulas(algebra, tuple(self.terms))
        self.point: dict[int, Fraction] | None = None
        self.gave_up = False
        self._cover, self._case = cache(self._find_cover), cache(self._make_case)

        self.plain = [_at_least(self.opt, 0)]
        for place in dict.fromkeys([*(algebra.place({t: 1}) for t in self.terms), *self.operands]):
            for side in 1, -1:
                value, formula = side * spaces.term(place), side * self.formula(place)
                if self._proves(value >= 0):
                    is_strict = self._proves(value > 0)
                    self.plain.append(
                        Sign(formula.numer, ">", True) if is_strict else _at_least(formula, 0)
                    )
        for place, relation, holds in path.conditions:
            if algebra.linear[place] and algebra.forms[place].keys() <= {ONE, *self.terms}:
                self.plain.append(Sign(self.formula(place).numer, relation, holds))
        self.facts = self.plain + [
            Sign(self._signed(self.formula(place)), relation, holds)
            for place, relation, holds in path.conditions
            if not algebra.linear[place]
        ]

    def is_possible(self) -> bool:
        return self._allows(self.facts)

    def may_exceed(self, factor: Fraction) -> bool:
        """Say no only if the ratio is at most this factor, of 1 or more, all along the path."""
        for best in range(self.spaces.n):
            facts, opt, expected = self._case(best)
            if expected is not None:
                excess = expected.numer - opt.numer * expected.denom * QQ(factor)
                divisor = without_known_factors(expected.denom, tuple(self.plain))
                facts = [*facts, Sign(excess * divisor, ">", True)]
            if self._allows(facts):
                return True
        return False

    def pinned(self) -> tuple[list[Any], tuple[Real, ...]] | None:
        """Return facts that hold the inputs in proportion to ``point``, and the weights there."""
        if self.point is None:
            return None
        algebra = self.spaces.algebra
        value = algebra.evaluator(self.point.__getitem__, None)
        try:
            weights = tuple(value(algebra.place_of(weight)) for weight in self.path.weights)
        except ZeroDivisionError:  # The point was irrational, and is rounded.
            return None
        held = in_proportion([(self.terms[term], self.point[term]) for term in sorted(self.used)])
        return [*self.linear, held], weights

    def _make_case(self, best: int) -> tuple[list[Sign], Any, Any]:
        """Return what holds if this candidate is the best, OPT, and any bound on the expected distance."""
        small = [t for t, value in self.terms.items() if self._proves(value <= figure("far", best))]
        facts = [*self.facts, *(_at_least(self.opt, self.letters[term]) for term in small)]
        known, share = self.field(0), self.field(1)
        for i, weight in enumerate(map(self.spaces.algebra.place_of, self.path.weights)):
            if i != best and self.formula(weight) != 0:
                out, back = self._cover(best, i), self._cover(i, best)
                if out is None:
                    return facts, self.opt, None
                known += self.formula(weight) * self.letters[out]
                if back in small:
                    known += self.formula(weight) * self.letters[back]
                else:
                    share += self.formula(weight)
        # The bound is known + share · OPT. With a share of 1, the ratio is worst at the least OPT.
        for term in small if share == 1 else ():
            if all(self._proves(self.terms[other] <= self.terms[term]) for other in small):
                return self.facts, self.letters[term], known + self.letters[term]
        return facts, self.opt, known + share * self.opt

    def _find_cover(self, i: int, j: int) -> Any:
        """Return a small input that is at least the semi-distance from i to j, or None."""
        found, semi_distance = None, figure("error", j, *sorted((i, j)))
        for term, value in self.terms.items():
            is_cover = self._proves(semi_distance <= value)
            if is_cover and (found is None or self._proves(value <= self.terms[found])):
                found = term
        return found

    def _proves(self, fact: Any) -> bool:
        return not self.spaces.rough.allows([*self.linear, ~fact])

    def _signed(self, formula: Any) -> Any:
        """Return a polynomial with the sign of this quotient, whose divisor is not 0 on the path."""
        top, bottom = (
            without_known_factors(part, tuple(self.plain))
            for part in (formula.numer, formula.denom)
        )
        return top * bottom

    def _allows(self, facts: list[Sign]) -> bool:
        """Once the solver has run out of effort, it is not asked again and nothing is ruled out."""
        if self.gave_up:
            return True
        allowed, values = solve(tuple(facts))
        if values:
            self.point = dict(zip(self.terms, values[1:], strict=True))
        self.gave_up = allowed and not values
        return allowed


@cache
def _formulas(algebra: Algebra, inputs: tuple[int, ...]) -> tuple[Any, Any, dict[int, Any], Any]:
    """Return a field of quotients, its variables for OPT and the inputs, and each unknown in it."""
    quotients, opt, *variables = field(f"x:{len(inputs) + 1}", QQ)
    letters = dict(zip(inputs, variables, strict=True))
    return quotients, opt, letters, algebra.evaluator(letters.__getitem__, None, quotients)


def _at_least(large: Any, small: Any) -> Sign:
    return Sign((small - large).numer, ">", False)


def _operands(algebra: Algebra, path: Path) -> list[int]:
    found: list[int] = []

    @cache
    def visit(place: int) -> None:
        form = algebra.forms[place]
        curved = [term for term in form if algebra.terms[term].kind in ("product", "quotient")]
        if (rest := {term: form[term] for term in form if term not in curved}).keys() - {ONE}:
            found.append(algebra.place(rest))
        for term in curved:
            for part in algebra.terms[term].parts:
                visit(part)

    for weight in path.weights:
        visit(algebra.place_of(weight))
    for condition in path.conditions:
        if not algebra.linear[condition.unknown]:
            visit(condition.unknown)
    return found
