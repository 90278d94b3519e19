import inspect
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

from hyposel_ref.oracles.exact import ExactOracle
from verify.harness.definitions import Instance, normalised


@pytest.fixture(scope="session")
def instances():
    """Small instances in fractions, with ties, zeros and equal candidates."""
    rng = np.random.default_rng(7)

    def vector():
        return normalised((rng.integers(4, size=4) + np.array([1, 0, 0, 0])).tolist())

    drawn = [Instance(tuple(vector() for _ in range(n)), vector()) for n in [1, 2, 3, 4, 5, 6] * 3]
    return [*drawn, Instance(drawn[2].table * 2, drawn[2].target)]


@pytest.fixture
def exact_oracle():
    return lambda instance: ExactOracle(np.array(instance.table), np.array(instance.target))


@pytest.fixture
def fractions():
    """Turn "1/2 1/3" into an array of Fractions."""
    return lambda text: np.array([Fraction(word) for word in text.split()])


@pytest.fixture
def spy(monkeypatch):
    """List the calls of a function, by parameter name. ``answer(call)`` stands in for it if given."""

    def watch(owner, name, answer=None):
        function, calls = getattr(owner, name), []
        signature = inspect.signature(function)

        def watched(*arguments):
            call = SimpleNamespace(**signature.bind(*arguments).arguments)
            calls.append(call)
            assert len(calls) < 2000, f"{name} is called without end"
            return answer(call) if answer else function(*arguments)

        monkeypatch.setattr(owner, name, watched)
        return calls

    return watch


@pytest.fixture
def limited():
    """Make an oracle fail after so many batches, so that an endless loop fails its test."""

    def limit(oracle, batches=2000):
        count, left = oracle.count, list(range(batches))

        def counted(queries):
            assert left, "too many batches"
            left.pop()
            count(queries)

        oracle.count = counted
        return oracle

    return limit
