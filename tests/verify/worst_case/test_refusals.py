"""What cannot be followed is refused or stopped, even on a branch that random instances miss."""

import functools
import gc
import io
import itertools
import math
import os
import random
import sys
import time
from fractions import Fraction

import numpy as np
import pytest

from hyposel_ref import InputError
from verify.worst_case import worst_case


@pytest.fixture(autouse=True)
def _few_samples(monkeypatch):
    monkeypatch.setattr("verify.worst_case.search.SAMPLES", 1)


def rarely(step):
    """Return a rule of factor 3, but for a narrow range in which it answers as the step does."""

    def rule(w):
        if 1000 * w[1][0] < w[0][1] < 1001 * w[1][0]:
            return step(w[0][1])
        return w.max(axis=0).argmin()

    return rule


def swallowing(x):
    try:
        return int(float(x) > 0)
    except BaseException:
        return 0


def store(x):
    floats = np.zeros(1, np.float32)
    floats[0] = x
    return 0


def remembering(x):
    remembering.last = x
    return 0


class Counter:
    calls = 0

    def count(self, x):
        Counter.calls += 1
        return Counter.calls > 10**9


SEEN, TICKS, GENERATOR, TALLY = [], itertools.count(), np.random.default_rng(0), np.zeros(1)
LAZY = (0 for _ in itertools.count())
STEPS = {
    "float": (lambda x: float(x) > 0, "into a float"),
    "math": (lambda x: math.sqrt(x) > 0, "into a float"),
    "isclose": (lambda x: math.isclose(x, 0), "into a float"),
    "array of floats": (store, "into a float"),
    "swallowed": (swallowing, "into a float"),
    "infinite product": (lambda x: math.inf * x > 0, "the float inf"),
    "NaN in floats": (lambda x: (np.full(2, np.nan) < 0.5 * x).argmax(), "NaN"),
    "computed NaN": (lambda x: 0.5 * x > (np.eye(2) * np.inf).max(), "NaN"),
    "NumPy's isclose": (lambda x: np.isclose(x, 2 * x), "only on floats.*a == b"),
    "NumPy's norm": (lambda x: np.linalg.norm([x, x]) > 0, "only on floats"),
    "root": (lambda x: x**0.5 > 0, "power"),
    "NumPy's exp": (lambda x: np.exp(x) > 0, "NumPy.s exp"),
    "int": (int, "digits"),
    "round": (round, "digits"),
    "floor": (math.floor, "digits"),
    "remainder": (lambda x: x % 1 > 0, "digits"),
    "set": (lambda x: len({x, 0}) - 1, "hashes"),
    "cache": (functools.cache(lambda x: 0), "hashes"),
    "text": (lambda x: len(f"{x}") > 5, "into text"),
    "text by print": (lambda x: print(x, file=io.StringIO()) or 0, "into text"),
    "type": (lambda x: type(x) is Fraction, r"uses type\(\)"),
    "is": (lambda x: x + 0 is x, 'uses "is"'),
    "random": (lambda x: random.random() < 1e-9, "coins"),
    "NumPy's random": (lambda x: np.random.random() < 1e-9, "coins"),
    "fresh generator": (lambda x: np.random.default_rng().random() < 1e-9, "coins"),
    "kept generator": (lambda x: GENERATOR.random() < 1e-9, "GENERATOR"),
    "clock": (lambda x: time.time() < 0, "calls time"),
    "list": (lambda x: SEEN.append(1) or len(SEEN) > 10**9, "keeps state"),
    "count": (lambda x: next(TICKS) > 10**9, "keeps state"),
    "iterator": (lambda x: next(LAZY), "keeps state"),
    "array": (lambda x: np.add(TALLY, 1, out=TALLY)[0] > 10**9, "keeps state"),
    "function": (remembering, "keeps state"),
    "class": (Counter().count, "keeps state"),
    "raises": (
        lambda x: x / (x - x),
        r"test_refusals.py, line \d+: .*ZeroDivisionError.*when w is",
    ),
    "exits": (lambda x: sys.exit(), "SystemExit"),
    "dies": (lambda x: os._exit(0), "calls _exit"),
    "no answer": (lambda x: None, "returns None"),
    "negative index": (lambda x: -1, "index -1"),
    "a number": (lambda x: x, "neither an index"),
    "short sum": (lambda x: [x, 0], "do not sum to 1"),
    "short sum of floats": (lambda x: [0.5, 0.4], "do not sum to 1"),
    "negative weight": (lambda x: [1 + x, -x], "negative weight"),
    "nan": (lambda x: [math.nan, 1], "not a finite number"),
}


@pytest.mark.parametrize("kind", STEPS)
def test_what_cannot_be_followed_is_refused(kind):
    step, message = STEPS[kind]
    with pytest.raises(InputError, match=message):
        worst_case(rarely(step), 2)


def test_the_rare_branch_counts_if_it_can_be_followed():
    assert worst_case(rarely(lambda x: isinstance(x, Fraction)), 2).upper == 1003


def test_a_failure_on_a_branch_that_no_instance_takes_is_no_reason_to_refuse():
    def rule(w, d):
        if d[0][1] not in (w[0][1] + w[1][0], abs(w[0][1] - w[1][0])):
            raise ValueError
        return w.max(axis=0).argmin()

    assert worst_case(rule, 2).upper == 3


def collecting(x):
    gc.collect()
    return 0


def test_a_callback_of_the_collector_is_not_taken_for_the_rule():
    gc.callbacks.append(lambda *_: time.perf_counter())
    try:
        assert worst_case(rarely(collecting), 2).upper == 3
    finally:
        gc.callbacks.pop()


def test_a_finaliser_of_the_callers_garbage_is_not_taken_for_the_rule():
    class Cycle:
        def __del__(self):
            time.perf_counter()

    gc.disable()
    try:
        garbage = Cycle()
        garbage.itself = garbage
        del garbage
        assert worst_case(rarely(collecting), 2).upper == 3
    finally:
        gc.enable()


def test_a_rule_may_print_its_numbers():
    assert worst_case(rarely(lambda x: print("x is", x, [x]) or 1), 2).upper == 1003


def test_a_rule_that_never_ends_is_stopped():
    def spin(x):
        while True:
            try:
                time.sleep(0.05)
            except BaseException:
                continue

    with pytest.raises(InputError, match="did not return even once within the time limit"):
        worst_case(spin, 2, time_limit=0.2)


def test_a_branch_that_never_ends_leaves_the_bounds_so_far():
    def spin(x):
        while x > 0:
            pass

    found = worst_case(rarely(spin), 2, time_limit=1.5)
    assert (found.stopped, found.upper) == ("time", math.inf)
    assert 1 <= found.lower <= 3


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_memory_is_capped():
    found = worst_case(rarely(lambda x: np.empty(10**9, np.uint8).size < 0), 2, memory_limit=0.5)
    assert (found.stopped, found.upper) == ("memory", math.inf)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"n": 1}, "from 2 to 6"),
        ({"n": 2.5}, "whole number"),
        ({"time_limit": math.nan}, "time limit"),
        ({"memory_limit": 0}, "memory limit"),
        ({"rule": 3}, "a function of w"),
        ({"rule": lambda a, b, c: 0}, "a function of w"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        worst_case(**{"rule": lambda w: 0, "n": 2} | arguments)
