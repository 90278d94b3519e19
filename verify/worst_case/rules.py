"""A rule as the search sees it: a function of an oracle, whose answer is read as weights."""

import math
import os
import re
import sysconfig
import traceback
from collections.abc import Callable
from fractions import Fraction
from numbers import Integral, Rational
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import hyposel_ref
from hyposel_ref.algorithms.all_pairs import distance_matrix, semi_distance_matrix
from hyposel_ref.distances import total_variation
from hyposel_ref.numeric import Real
from hyposel_ref.oracles.base import Oracle
from hyposel_ref.oracles.exact import ExactOracle
from verify.worst_case.atoms import Instance
from verify.worst_case.result import Factor
from verify.worst_case.unknowns import Unfollowable, Unknown, exact

# Code under these folders is not the user's own.
_FOLDERS = (
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    *(Path(str(package.__file__)).parent for package in (np, hyposel_ref)),
    Path(__file__).parents[1],
)
LIBRARIES = ("<frozen", *(f"{folder}{os.sep}" for folder in _FOLDERS))
# Weights that come from floats, such as [1 / 3] * 3, may miss a sum of 1 by this much.
ROUNDING = 1e-12
# How NumPy says that a function has no version for objects.
FLOATS_ONLY = re.compile(r"ufunc '(\w+)' not supported|Fraction which has no callable (\w+)")


class Rule(NamedTuple):
    """A function, and how to get its arguments from an oracle.

    ``every_set`` says that it asks for errors on the Scheffé sets of other pairs. If it never
    divides an int by an int, so that the two types act alike, ``divides_ints=False`` saves paths.
    With ``may_use_floats`` it is run again, as ``unrounded``, where rounding would get it refused.
    """

    function: Callable[..., Any]
    arguments: Callable[[Oracle], tuple[Any, ...]] = lambda oracle: (oracle,)
    every_set: bool = False
    divides_ints: bool = True
    may_use_floats: bool = False
    unrounded: bool = False


class BadAnswer(Exception):
    """The rule returned neither an index nor weights."""


def on_matrices(function: Callable[..., Any], takes_distances: bool) -> Rule:
    """Return the rule that gets all semi-distances, and the distances too if it takes them."""
    tables = (semi_distance_matrix, distance_matrix)[: 1 + takes_distances]
    return Rule(
        function,
        lambda oracle: tuple(_in_fractions(table, oracle) for table in tables),
        may_use_floats=True,
    )


def _in_fractions(table: Callable[[Oracle], Any], oracle: Oracle) -> Any:
    matrix = table(oracle)
    np.fill_diagonal(matrix, Fraction(0))
    return matrix.view(type(oracle.floor))


def exact_oracle(instance: Instance) -> Oracle:
    return ExactOracle(np.array(instance.candidates, object), np.array(instance.truth, object))


def as_weights(answer: Any, n: int, in_floats: bool = False) -> tuple[Real, ...]:
    """Return a weight for each candidate. On unknowns, each test here is a branch like the rule's."""
    if isinstance(answer, np.ndarray):
        answer = answer.tolist()
    if isinstance(answer, Integral | np.bool_):
        if not 0 <= int(answer) < n:
            raise BadAnswer(f"returns the index {answer}, which is not from 0 to {n - 1}")
        return tuple(int(k == answer) for k in range(n))
    if not isinstance(answer, list | tuple) or len(answer) != n:
        kind = "Fraction" if isinstance(answer, Unknown) else type(answer).__name__
        size = f" of length {len(answer)}" if isinstance(answer, list | tuple) else ""
        what = "None" if answer is None else f"a value of type {kind}{size}"
        raise BadAnswer(f"returns {what}, which is neither an index nor a list of {n} weights")
    if not all(map(_is_number, answer)):
        raise BadAnswer("returns a weight that is not a finite number")
    weights = [each if isinstance(each, Unknown) else exact(each) for each in answer]
    if any(weight < 0 for weight in weights):
        raise BadAnswer("returns a negative weight")
    total = sum(weights)
    in_floats = in_floats or any(isinstance(each, float | np.floating) for each in answer)
    if abs(total - 1) > ROUNDING if in_floats else total != 1:
        raise BadAnswer("returns weights that do not sum to 1")
    return (
        tuple(Fraction(1) * weight / total for weight in weights) if in_floats else tuple(weights)
    )


def _is_number(value: Any) -> bool:
    if isinstance(value, float | np.floating):
        return math.isfinite(value)
    return isinstance(value, Rational | np.bool_)


def ratio(instance: Instance, weights: tuple[Real, ...]) -> Factor:
    """Return the expected distance over OPT, where 0 over 0 is 1."""
    distances = [total_variation(row, instance.truth) for row in instance.candidates]
    expected = sum(q * distance for q, distance in zip(weights, distances, strict=True))
    if not min(distances):
        return math.inf if expected else Fraction(1)
    return Fraction(expected / min(distances))


def described(error: BaseException, who: str = "the rule") -> str:
    """Say what the rule did, and on which line of the user's own code."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not frame.filename.startswith(LIBRARIES)]
    place = f"{Path(own[-1].filename).name}, line {own[-1].lineno}: " if own else ""
    if isinstance(error, BadAnswer | Unfollowable):
        return f"{place}{who} {error}"
    words = [each for each in error.args if isinstance(each, str)]
    if isinstance(error, TypeError) and (needs := FLOATS_ONLY.search(" ".join(words))):
        return (
            f"{place}{who} needs NumPy's {needs[1] or needs[2]}, which works only on floats. Use "
            "arithmetic and comparisons, such as a == b for isclose, or squares for a norm"
        )
    return f"{place}{who} raises {': '.join([type(error).__name__, *words])}"
