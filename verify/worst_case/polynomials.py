"""Ask z3 whether polynomials can have given signs. They are elements of one of SymPy's rings."""

from fractions import Fraction
from functools import cache
from itertools import product
from math import gcd, prod
from operator import mul
from typing import Any, NamedTuple

import z3
from sympy import QQ, ring

from verify.worst_case.linear import compared

# If that is too little for one question, nothing is ruled out.
TIME_LIMIT_MS = 20_000
# With more, a polynomial in their multiples is too long to expand.
MAX_EDGES = 10

Vector = tuple[int, ...]


class Sign(NamedTuple):
    """That a polynomial is above 0 (">") or is 0 ("=="), or that it is not."""

    polynomial: Any
    relation: str
    holds: bool


@cache
def solve(signs: tuple[Sign, ...]) -> tuple[bool, tuple[Fraction, ...]]:
    """Return False if the signs cannot all hold. Otherwise return True, with a point if one is found."""
    letters = signs[0].polynomial.ring.gens
    if _is_plainly_impossible(signs):
        return False, ()
    solver = z3.Tactic("qfnra-nlsat").solver()
    solver.set(timeout=TIME_LIMIT_MS)
    solver.add(*(compared(_term(each), relation, holds) for each, relation, holds in signs))
    # If no sign changes with scale, a positive variable may as well be 1, which is far quicker.
    if all(len({sum(powers) for powers in sign.polynomial}) <= 1 for sign in signs):
        positive = [letter for letter in letters if Sign(letter, ">", True) in signs]
        solver.add(*(_term(letter) == 1 for letter in positive[:1]))
    if (answer := solver.check()) != z3.sat:
        return answer != z3.unsat, ()
    values = [solver.model().eval(_term(letter), True) for letter in letters]
    return True, tuple(
        (v.approx(20) if z3.is_algebraic_value(v) else v).as_fraction() for v in values
    )


def _is_plainly_impossible(signs: tuple[Sign, ...]) -> bool:
    """Refute a sign by its coefficients alone, which is far quicker than the solver.

    Every point that meets the linear signs is a sum of edges, with multiples of 0 or more. A
    polynomial in those multiples is not negative if none of its coefficients is.
    """
    letters = signs[0].polynomial.ring.gens
    walls = tuple(
        _wall(polynomial if holds else -polynomial)
        for polynomial, relation, holds in signs
        if relation == ">" and {sum(powers) for powers in polynomial} == {1}
    )
    if not set(_axes(len(letters))) <= set(walls):
        return False
    edges = _edges(walls)
    positive = [place for place, x in enumerate(letters) if Sign(x, ">", True) in signs]

    def is_positive(polynomial: Any) -> bool:
        # A positive variable needs a multiple of an edge that has it. Its own power then counts.
        counts = [polynomial(*map(QQ, edge)) > 0 for edge in edges]
        needed = ([c for c, edge in zip(counts, edges, strict=True) if edge[x]] for x in positive)
        is_homogeneous = len({sum(powers) for powers in polynomial}) == 1
        return is_homogeneous and any(map(all, needed)) and _has_no_minus(polynomial, edges)

    return any(
        _has_no_minus(-polynomial, edges) if holds else is_positive(polynomial)
        for polynomial, relation, holds in reversed(signs)
        if relation == ">" and not polynomial.is_linear
    )


@cache
def _wall(linear: Any) -> Vector:
    _, whole = linear.clear_denoms()
    return tuple(int(whole.coeff(letter)) for letter in linear.ring.gens)


def _axes(count: int) -> list[Vector]:
    return [tuple(int(i == j) for j in range(count)) for i in range(count)]


@cache
def _edges(walls: tuple[Vector, ...]) -> tuple[Vector, ...]:
    """Return the extreme rays of the cone of all x ≥ 0 with wall · x ≥ 0 for each wall."""
    edges = _axes(len(walls[0]))
    passed = list(edges)
    for wall in dict.fromkeys(walls):
        heights = {edge: _dot(wall, edge) for edge in edges}
        edges = [edge for edge in edges if heights[edge] >= 0]
        for (a, above), (b, below) in product(heights.items(), repeat=2):
            if below < 0 < above:
                crossing = [above * y - below * x for x, y in zip(a, b, strict=True)]
                edges.append(tuple(x // gcd(*crossing) for x in crossing))
        # A ray is a sum of others if one of them lies on all of its walls, and on more.
        passed.append(wall)
        on = {edge: {each for each in passed if not _dot(each, edge)} for edge in edges}
        edges = [edge for edge in on if not any(on[edge] < other for other in on.values())]
    return tuple(sorted(edges))


def _dot(first: Vector, second: Vector) -> int:
    return sum(a * b for a, b in zip(first, second, strict=True))


@cache
def _has_no_minus(polynomial: Any, edges: tuple[Vector, ...]) -> bool:
    if not 0 < len(edges) <= MAX_EDGES:
        return False
    sums, *multiples = ring(f"m:{len(edges)}", QQ)
    point = [sum(map(mul, multiples, map(QQ, row))) for row in zip(*edges, strict=True)]
    expanded = sums(0)
    for powers, coefficient in polynomial.terms():
        expanded += prod(
            (x**k for x, k in zip(point, powers, strict=True) if k), start=sums(coefficient)
        )
    return all(coefficient >= 0 for coefficient in expanded.values())


@cache
def without_known_factors(polynomial: Any, known: tuple[Sign, ...]) -> Any:
    """Return a polynomial with the same sign wherever the known signs hold, and fewer factors."""
    constant, factors = _factors(polynomial)
    rest = polynomial.ring((constant > 0) - (constant < 0))
    for factor, power in factors:
        signs = (
            sign for sign in (1, -1) if not solve((*known, Sign(sign * factor, ">", False)))[0]
        )
        rest *= next(signs, factor) ** (2 - power % 2)
    return rest


@cache
def _factors(polynomial: Any) -> Any:
    return polynomial.factor_list()


@cache
def _term(polynomial: Any) -> Any:
    summands = [z3.RealVal(0)]
    for powers, coefficient in polynomial.terms():
        letters = [z3.Real(f"x{place}") for place, power in enumerate(powers) for _ in range(power)]
        summands.append(z3.Product([z3.RealVal(str(coefficient)), *letters]))
    return z3.Sum(summands)
