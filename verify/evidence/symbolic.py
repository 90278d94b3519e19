"""Run shipped code symbolically, along every branch that it can take.

z3's own terms answer ``==`` by comparing their spelling, so code that branches on one would be
checked on a single side. These fork instead. Whatever would need a number's value, such as
``float``, ends the check as inconclusive.
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NoReturn, TypeVar

import z3

from verify.evidence.record import Inconclusive
from verify.evidence.smt import is_possible

Value = TypeVar("Value")

MAX_PATHS = 64


class Path:
    """One path through the code. It also serves as the ``lib`` of a formula.

    Attributes:
        facts: The premises, the branches taken, and what defines each root and rounded quotient.
        branches: The branches alone.
        definitions: For the name of each variable below, its function and its arguments.
        logs: Each logarithm that was taken, as its argument and the variable that stands for it.
        floors: The variables that stand for whole quotients.
    """

    def __init__(self, premises: Sequence[Any], choices: list[bool]) -> None:
        self.facts = list(premises)
        self.branches: list[Any] = []
        self.definitions: dict[str, tuple[Any, ...]] = {}
        self.logs: list[tuple[Any, Any]] = []
        self.floors: list[Any] = []
        self.untaken: list[list[bool]] = []
        self._choices, self._made = choices, 0
        self._roots: list[tuple[Any, Any]] = []
        self._letters: list[tuple[Any, Any]] = []

    def symbolic(self, value: Any) -> "Symbolic":
        return Symbolic(self, term(value))

    def decide(self, condition: Any) -> bool:
        """Answer a comparison. If both answers are possible, the other is left for another path."""
        sides = {True: condition, False: z3.Not(condition)}
        possible = [side for side, fact in sides.items() if is_possible([*self.facts, fact])]
        if len(possible) == 1:
            return possible[0]
        if self._made == len(self._choices):
            self.untaken.append([*self._choices, False])
            self._choices.append(True)
        side, self._made = self._choices[self._made], self._made + 1
        self.facts.append(sides[side])
        self.branches.append(sides[side])
        return side

    def sqrt(self, value: Any) -> "Symbolic":
        def define(square: Any) -> Any:
            root = z3.Real(f"r_{len(self._roots) + 1}")
            self.facts += [root >= 0, root * root == square]
            self.definitions[str(root)] = "sqrt", square
            return root

        return self._named(term(value), self._roots, define)

    def log(self, value: Any) -> "Symbolic":
        """Return a variable of which only the sign is known."""

        def define(argument: Any) -> Any:
            spelled = "".join(str(z3.simplify(argument)).split()).replace("+-1*", "-")
            logarithm = z3.Real(f"ln({spelled})")
            if not is_possible([*self.facts, argument <= 1]):
                self.facts.append(logarithm > 0)
            elif not is_possible([*self.facts, argument > 1]):
                self.facts.append(logarithm <= 0)
            self.definitions[str(logarithm)] = "ln", argument
            return logarithm

        return self._named(term(value), self.logs, define)

    def floor(self, quotient: Any) -> Any:
        whole = z3.Real(f"q_{len(self.floors) + 1}")
        self.floors.append(whole)
        self.definitions[str(whole)] = "floor", quotient
        self.facts += [
            whole <= quotient,
            quotient < whole + 1,
            z3.Implies(quotient >= 1, whole >= 1),
        ]
        return whole

    def applied(self, function: str, *arguments: Any) -> "Symbolic":
        """Return a variable for a value of any function. Nothing is known of it."""
        value = z3.Real(f"f_{len(self.definitions) + 1}")
        self.definitions[str(value)] = function, *arguments
        return Symbolic(self, value)

    def abbreviate(self, letter: str, value: Any, known: Any) -> None:
        """Let a free variable stand for a term in ``shortened``. ``known`` of it must follow."""
        if is_possible([*self.facts, z3.Not(known)]):
            raise Inconclusive(f"what is to be kept of {letter} does not follow")
        self.facts.append(known)
        self._letters.append((term(value), z3.Real(letter)))

    def shortened(self, formulas: Sequence[Any]) -> list[Any]:
        """Apply the abbreviations. What holds for any value of a letter holds for its term."""
        return [z3.substitute(formula, *self._letters) for formula in formulas]

    def _named(self, argument: Any, known: list[Any], define: Callable[[Any], Any]) -> "Symbolic":
        same = [name for other, name in known if z3.simplify(other).eq(z3.simplify(argument))]
        if not same:
            same = [define(argument)]
            known.append((argument, same[0]))
        return Symbolic(self, same[0])


def _arithmetic(step: Callable[[Any, Any], Any], reflected: bool = False) -> Any:
    def method(self: "Symbolic", other: Any) -> "Symbolic":
        sides = self.term, term(other)
        return Symbolic(self.path, step(*(sides[::-1] if reflected else sides)))

    return method


def _comparison(test: Callable[[Any, Any], Any]) -> Any:
    return lambda self, other: self.path.decide(test(self.term, term(other)))


class Symbolic:
    """A real number of which only the facts of its path are known."""

    def __init__(self, path: Path, value: Any) -> None:
        self.path, self.term = path, value

    __add__, __radd__ = _arithmetic(operator.add), _arithmetic(operator.add, True)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, True)
    __mul__, __rmul__ = _arithmetic(operator.mul), _arithmetic(operator.mul, True)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv), _arithmetic(operator.truediv, True)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)

    def __floordiv__(self, other: Any) -> "Symbolic":
        return Symbolic(self.path, self.path.floor(self.term / term(other)))

    def __pow__(self, power: int) -> Any:
        return self * self ** (power - 1) if power > 1 else self if power == 1 else self._leave()

    def __neg__(self) -> "Symbolic":
        return Symbolic(self.path, -self.term)

    def __abs__(self) -> "Symbolic":
        return self if self >= 0 else -self

    def __bool__(self) -> bool:
        return bool(self != 0)

    def _leave(self, *_: Any) -> NoReturn:
        raise Inconclusive(
            "the code asks for the value of a symbolic number, so it cannot be followed"
        )

    __float__ = __int__ = __index__ = __round__ = __hash__ = _leave


def term(value: Any) -> Any:
    """Return a plain or a symbolic number as a z3 term. A float stands for its shortest decimal."""
    if isinstance(value, Symbolic):
        return value.term
    return value if z3.is_expr(value) else z3.RealVal(Fraction(str(value)))


def paths(premises: Sequence[Any], code: Callable[[Path], Value]) -> Iterator[tuple[Path, Value]]:
    """Yield every path that the premises allow, with what the code returns on it."""
    waiting: list[list[bool]] = [[]]
    for _ in range(MAX_PATHS):
        path = Path(premises, waiting.pop())
        value = code(path)
        waiting += path.untaken
        yield path, value
        if not waiting:
            return
    raise Inconclusive(f"the code has over {MAX_PATHS} paths")
