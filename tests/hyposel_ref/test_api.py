import doctest
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest

import hyposel_ref
from hyposel_ref import (
    InputError,
    check_certificate,
    prepare,
    samples_needed,
    select,
    semi_distances,
)
from hyposel_ref.methods.table import METHODS

TABLE = [[0.5, 0.5, 0], [0.1, 0.1, 0.8], [0.25, 0.5, 0.25]]


@pytest.mark.parametrize("module", [hyposel_ref.api, hyposel_ref.algorithms.mixture])
def test_examples_in_docstrings_run(module):
    failed, tried = doctest.testmod(module)
    assert (failed, tried > 0) == (0, True)


def test_default_method_reports_twice_the_sampling_error():
    found = select(dict(zip("abc", TABLE, strict=True)), [2, 0], counts=[900, 100], delta=0.01)
    assert (found.index, found.name, found.factor, found.delta) == (1, "b", 3, 0.01)
    assert found.epsilon == pytest.approx(2 * np.sqrt(np.log(2 * 2 / 0.01) / 2000))
    assert found.distribution.tolist() == TABLE[1]
    assert found.samples == 1000


@pytest.mark.parametrize("method", METHODS)
def test_a_single_candidate_is_the_answer(method):
    found = select([[0.5, 0.5]], [0], method=method, opt_bound=0.5)
    assert (found.index, found.factor, found.epsilon, found.queries) == (0, 1, 0, 0)


@pytest.mark.parametrize("method", METHODS)
def test_equal_candidates_give_a_defined_answer(method):
    found = select([[0.25, 0.75]] * 7, [0, 1, 1, 1] * 20, method=method, opt_bound=0, rng=0)
    assert found.distribution == pytest.approx([0.25, 0.75])


@pytest.mark.parametrize("method", METHODS)
def test_order_and_grouping_of_samples_do_not_matter(method, rng):
    samples = rng.choice(3, 300, p=[0.3, 0.4, 0.3])
    options = {"method": method, "opt_bound": 0.2, "rng": 5}
    listed = select(TABLE, samples, **options)
    counted = select(TABLE, [2, 1, 0], counts=np.bincount(samples)[::-1], **options)
    assert np.array_equal(listed.distribution, counted.distribution)
    assert listed.epsilon == counted.epsilon


@pytest.mark.parametrize("method", [name for name, method in METHODS.items() if method.epsilon])
def test_samples_needed_is_the_least_that_reaches_epsilon(method):
    needed = samples_needed(2, 0.4, 0.1, method=method)

    def epsilon(size):
        options = {"method": method, "delta": 0.1, "opt_bound": 0, "rng": 0}
        return select([[1, 0], [0, 1]], [0], counts=[size], **options).epsilon

    assert epsilon(needed) <= 0.4 < epsilon(needed - 1)


@pytest.mark.parametrize("n", [2, 1000, 10**10])
@pytest.mark.parametrize(
    ("epsilon", "delta"), [(0.3, 0.05), (0.3, 1e-100), (1e-4, 0.05), (1e-4, 1e-100)]
)
def test_best_first_needs_the_samples_of_hoeffdings_bound(n, epsilon, delta):
    assert samples_needed(n, epsilon, delta) == np.ceil(
        2 * np.log(2 * (n - 1) / delta) / epsilon**2
    )


