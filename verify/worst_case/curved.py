"""Bounds for a path that multiplies or divides unknowns, as most rules with weights do.

The atoms are too many for a non-linear solver. So it gets only the *inputs*, which are the terms
that the rule goes on to compute with, and what the rough solver proves of them. It bounds each
distance through TV(P, H_i) ≤ OPT + w(best → i) + w(i → best).
"""

from fractions import Fraction
from functools import cache
from typing import Any

import z3
from sympy import QQ
from sympy.polys.fields import field

from hyposel_ref.numeric import Real
from verify.worst_case.linear import Spaces, compared, figure
from verify.worst_case.paths import Path
from verify.worst_case.unknowns import ONE, Algebra

# In z3's units of work. If that is too little, the bound in question counts as not proved.
EFFORT = 2_000_000
OPT = z3.Real("OPT")


class Curved:
    """One path, as polynomial inequalities in its inputs.

    Attributes:
        inputs: The variable for each term.
        point: Values of the inputs at which the solver last found the conditions met.
    """

    def __init__(self, spaces: Spaces, path: Path) -> None:
        self.spaces, self.path, algebra = spaces, path, spaces.algebra
        self.linear = spaces.facts(path.conditions)
        self.inputs = {term: z3.Real(f"input_{term}") for term in _inputs(algebra, path)}
        self.terms = {term: spaces.term(algebra.place({term: 1})) for term in self.inputs}
        self.point: dict[int, Fraction] | None = None
        self.gave_up = False
        self.field, *letters = field(["OPT", *map(str, self.inputs.values())], QQ)
        self.opt, self.letters = letters[0], dict(zip(self.inputs, letters[1:], strict=True))
        self.formula = algebra.evaluator(self.letters.__getitem__, None, self.field)
        self.facts = [
            compared(self._signed(self.formula(each.unknown)), each)
            for each in path.conditions
            if not algebra.linear[each.unknown]
            or algebra.forms[each.unknown].keys() <= {ONE, *self.inputs}
        ]
        self.facts += [self.inputs[t] >= 0 for t in self.inputs if self._proves(0, self.terms[t])]
        self._cover, self._case = cache(self._find_cover), cache(self._make_case)

    def is_possible(self) -> bool:
        return self._allows(self.facts)

    def may_exceed(self, factor: Fraction) -> bool:
        """Say no only if the ratio is at most this factor all along the path."""
        for best in range(self.spaces.n):
            facts, expected = self._case(best)
            if expected is not None:
                facts = [*facts, self._signed(expected - self.field(factor) * self.opt) > 0]
            if self._allows(facts):
                return True
        return False

    def pinned(self) -> tuple[list[Any], tuple[Real, ...]] | None:
        """Return facts that hold the inputs in proportion to ``point``, and the weights there."""
        if self.point is None:
            return None
        algebra, scale = self.spaces.algebra, z3.Real("scale")
        value = algebra.evaluator(self.point.__getitem__, None)
        try:
            weights = tuple(value(algebra.place_of(weight)) for weight in self.path.weights)
        except ZeroDivisionError:  # The point was irrational, and is rounded.
            return None
        held = [self.terms[term] == scale * z3.RealVal(at) for term, at in self.point.items()]
        return [*self.linear, scale > 0, *held], weights

    def _make_case(self, best: int) -> tuple[list[Any], Any]:
        """Return what holds if this candidate is the best, and any bound on the expected distance."""
        far = figure("far", best)
        below = [OPT >= self.inputs[t] for t in self.inputs if self._proves(self.terms[t], far)]
        facts, expected = [*self.facts, OPT >= 0, *below], self.opt
        for i, weight in enumerate(map(self.spaces.algebra.place_of, self.path.weights)):
            if i != best and self.formula(weight) != 0:
                out, back = self._cover(best, i), self._cover(i, best)
                if out is None:
                    return facts, None
                is_small = back is not None and self._proves(self.terms[back], far)
                steps = self.letters[out] + (self.letters[back] if is_small else self.opt)
                expected += self.formula(weight) * steps
        return facts, expected

    def _find_cover(self, i: int, j: int) -> int | None:
        """Return an input that is at least the semi-distance from i to j, and a small one."""
        found, semi_distance = None, figure("error", j, *sorted((i, j)))
        for term, value in self.terms.items():
            if self._proves(semi_distance, value) and (
                found is None or self._proves(value, self.terms[found])
            ):
                found = term
        return found

    def _proves(self, small: Any, large: Any) -> bool:
        return not self.spaces.rough.allows([*self.linear, small > large])

    def _signed(self, formula: Any) -> Any:
        """Return a polynomial with the sign of this quotient, whose divisor is not 0 on the path."""
        variables = [OPT, *self.inputs.values()]

        def polynomial(given: Any) -> Any:
            summands = [z3.RealVal(0)]
            for powers, coefficient in given.terms():
                factors = [
                    v for v, power in zip(variables, powers, strict=True) for _ in range(power)
                ]
                summands.append(z3.Product([z3.RealVal(str(coefficient)), *factors]))
            return z3.Sum(summands)

        return polynomial(formula.numer) * polynomial(formula.denom)

    def _allows(self, facts: list[Any]) -> bool:
        if self.gave_up:
            return True
        solver = z3.Then("simplify", "nlsat").solver()
        solver.set(rlimit=EFFORT)
        solver.add(*facts)
        answer = solver.check()
        self.gave_up = answer == z3.unknown
        if answer == z3.sat:
            values = {t: solver.model().eval(variable, True) for t, variable in self.inputs.items()}
            self.point = {
                t: (v.approx(20) if z3.is_algebraic_value(v) else v).as_fraction()
                for t, v in values.items()
            }
        return bool(answer != z3.unsat)


def _inputs(algebra: Algebra, path: Path) -> list[int]:
    """Return the linear terms inside weights and products, and the maxima that are compared."""
    found: set[int] = set()

    @cache
    def visit(place: int) -> None:
        for term in algebra.forms[place]:
            if algebra.terms[term].kind in ("product", "quotient"):
                for part in algebra.terms[term].parts:
                    visit(part)
            elif term != ONE:
                found.add(term)

    for weight in path.weights:
        visit(algebra.place_of(weight))
    for place, _, _ in path.conditions:
        if algebra.linear[place]:
            found.update(term for term in algebra.forms[place] if algebra.terms[term].kind == "max")
        else:
            visit(place)
    return sorted(found)
