"""Requests and answers as plain data, and the declaration that a program starts with."""

import json
import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, Protocol

import jsonschema

from verify.harness.definitions import Instance, normalised

Json = dict[str, Any]
# Answers a query for semi-distances.
Server = Callable[[Any], Json]

PROTOCOL = 1
MOST_PAIRS = 2**16
OPERATIONS = [
    "scheffe_set",
    "semi_distances",
    "mixture_weights",
    "solve_threshold",
    "check_certificate",
    "hard_instance",
]
_INSTALLED = Path(__file__).parent / "vectors"
# A wheel carries a copy of the folder that a checkout has under spec/.
VECTORS = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parents[2] / "spec" / "vectors"


class NoAnswer(Exception):
    """The program crashed, hung or broke the protocol, so there is nothing to judge."""


class TimedOut(NoAnswer):
    """The program printed nothing in the time that it had."""


class Program(Protocol):
    """What is tested: a process, or a Python function."""

    def declaration(self) -> Json:
        """Return what the program says that it can do."""

    def ask(self, request: Json, serve: Server | None = None) -> Json:
        """Return the program's answer, or raise ``NoAnswer``. Its queries go to ``serve``."""


def declared_by(program: Program) -> Json:
    """Return a program's valid declaration. A null counts as absent."""
    declared = _without_nulls(program.declaration())
    if isinstance(selectors := declared.get("selectors"), list):
        declared["selectors"] = list(map(_without_nulls, selectors))
    if problem := schema_flaw(declared, "declaration") or _flaw_of_the_selectors(declared):
        raise NoAnswer(f"its declaration is not valid: {problem}; it printed {quoted(declared)}")
    return dict(declared)


def _without_nulls(fields: Any) -> Any:
    return (
        {k: v for k, v in fields.items() if v is not None} if isinstance(fields, dict) else fields
    )


def _flaw_of_the_selectors(declared: Json) -> str | None:
    """Return what a schema cannot see."""
    for selector in declared.get("selectors", []):
        if math.isnan(selector["factor"]):
            return f"the factor of {selector['method']} is NaN"
        if selector["method"].endswith("\n"):
            return "the name of a method ends in a line break"
    return None


def understood(answer: Json) -> Json:
    """Drop an ``error`` or a ``refused`` that says no. Raises ``NoAnswer`` on a real error."""
    if answer.get("error") not in (None, False, ""):
        raise NoAnswer(f"it reported an error: {quoted(answer['error'], 300).strip(chr(34))}")
    declines = answer.get("refused") not in (None, False)
    return {name: value for name, value in answer.items() if name != "refused" or declines}


def quoted(value: Any, most: int = 160) -> str:
    """Return the start of a value, as JSON."""
    try:
        text = json.dumps(value, ensure_ascii=False)
    except RecursionError:
        return "a deeply nested value"
    return text if len(text) <= most else f"{text[: most - 3]}..."


def attempts_for(risk: float, level: float) -> int:
    """Return how many independent attempts all miss with probability at most ``level``."""
    return max(1, math.ceil(math.log(level) / math.log(risk)))


def schema_flaw(document: Any, schema: str) -> str | None:
    """Return how a document breaks one of the shipped schemas, or None."""
    rules = json.loads((VECTORS / f"{schema}.schema.json").read_text(encoding="utf-8"))
    errors = jsonschema.Draft202012Validator(rules).iter_errors(document)
    error = jsonschema.exceptions.best_match(errors)
    return None if error is None else f"{error.json_path}: {error.message[:200]}"


def subject_of(request: Json) -> str:
    """Return the operation, or for a selection its method."""
    return str(request.get("method", request["op"]))


def instance_of(request: Json) -> Instance:
    """Return the request's candidates, with the empirical distribution as their target."""
    table = tuple(tuple(map(Fraction, row)) for row in request["candidates"])
    return Instance(table, normalised(request.get("counts", [1] * len(table[0]))))


def as_text(value: Any) -> Any:
    """Return the data with each fraction as a string such as "7/24"."""
    if isinstance(value, dict):
        return {key: as_text(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_text(item) for item in value]
    return str(value) if isinstance(value, Fraction) else value


@cache
def load_vectors() -> list[Json]:
    paths = (path for path in sorted(VECTORS.glob("*.json")) if ".schema" not in path.name)
    return [v for path in paths for v in json.loads(path.read_text(encoding="utf-8"))["vectors"]]
