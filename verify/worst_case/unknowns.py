"""Unknown numbers, which a rule computes with as it would with Fractions.

An unknown is a linear sum of *terms*. A term is a figure of the instance, the largest of some
unknowns, or a product or quotient of two. Only a comparison needs an answer, and ``Algebra.decide``
gives it. Whatever else would need the value is refused.
"""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from numbers import Rational
from typing import Any, NamedTuple, NoReturn

import numpy as np

from hyposel_ref.numeric import Real


class Unfollowable(BaseException):
    """The rule did what unknowns cannot follow. ``except Exception`` lets it through."""


class Rounding(Unfollowable):
    """The rule did what Python would round."""


class Term(NamedTuple):
    """A "figure" with its name, or a "max", "product" or "quotient" with its arguments."""

    kind: str
    parts: tuple[Any, ...]


class Condition(NamedTuple):
    """That an unknown is above 0 (">") or is 0 ("=="), or that it is not."""

    unknown: int
    relation: str
    holds: bool


# Terms and unknowns are known by their places in an Algebra. The first term is the number 1.
ONE = 0
Form = dict[int, Real]


class Algebra:
    """The unknowns of one analysis. Equal sums are one object, so repeated runs cost little.

    Attributes:
        decide: Answers whether an unknown stands in a relation to 0.
        refusal: The first refusal. It stays here even if the rule catches it.
        alike: The types of number that a maximum need not tell apart.
        magnitudes: For some unknowns, the figure that is their absolute value.
    """

    def __init__(self, decide: Callable[[int, str], bool]) -> None:
        self.decide = decide
        self.refusal: BaseException | None = None
        self.alike: set[type] = {Unknown, Fraction}
        self.magnitudes: dict[int, Unknown] = {}
        self.terms = [Term("one", ())]
        self.forms: list[Form] = []
        self.linear: list[bool] = []
        self._known: dict[Any, Any] = {}

    def refuse(self, reason: str, kind: type[Unfollowable] = Unfollowable) -> NoReturn:
        self.refusal = self.refusal or kind(reason)
        raise self.refusal

    def term(self, kind: str, *parts: Any) -> "Unknown":
        term = Term(kind, parts)
        if term not in self._known:
            self.terms.append(term)
            self._known[term] = self.number({len(self.terms) - 1: 1})
        return self._known[term]  # type: ignore[no-any-return]

    def number(self, form: Form) -> Real:
        """Return the unknown with these coefficients, or a Fraction if it is a constant."""
        form = {term: factor for term, factor in form.items() if factor}
        return self.unknown(self.place(form)) if form.keys() - {ONE} else Fraction(form.get(ONE, 0))

    def unknown(self, place: int) -> "Unknown":
        return self._known[place]  # type: ignore[no-any-return]

    def place(self, form: Form) -> int:
        key = frozenset(form.items())
        if key not in self._known:
            place = self._known[key] = len(self.forms)
            self.forms.append(form)
            self.linear.append(all(self.terms[t].kind not in ("product", "quotient") for t in form))
            made = self._known[place] = object.__new__(Unknown)
            made._algebra, made._place = self, place
        return self._known[key]  # type: ignore[no-any-return]

    def place_of(self, number: Real) -> int:
        return number._place if isinstance(number, Unknown) else self.place({ONE: exact(number)})

    def combine(self, first: int, second: int, sign: int) -> Real:
        """Return the first plus or minus the second."""
        if (key := (first, second, sign)) not in self._known:
            form = dict(self.forms[first])
            for term, factor in self.forms[second].items():
                form[term] = form.get(term, 0) + sign * factor
            self._known[key] = self.number(form)
        return self._known[key]

    def scaled(self, place: int, by: Real) -> Real:
        return self.number({term: by * factor for term, factor in self.forms[place].items()})

    def largest(self, numbers: Iterable[Real]) -> Real:
        """Return the largest of some linear unknowns and Fractions, without asking which it is."""
        places: set[int] = set()
        for place in map(self.place_of, numbers):
            (term, factor), *rest = self.forms[place].items()
            is_max = self.terms[term].kind == "max" and factor == 1 and not rest
            places.update(self.terms[term].parts if is_max else [place])
        return self.term("max", *sorted(places)) if len(places) > 1 else self.unknown(places.pop())

    def evaluator(
        self,
        given: Callable[[int], Real],
        largest: Callable[[list[Real]], Real] | None = max,
        constant: Callable[[Real], Real] = Fraction,
    ) -> Callable[[int], Real]:
        """Return a function from an unknown's place to its value, in any arithmetic.

        ``given`` has the value of each term that is a figure, and without ``largest`` of a maximum.
        """

        @cache
        def of_term(term: int) -> Real:
            kind, parts = self.terms[term]
            if kind == "product":
                return value(parts[0]) * value(parts[1])
            if kind == "quotient":
                return value(parts[0]) / value(parts[1])
            if kind == "max" and largest:
                return largest([value(part) for part in parts])
            return constant(1) if term == ONE else given(term)

        @cache
        def value(place: int) -> Real:
            return sum(constant(by) * of_term(term) for term, by in self.forms[place].items())

        return value


def exact(number: Real) -> Real:
    """Return a rational or a finite float as a Python int or Fraction of the same value."""
    if isinstance(number, np.bool_):
        return int(number)
    if not isinstance(number, Rational):
        number = Fraction(*number.as_integer_ratio())
    top, bottom = int(number.numerator), int(number.denominator)
    return top if bottom == 1 else Fraction(top, bottom)


