"""Identities, by SymPy."""

from typing import Any

import sympy

from hyposel_ref.numeric import Real
from verify.evidence.record import Inconclusive, Record, Rejected, Step


def positives(names: str) -> Any:
    """Return symbols for positive reals."""
    return sympy.symbols(names, positive=True)


def identity(record: Record, text: str, left: Real, right: Real) -> None:
    """Establish left = right for all values of their symbols."""
    if sympy.sympify(left) == sympy.sympify(right):
        raise Inconclusive(f"{text}: the two sides are one expression; keep one as written")
    difference = sympy.sympify(left).doit() - sympy.sympify(right).doit()
    if difference.has(sympy.Float, sympy.nan, sympy.zoo):
        raise Inconclusive(f"{text}: the sides are not exact")
    symbols = sorted(difference.free_symbols, key=str)
    point = {s: sympy.Rational(sympy.prime(k + 2), 2) for k, s in enumerate(symbols)}
    if abs(difference.subs(point).evalf(30)) > 1e-20:
        raise Rejected(f"{text}: the sides differ at {point}", text)
    if (
        sympy.expand(sympy.numer(sympy.together(difference))) != 0
        and sympy.simplify(difference) != 0
    ):
        raise Inconclusive(f"{text}: SymPy cannot reduce the difference to 0")
    latex = f"{sympy.latex(left)} = {sympy.latex(right)}"
    record.steps.append(Step("sympy", text, f"{left} = {right}", latex))


def decay(rate: Real, times: Real = 1) -> Real:
    """Return times·exp(−rate) as it is written, so that an identity has something to show."""
    power = sympy.exp(-rate, evaluate=False)
    return power if times == 1 else sympy.Mul(times, power, evaluate=False)


def plus(*terms: Real) -> Real:
    """Return a sum as it is written."""
    return sympy.Add(*terms, evaluate=False)


def summed(term: Real, variable: Real, sums: dict[int, Real]) -> Real:
    """Add a term up over any number of values of ``variable``, by linearity.

    ``sums[k]`` is the sum of their k-th powers; the term must use no other power.
    """
    lowest = min(sums)
    polynomial = sympy.Poly(sympy.cancel(term / variable**lowest), variable)
    return sum(coefficient * sums[k + lowest] for (k,), coefficient in polynomial.terms())
