"""Decide which tests a program gets, and run them."""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from statistics import median

import numpy as np

from hyposel_ref.methods.table import METHODS
from hyposel_ref.progress import announce
from verify.conformance.entries import missing_entry
from verify.conformance.guarantee_tests.plan import PLAN, Test
from verify.conformance.guarantee_tests.selector import Limited, Selector
from verify.conformance.guarantee_tests.trials import Bench, Refuses
from verify.conformance.judge import Wrong
from verify.conformance.results import LEFT_OUT, UNDECLARED, Options, Result, limited, matches
from verify.conformance.vector_checks.run import VectorTests
from verify.protocol.messages import (
    NoAnswer,
    Program,
    TimedOut,
    declared_by,
    load_vectors,
    subject_of,
)

FRESH_REQUESTS = 10
# The runner leaves a subject after this many errors in a row, and a program after twice as many.
MAX_ERRORS = 3
# The shares of the run's level for vectors that a correct program can miss, and for trials.
VECTOR_SHARE, TRIAL_SHARE = 0.01, 0.95
TOO_SLOW = "the size before was too slow for --budget"


class Runner:
    """One run of the kit on one program."""

    def __init__(self, program: Program, options: Options) -> None:
        self.options, declared = options, declared_by(program)
        self.selectors = {s["method"]: Selector(s, program) for s in declared.get("selectors", [])}
        self.subjects = [*declared.get("operations", []), *self.selectors]
        # Filters do not change the levels, so a test has the same verdict when it is replayed.
        self.trial_level = options.level * TRIAL_SHARE / (len(PLAN) * max(1, len(self.selectors)))
        vector_level = options.level * VECTOR_SHARE / (2 * len(load_vectors()))
        self._vectors = VectorTests(program, vector_level, self.selectors)
        # Why a selector's series has ended.
        self._ended: dict[tuple[str, str], str] = {}

    def idle_patterns(self) -> list[str]:
        """Return a line for each pattern that matches no test, which is most likely a typo."""
        ids, options = [id for id, _, _ in self._tests()], self.options
        given = {"--run": options.run, "--skip": options.skip, "--known-failures": options.known}
        return [
            f"The pattern {pattern!r} of {flag} matches nothing: no test has such an id."
            for flag, patterns in given.items()
            for pattern in patterns
            if not any(matches(id, [pattern]) for id in ids)
        ]

    def results(self) -> Iterator[Result]:
        errors = dict.fromkeys(self.subjects, 0)
        streak, limit, run = 0, MAX_ERRORS, self.options.run
        chosen = [test for test in self._tests() if not run or matches(test[0], run)]
        total, done = sum(subject in self.subjects for _, subject, _ in chosen), 0
        for id, subject, test in chosen:
            if subject not in self.subjects:
                yield Result(id, "skipped", UNDECLARED)
                continue
            announce(f"tests; now {id}", done, total)
            done += 1
            if matches(id, self.options.skip):
                yield Result(id, "skipped", LEFT_OUT, limit="--skip leaves them out")
            elif streak >= limit or errors[subject] >= MAX_ERRORS:
                yield self._excused(
                    Result(id, "errored", f"not run, after {MAX_ERRORS} errors in a row")
                )
            else:
                try:
                    result = test()
                    streak, errors[subject], limit = 0, 0, 2 * MAX_ERRORS
                except NoAnswer as error:
                    result = Result(id, "errored", str(error))
                    unexpected = not matches(id, self.options.known)
                    streak, errors[subject] = streak + unexpected, errors[subject] + unexpected
                yield self._excused(result)

    def _excused(self, result: Result) -> Result:
        if result.status in ("failed", "errored") and matches(result.id, self.options.known):
            return replace(result, status="known")
        return result

    def _tests(self) -> Iterator[tuple[str, str, Callable[[], Result]]]:
        for vector in load_vectors():
            yield vector["id"], subject_of(vector["request"]), partial(self._vectors.run, vector)
        for subject in self.subjects:
            if missing := missing_entry(subject):
                id = f"{subject}.kit"
                yield id, subject, partial(Result, id, "errored", missing)
            elif subject in METHODS or subject not in self.selectors:
                for number in range(1, FRESH_REQUESTS + 1):
                    id = f"{subject}.fresh.{number}"
                    yield id, subject, partial(self._vectors.fresh, id, subject, self.options.seed)
        for method, selector in self.selectors.items():
            for test in () if missing_entry(method) else PLAN:
                id = f"{method}.{test.name}"
                yield id, method, partial(self._guarantee_test, id, selector, test)

    def _guarantee_test(self, id: str, selector: Selector, test: Test) -> Result:
        series, budget = (selector.method, test.series), self.options.budget
        if test.series and series in self._ended:
            return limited(id, self._ended[series])
        rng = np.random.default_rng([self.options.seed, zlib.crc32(id.encode())])
        selector.seconds.clear()
        try:
            result = test.run(Bench(id, selector, rng, self.trial_level, budget))
        except Wrong as wrong:
            return Result(id, "failed", str(wrong))
        except Refuses as error:
            if not test.may_decline:
                return Result(id, "failed", str(error))
            result = limited(id, str(error))
        except Limited as error:
            result = limited(id, str(error))
        except NoAnswer as error:
            if not (test.may_time_out if isinstance(error, TimedOut) else test.may_decline):
                raise
            result = limited(id, str(error))
        if not test.ends_series:
            return result
        if result.limit and result.status == "skipped":
            self._ended[series] = result.limit
        elif selector.seconds and median(selector.seconds) > test.quick * budget:
            self._ended[series] = TOO_SLOW
        return result