def _arithmetic(step: Callable[["Unknown", Real], Real], sign: int = 0) -> Any:
    """Make an operation. If it is a sum, ``sign`` is that of the other number in it."""

    def method(self: "Unknown", other: Any) -> Any:
        if isinstance(other, Unknown):
            return step(self, other)
        if isinstance(other, Rational | np.bool_):
            return step(self, exact(other))
        if sign and isinstance(other, float | np.floating) and math.isinf(other):
            return sign * float(other)
        if isinstance(other, float | complex | np.inexact):
            self._algebra.refuse(
                f"computes with the float {other}, so Python would round. "
                "Use whole numbers or Fractions, as in x / 2 or Fraction(3, 10) * x",
                Rounding,
            )
        return NotImplemented

    return method


def _comparison(relation: str, sign: int, holds: bool) -> Any:
    """Make the test of whether sign · (self − other) is, or is not, in this relation to 0."""

    def method(self: "Unknown", other: Any) -> Any:
        algebra = self._algebra
        if isinstance(other, float | np.floating) and not math.isfinite(other):
            if math.isnan(other):
                return relation == "==" and not holds
            return (relation == ">" and sign * other < 0) == holds
        if not isinstance(other, Unknown | Rational | float | np.floating | np.bool_):
            return (
                algebra.refuse("uses a complex number")
                if isinstance(other, complex)
                else NotImplemented
            )
        first, second = (self._place, algebra.place_of(other))[::sign]
        difference = algebra.combine(first, second, -1)
        if isinstance(difference, Unknown):
            return algebra.decide(difference._place, relation) == holds
        return (difference > 0 if relation == ">" else difference == 0) == holds

    return method


def _refused(reason: str, kind: type[Unfollowable] = Unfollowable) -> Any:
    return lambda self, *_: self._algebra.refuse(reason, kind)


def _plus(first: "Unknown", second: Real, sign: int = 1) -> Real:
    return first._algebra.combine(first._place, first._algebra.place_of(second), sign)


def _times(first: "Unknown", second: Real) -> Real:
    if isinstance(second, Unknown):
        return first._algebra.term("product", *sorted((first._place, second._place)))
    return first._algebra.scaled(first._place, second)


def _over(top: Real, bottom: Real) -> Real:
    if bottom == 0:
        raise ZeroDivisionError("division by zero")
    if isinstance(bottom, Unknown):
        return bottom._algebra.term("quotient", bottom._algebra.place_of(top), bottom._place)
    return _times(top, 1 / Fraction(bottom))


class Unknown(Fraction):
    """A Fraction without a numerator, so that any method that is not written here is refused."""

    __slots__ = "_algebra", "_place"
    _algebra: Algebra
    _place: int

    __add__ = __radd__ = _arithmetic(_plus, 1)
    __sub__ = _arithmetic(lambda self, other: _plus(self, other, -1), -1)
    __rsub__ = _arithmetic(lambda self, other: _plus(-self, other), 1)
    __mul__ = __rmul__ = _arithmetic(_times)
    __truediv__ = _arithmetic(_over)
    __rtruediv__ = _arithmetic(lambda self, other: _over(other, self))
    __gt__, __le__ = _comparison(">", 1, True), _comparison(">", 1, False)
    __lt__, __ge__ = _comparison(">", -1, True), _comparison(">", -1, False)
    __eq__, __ne__ = _comparison("==", 1, True), _comparison("==", 1, False)

    def __neg__(self) -> "Unknown":
        return self._algebra.combine(self._algebra.place_of(0), self._place, -1)  # type: ignore[no-any-return]

    def __pos__(self) -> "Unknown":
        return self

    def __abs__(self) -> "Unknown":
        known = self._algebra.magnitudes.get(self._place)
        return larger(self, -self) if known is None else known

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __pow__(self, power: Any) -> Any:
        if isinstance(power, Unknown) or not isinstance(power, Rational) or power.denominator != 1:
            self._algebra.refuse(
                "takes a power that is not an int, so Python would round", Rounding
            )
        whole = math.prod([self] * abs(exact(power)), start=Fraction(1))
        return whole if exact(power) >= 0 else 1 / whole

    def __copy__(self) -> "Unknown":
        return self

    def __deepcopy__(self, memo: Any) -> "Unknown":
        return self

    __float__ = _refused(
        "turns a number into a float, which rounds. Leave out float(), astype(float) and the "
        "functions of math, and store it in an array with dtype=object",
        Rounding,
    )
    __hash__ = _refused("hashes a number, as a set, the key of a dict or a cache does. Use a list")
    __str__ = __repr__ = __format__ = _refused(
        "turns a number into text, though it has no single value here. Leave that out, or "
        'write print("x is", x)'
    )
    _numerator = _denominator = property(
        _refused("needs the digits of a number, as int(), round(), //, % and Fraction() do")
    )


def can_merge(numbers: list[Any]) -> Algebra | None:
    """Return their algebra, if their largest can be one unknown, whichever of them it is.

    As a rule an int among them forbids that: it would divide into a float where a Fraction does not.
    """
    unknowns = [number for number in numbers if isinstance(number, Unknown)]
    if not unknowns:
        return None
    algebra = unknowns[0]._algebra
    if not all(type(number) in algebra.alike for number in numbers):
        return None
    return algebra if all(algebra.linear[each._place] for each in unknowns) else None


def larger(first: Real, second: Real) -> Real:
    """Return what ``np.maximum`` does, if possible without a comparison."""
    if algebra := can_merge([first, second]):
        return algebra.largest([first, second])
    return first if first >= second else second


def smaller(first: Real, second: Real) -> Real:
    """Return what ``np.minimum`` does, if possible without a comparison."""
    if algebra := can_merge([first, second]):
        return -algebra.largest([-first, -second])
    return first if first <= second else second
