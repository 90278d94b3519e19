"""Run the vectors and fresh requests like them, and explain a wrong answer."""

from verify.conformance import shrink
from verify.conformance.guarantee_tests.selector import Limited, Selector
from verify.conformance.judge import flaw
from verify.conformance.results import Result, limited
from verify.conformance.vector_checks.expected import expected
from verify.conformance.vector_checks.mistakes import MISTAKES
from verify.conformance.vector_checks.requests import random_request
from verify.protocol.messages import (
    Json,
    NoAnswer,
    Program,
    attempts_for,
    load_vectors,
    subject_of,
    understood,
)
from verify.protocol.randomness import Randomness
from verify.templates.kit.entry import Mistake

# Fewer wrong answers than this could match a mistake by chance.
MIN_MATCHES = 4
SHRINKS = 200


def attempts(request: Json, valid: Json, level: float) -> list[Json]:
    """Return so many reseeded requests that a correct program misses all only at this level."""
    if not valid.get("risk"):
        return [request]
    count = attempts_for(valid["risk"], level)
    return [request | {"seed": request["seed"] + attempt} for attempt in range(count)]


class VectorTests:
    """A request to one of the ``selectors`` keeps to the limits that it declares."""

    def __init__(self, program: Program, level: float, selectors: dict[str, Selector]) -> None:
        self.program, self.level, self.selectors = program, level, selectors
        self._shrunk: set[str] = set()

    def fresh(self, id: str, subject: str, seed: int) -> Result:
        request = random_request(subject, Randomness(f"{seed} {id}"))
        return self.run({"id": id, "request": request, "expected": expected(request)})

    def run(self, vector: Json) -> Result:
        id, subject = vector["id"], subject_of(vector["request"])
        try:
            request, valid = self._within_limits(vector)
        except Limited as limit:
            return limited(id, str(limit))
        found = self._miss(request, valid)
        if found is None:
            return Result(id, "passed")
        if "refused" in valid:
            return Result(id, "failed", found, vector.get("catches", ""), request)
        if subject in self._shrunk:
            return Result(id, "failed", found, example=request)
        self._shrunk.add(subject)
        misses = [(request, found)]

        def fails(option: Json) -> bool:
            try:
                again = self._miss(option, expected(option))
            except NoAnswer:
                return False
            misses.extend([(option, again)] if again else [])
            return bool(again)

        shrink.shrunk(request, shrink.smaller_requests, fails, SHRINKS)
        return Result(id, "failed", misses[-1][1], self._diagnosis(subject), misses[-1][0])

    def _within_limits(self, vector: Json) -> tuple[Json, Json]:
        """Return the request and its valid answers, with the counts scaled down if need be."""
        request = vector["request"]
        selector = self.selectors.get(subject_of(request))
        if selector is None:
            return request, vector["expected"]
        selector.require_candidates(len(request["candidates"]))
        counts, most = request["counts"], selector.max_samples
        if sum(counts) <= most or ".refuse." in vector["id"]:
            return request, vector["expected"]
        while sum(counts) > most:
            if any(count % 2 for count in counts):
                raise Limited(f"max_samples is {most:,}")
            counts = [count // 2 for count in counts]
        return request | {"counts": counts}, expected(request | {"counts": counts})

    def _miss(self, request: Json, valid: Json) -> str | None:
        """Return the last flaw, unless some attempt is valid."""
        for attempt in attempts(request, valid, self.level):
            if not (found := flaw(attempt, valid, understood(self.program.ask(attempt)))):
                return None
        return found

    def _diagnosis(self, subject: str) -> str:
        """Name a known mistake only if it gives every one of the program's answers."""
        suspects, wrong = list(MISTAKES.get(subject, {}).values()), 0
        for vector in load_vectors():
            if suspects and subject_of(vector["request"]) == subject:
                try:
                    request, valid = self._within_limits(vector)
                    if "refused" in valid:
                        continue
                    answer = understood(self.program.ask(request))
                except Limited:
                    continue
                except NoAnswer:
                    return ""
                is_wrong = flaw(request, valid, answer) is not None
                wrong += is_wrong
                suspects = [m for m in suspects if _fits(m, request, valid, answer, is_wrong)]
        if not suspects or wrong < MIN_MATCHES:
            return ""
        return f"All its answers, {wrong} of them wrong, match this mistake: {suspects[0].text}."


def _fits(mistake: Mistake, request: Json, valid: Json, answer: Json, is_wrong: bool) -> bool:
    """Say whether the mistake gives this answer. Two valid answers may differ by a free choice."""
    mistaken = mistake.answer(request)
    if not is_wrong and flaw(request, valid, mistaken) is None:
        return True
    same: Json = {"equals": mistaken}
    if "index" in mistaken:
        same = {"index_in": mistaken.get("tied", [mistaken["index"]])}
    return flaw(request, same, answer | {"certificate": None}) is None
