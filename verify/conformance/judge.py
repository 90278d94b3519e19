"""Compare an answer with the set of valid ones."""

import math
import re
from fractions import Fraction
from typing import Any

import numpy as np

from hyposel_ref.numeric import Array
from verify.harness.definitions import Instance, distance
from verify.protocol.messages import Json, instance_of, quoted

# How far a JSON number may be from the exact value. A fraction in a string must equal it.
TOLERANCE = Fraction(1, 10**9)
# For weights that come from a linear program.
SOLVER_TOLERANCE = Fraction(1, 10**6)
FRACTION = re.compile(r"-?[0-9]{1,2000}(/[1-9][0-9]{0,2000})?")


class Wrong(Exception):
    """The answer is not valid. The message says how."""


def brief(value: Any) -> str:
    return quoted(value, 80)


def number(value: Any, name: str) -> Fraction:
    """Read a JSON number, or a fraction in a string."""
    is_text = isinstance(value, str) and FRACTION.fullmatch(value)
    is_number = type(value) is int or (type(value) is float and math.isfinite(value))
    if (is_text or is_number) and abs(Fraction(value)) < 10**100:
        return Fraction(value)
    raise Wrong(f"{name} is {brief(value)}, which is no usable number")


def field(answer: Json, name: str) -> Any:
    if name not in answer:
        raise Wrong(f"the answer has no {name!r}: {brief(answer)}")
    return answer[name]


def index_of(value: Any, n: int, name: str = "index") -> int:
    if type(value) not in (int, float):
        raise Wrong(f"{name} is {brief(value)}, which is no JSON number")
    if not (0 <= value < n and value == int(value)):
        raise Wrong(f"{name} is {brief(value)}; indices run from 0 to {n - 1}")
    return int(value)


def probabilities(answer: Json, name: str, length: int) -> list[Fraction]:
    """Read a field that must be a probability vector."""
    given = field(answer, name)
    if not isinstance(given, list) or len(given) != length:
        raise Wrong(f"{name} must be a list of {length} numbers, not {brief(given)}")
    values = [number(value, f"{name}[{place}]") for place, value in enumerate(given)]
    if min(values) < -TOLERANCE or abs(sum(values, Fraction(-1))) > TOLERANCE * length:
        raise Wrong(f"{name} is {brief(given)}, which is no probability vector")
    return values


def as_masses(answer: Json, name: str, length: int) -> Array:
    """Return ``probabilities`` as floats, and quickly where all is plainly in order."""
    given = answer.get(name)
    if isinstance(given, list) and all(type(x) in (int, float) and 0 <= x <= 1 for x in given):
        masses = np.array(given, float)
        if len(masses) == length and abs(masses.sum() - 1) <= float(TOLERANCE):
            return masses
    return np.array(probabilities(answer, name, length), float)


def flaw(request: Json, expected: Json, answer: Json) -> str | None:
    """Return what is wrong with the answer, or None."""
    try:
        if "refused" in expected:
            return None if "refused" in answer else "it answered a request that must be refused"
        if "refused" in answer:
            return f"it refused a valid request: {brief(answer['refused'])}"
        _check_output(expected, answer)
        for name in ("factor", "epsilon"):
            if name in expected:
                _check_guarantee(name, Fraction(expected[name]), answer)
        if request["op"] == "select" and answer.get("certificate") is not None:
            _check_certificate(instance_of(request), answer, request["method"] == "first-proof")
    except Wrong as wrong:
        return str(wrong)
    return None


def _check_output(expected: Json, answer: Json) -> None:
    for name, value in expected.get("equals", {}).items():
        _check_equal(name, field(answer, name), value)
    if "index_in" in expected:
        index = field(answer, "index")
        if isinstance(index, bool) or index not in expected["index_in"]:
            raise Wrong(
                f"index is {brief(index)}; the valid ones are {brief(expected['index_in'])}"
            )
    if polytope := expected.get("weights_within"):
        weights = probabilities(answer, "weights", len(polytope["rows"]))
        for t, (row, limit) in enumerate(zip(polytope["rows"], polytope["limits"], strict=True)):
            total = sum(q * Fraction(entry) for q, entry in zip(weights, row, strict=True))
            if total > Fraction(limit) + SOLVER_TOLERANCE:
                raise Wrong(f"the weights give {float(total):.9g} in constraint {t}, over {limit}")
    if ball := expected.get("masses_within"):
        centre = list(map(Fraction, ball["centre"]))
        found, radius = (
            distance(probabilities(answer, "masses", len(centre)), centre),
            ball["radius"],
        )
        if found > Fraction(radius) + TOLERANCE:
            raise Wrong(
                f"the masses are {float(found):.6g} from the centre, over {float(Fraction(radius)):.6g}"
            )


def _check_equal(name: str, given: Any, wanted: Any) -> None:
    if isinstance(wanted, list):
        if not isinstance(given, list) or len(given) != len(wanted):
            raise Wrong(f"{name} must be a list of {len(wanted)}, not {brief(given)}")
        for place, pair in enumerate(zip(given, wanted, strict=True)):
            _check_equal(f"{name}[{place}]", *pair)
    elif isinstance(wanted, bool):
        if given is not wanted:
            raise Wrong(f"{name} is {brief(given)}, not {str(wanted).lower()}")
    elif abs(number(given, name) - Fraction(wanted)) > (0 if isinstance(given, str) else TOLERANCE):
        raise Wrong(f"{name} is {brief(given)}, not {wanted} = {float(Fraction(wanted)):.10g}")


def _check_guarantee(name: str, least: Fraction, answer: Json) -> None:
    stated = answer.get(name)
    if stated is not None and number(stated, name) < least - TOLERANCE:
        raise Wrong(
            f"it claims {name} = {brief(stated)}, but the spec proves only {float(least):.9g}"
        )


def _check_certificate(instance: Instance, answer: Json, is_proof: bool) -> None:
    certificate, n = answer["certificate"], instance.n
    witnesses = certificate.get("witnesses") if isinstance(certificate, dict) else None
    if not isinstance(witnesses, list) or len(witnesses) != n:
        raise Wrong(f"the certificate must be an object with a list of {n} witnesses")
    winner = index_of(certificate.get("winner"), n, "the certificate's winner")
    if winner != answer.get("index"):
        raise Wrong(f"the certificate is for {winner}, not for the index returned")
    best = instance.max_semi_distances[winner]
    if not is_proof:
        _check_equal("max_semi_distance", certificate.get("max_semi_distance"), str(best))
    for i, witness in enumerate(witnesses):
        needed = distance(instance.table[i], instance.table[winner]) / 2 if is_proof else best
        shown = instance.semi_distances[index_of(witness, n, f"witnesses[{i}]")][i]
        if i != winner and shown < needed:
            raise Wrong(f"witness {witness} shows only {shown} against {i}, less than {needed}")
