import decimal
from fractions import Fraction as F

import numpy as np
import pytest

from hyposel_ref import InputError, mixture_weights, select


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([1, 2], "2/3 1/3"),
        ([1, 2, 3], "5/8 1/4 1/8"),
        ([1, 1, 1, 4], "1/3 1/3 1/3 0"),
        ([1, 2, 3, 4, 20], "48/77 18/77 8/77 3/77 0"),
        ([20, 3, 1, 4, 2], "0 8/77 48/77 3/77 18/77"),
        ([7], "1"),
        ([5, 5, 5, 5, 5], "1/5 1/5 1/5 1/5 1/5"),
        ([3, 0, 0], "0 1 0"),
    ],
)
def test_known_weights_come_out_exactly_at_any_scale(values, expected):
    weights = [F(weight) for weight in expected.split()]
    assert mixture_weights(values) == weights
    assert mixture_weights(np.array(values)) == weights
    assert mixture_weights([F(value, 97) for value in values]) == weights
    for scale in (1.0, 1e-310, 1e300):
        floats = mixture_weights([value * scale for value in values])
        assert floats == pytest.approx([float(weight) for weight in weights], abs=1e-12)
        assert all(type(weight) is float for weight in floats)


def test_fractions_may_have_different_denominators():
    assert mixture_weights([F(1, 6), F(1, 3), F(1, 2)]) == [F(5, 8), F(1, 4), F(1, 8)]


def test_the_callers_decimal_precision_does_not_reach_the_weights():
    with decimal.localcontext(prec=2):
        assert mixture_weights([1.0, 2.0]) == [2 / 3, 1 / 3]


def test_a_tiny_value_takes_nearly_all_the_weight():
    assert mixture_weights([1e-300, 1.0, 1.0]) == pytest.approx([1, 0, 0])


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([], "^there are no max semi-distances$"),
        ([1, -2], "max semi-distance 1 is -2"),
        ([float("nan")], "0 is nan"),
        ([1, 2, float("inf")], "2 is inf"),
        (["a"], "^max semi-distances must be a sequence of numbers$"),
        (3, "sequence of numbers"),
    ],
)
def test_bad_values_are_named(values, message):
    with pytest.raises(InputError, match=message):
        mixture_weights(values)


def test_select_returns_the_mixture_and_its_guarantee():
    found = select([[1, 0], [0, 1]], [0, 1], counts=[300, 100], method="mixture")
    error = np.sqrt(np.log(2 / 0.05) / 800)
    assert (found.index, found.factor, found.queries) == (None, 2, 1)
    assert found.weights == pytest.approx([0.75, 0.25])
    assert found.distribution == pytest.approx([0.75, 0.25])
    assert found.epsilon == pytest.approx(error)
    assert found.opt_lower_bound == pytest.approx(0.25 - error)
