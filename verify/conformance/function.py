"""Check a Python function, with no protocol."""

import inspect
import json
import pickle
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.methods.table import METHODS
from verify.protocol.messages import OPERATIONS, PROTOCOL, Json, NoAnswer, Server

# The field that a function's result stands for, if it is no dict.
FIELDS = {
    "scheffe_set": "members",
    "semi_distances": "semi_distances",
    "mixture_weights": "weights",
    "check_certificate": "valid",
}


def assert_conforms(
    function: Callable[..., Any],
    subject: str,
    *,
    factor: float | None = None,
    epsilon: Callable[[int, int, float], float] | None = None,
    max_samples: int | None = None,
    max_candidates: int = 16,
    run: Sequence[str] = (),
    skip: Sequence[str] = (),
    seed: int = 0,
    budget: float = 5,
) -> None:
    """Raise AssertionError, with the kit's report, unless the function passes. Else print it.

    Args:
        function: Takes, by name, whichever fields of a request it has parameters for. It returns
            the answer's main field, or all fields as a dict, and raises ValueError to refuse.
        subject: An operation of the protocol, a method of the spec, or a new selector's name.
        factor: The factor that a new selector claims.
        epsilon: Its additive error for (n, samples, delta), unless its answers hold one.
        max_samples: The most samples to give a selector.
        max_candidates: The most candidates, which is 2 or more.
        run: If given, only the tests that match one of these patterns.
        skip: Patterns of tests to leave out.
        seed: For the fresh instances.
        budget: The seconds after which each search for a counterexample stops.
    """
    # Imported here, so that the adapter starts without the runner's libraries.
    from verify.conformance.reports import report_on
    from verify.conformance.results import Options

    __tracebackhide__ = True
    options = Options(run, skip, seed=seed, budget=budget)
    program = _Function(
        function,
        subject,
        epsilon,
        {"factor": factor, "max_samples": max_samples, "max_candidates": max_candidates},
    )
    try:
        report = report_on(program, options, None)
    except NoAnswer as error:
        raise InputError(f"cannot check {subject!r}: {error}") from None
    if not report.succeeded:
        raise AssertionError(f"{subject} does not conform\n\n{report.as_text()}")
    print(report.as_text())


class _Function:
    def __init__(
        self,
        function: Callable[..., Any],
        subject: str,
        epsilon: Callable[[int, int, float], float] | None,
        declared: Json,
    ) -> None:
        if subject not in [*OPERATIONS, *METHODS] and declared["factor"] is None:
            raise InputError(
                f"{subject!r} is none of {', '.join([*OPERATIONS, *METHODS])}; "
                "for a selector of your own, give the factor that it claims"
            )
        self.function, self.subject, self.epsilon = function, subject, epsilon
        self.declared = {name: value for name, value in declared.items() if value is not None}
        self.parameters = inspect.signature(function).parameters

    def declaration(self) -> Json:
        from verify.conformance.adapter import declared_selector

        if self.subject in OPERATIONS:
            return {"protocol": PROTOCOL, "operations": [self.subject]}
        selector = {"method": self.subject, "opt_bound": "opt_bound" in self.parameters}
        if self.subject in METHODS:
            selector = declared_selector(METHODS[self.subject])
        return {"protocol": PROTOCOL, "selectors": [selector | self.declared]}

    def ask(self, request: Json, serve: Server | None = None) -> Json:
        takes_all = any(p.kind is p.VAR_KEYWORD for p in self.parameters.values())
        fields = pickle.loads(pickle.dumps(request))  # A copy, which the function may change.
        try:
            result = self.function(
                **{k: v for k, v in fields.items() if takes_all or k in self.parameters}
            )
            result = json.loads(json.dumps(result, default=_plain))
        except ValueError as error:
            return {"refused": str(error)}
        except Exception as error:
            raise NoAnswer(f"it raised {type(error).__name__}: {error}") from error
        if not isinstance(result, dict):
            method = METHODS.get(self.subject)
            listed = "masses" if method and method.output == "masses" else "weights"
            result = {
                FIELDS.get(self.subject, listed if isinstance(result, list) else "index"): result
            }
        if self.epsilon and request.get("counts") and request["op"] == "select":
            sizes = len(request["candidates"]), sum(request["counts"]), request["delta"]
            return {"epsilon": float(self.epsilon(*sizes))} | result
        return result


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Fraction):
        return str(value)
    raise TypeError(f"its result holds a {type(value).__name__}")