@pytest.mark.parametrize(
    ("candidates", "samples", "options", "message"),
    [
        ([[1, 0], [0.5, 1.2]], [0], {}, "row 1 sums to 1.7"),
        ([[1, 0, 0], [0.5, 1.2, -0.7]], [0], {}, "row 1 has the mass -0.7 at outcome 2"),
        ([[np.nan, 1]], [0], {}, "row 0 has the mass nan"),
        ([[np.inf, 1]], [0], {}, "row 0 has the mass inf"),
        ({"x": [0.5, 0.4]}, [0], {}, "'x'.*sums to 0.9"),
        ([[F(1, 3), F(1, 3)]], [0], {}, "sums to 2/3"),
        (np.transpose(TABLE[:2]), [0], {}, "transpose"),
        ([[1, 0], [1]], [0], {}, "row 1 has 1 masses"),
        ([[1, "a"]], [0], {}, "'a' at outcome 1"),
        ([], [0], {}, "no candidates"),
        ([0.5, 0.5], [0], {}, "n × d table"),
        (TABLE, [], {}, "no samples"),
        (TABLE, [0], {"counts": [0]}, "no samples"),
        (TABLE, [3], {}, "sample 3 is no outcome"),
        (TABLE, [-1], {}, "sample -1"),
        (TABLE, [0.5], {}, "sample 0.5"),
        (TABLE, [0, np.inf], {}, "sample 1 is inf"),
        (TABLE, ["x"], {}, "'x'"),
        (TABLE, [0, 1], {"counts": [1]}, "2 numbers"),
        (TABLE, [0, 1], {"counts": [1, -1]}, "count 1 is -1"),
        (TABLE, [0, 1], {"counts": [1.5, 1]}, "count 0 is 1.5"),
        (TABLE, [0, 1], {"counts": [2**62, 2**62]}, "add up to less"),
        (TABLE, [0], {"delta": 0}, "delta.*not 0"),
        (TABLE, [0], {"delta": 1}, "delta.*not 1"),
        (TABLE, [0], {"delta": np.nan}, "delta.*nan"),
        (TABLE, [0], {"method": "best"}, "no method 'best'"),
        (TABLE, [0], {"opt_bound": 2}, "opt_bound.*not 2"),
        (TABLE, [0], {"rng": -1}, "seed -1"),
    ],
)
def test_bad_input_is_named(candidates, samples, options, message):
    with pytest.raises(InputError, match=message):
        select(candidates, samples, **options)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_refuses_invalid_input_and_accepts_rounding(method):
    def run(row=(0.3, 0.7 + 1e-9), counts=(3.0, 1.0), delta=0.1):
        options = {"method": method, "counts": counts, "delta": delta, "opt_bound": 1, "rng": 0}
        select([[0.5, 0.5], list(row)], [0, 1], **options)

    run()
    invalid = {
        "row": [[1.5, -0.5], [0.5, 0.49], [1], [np.nan, 1], [np.inf, 0]],
        "counts": [[0.0, 0], [-1.0, 2], [0.5, 2]],
        "delta": [0, 1, np.nan],
    }
    for name, values in invalid.items():
        for value in values:
            with pytest.raises(InputError):
                run(**{name: value})


def test_rounding_in_the_sums_is_accepted_and_counted():
    clean = select(TABLE, [0]).epsilon
    assert clean + 3e-7 < select(np.array(TABLE) * (1 + 1e-7), [0]).epsilon < clean + 1e-6


def test_a_huge_count_is_not_expanded():
    assert select(prepare(TABLE), [0, 1], counts=[10**12, 10**12]).samples == 2 * 10**12


def test_semi_distances_follow_the_tie_rule_exactly():
    table = [[F(1, 2), F(1, 4), F(1, 4)], [F(1, 4), F(1, 2), F(1, 4)]]
    # S_{0→1} is {1}; the tied point 2 belongs to S_{1→0}.
    found = semi_distances(table, [F(1, 7), F(2, 7), F(4, 7)])
    assert found.tolist() == [[0, F(3, 14)], [F(1, 28), 0]]
    assert semi_distances([[1, 0], [0, 1]], [F(1, 3), F(2, 3)])[0][1] == F(1, 3)
    assert semi_distances(table, [0, 0, 1])[1][0] == F(1, 4)
    assert semi_distances(table, [0.5, 0.25, 0.25]).dtype == float


def test_a_forged_certificate_is_refused():
    certificate = select(TABLE, [2, 2, 2, 0]).certificate
    assert check_certificate(TABLE, [2, 2, 2, 0], certificate) is None
    assert "winner's max" in check_certificate(TABLE, [0, 1], certificate)
    for witnesses, flaw in [
        ([0, 1, 2], "shows only"),
        ([1, 1], "2 witnesses"),
        ([1, -1, 1], "0 to 2"),
    ]:
        forged = replace(certificate, witnesses=np.array(witnesses))
        assert flaw in check_certificate(TABLE, [2, 2, 2, 0], forged)


@pytest.mark.parametrize(("n", "loaded"), [(50, []), (5000, ["numba"])])
def test_only_large_tables_load_the_kernel(n, loaded):
    script = (
        f"import sys, numpy, hyposel_ref; hyposel_ref.select(numpy.full(({n}, 256), 2**-8), [0]);"
        "print([m for m in ('numba', 'scipy.stats', 'sympy', 'z3', 'rich') if m in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == str(loaded)


@pytest.mark.parametrize("method", ["quantile", "approx-min-distance"])
def test_a_delta_whose_shares_would_underflow_is_refused(method):
    with pytest.raises(InputError, match="needs a delta of 1e-300 or more"):
        select([[0.5, 0.5], [0.9, 0.1]], [0, 1], method=method, delta=5e-324)
