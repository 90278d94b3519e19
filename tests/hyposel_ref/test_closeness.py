"""The bounds on how far the choice is from the truth."""

import math
import tracemalloc
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse, stats

from hyposel_ref import InputError, select
from hyposel_ref.candidates.mixed import Mixture
from hyposel_ref.candidates.real_line.named import Point, Rounded
from hyposel_ref.cli.report import closeness_lines
from hyposel_ref.closeness import line, on_classes, on_the_line
from hyposel_ref.samples import Sample, read_sample


def three(found):
    return found.distance_lower_bound, found.distance_upper_bound, found.interval_error


def two_k(s, delta=0.05):
    return 2 * math.sqrt(math.log(2 / delta) / (2 * s))


def fixed(cells, s, delta=0.05):
    return math.sqrt((cells * math.log(2) + math.log(1 / delta)) / (2 * s))


def counted(counts, delta):
    return np.sqrt(counts).sum() / sum(counts) + 1.5 * two_k(sum(counts), delta)


def kuiper(law, x):
    return sum(stats.kstest(x, law.cdf, alternative=a).statistic for a in ("less", "greater"))


@pytest.mark.parametrize("size", [1, 50, 3000, 100_000])
@pytest.mark.parametrize("delta", [0.05, 0.3])
def test_a_density_gets_the_kuiper_statistic_and_twice_the_dkw_radius(size, delta):
    x = np.random.default_rng(size).normal(0.2, 1.2, size)
    found = select([stats.norm(), stats.norm(5)], x, delta=delta, rng=0)
    v, radius = kuiper(stats.norm(), x), two_k(size, delta)
    wanted = max(0, v - radius), None, min(1, v + radius)
    assert three(found) == pytest.approx(wanted, abs=1e-12)
    assert on_the_line(stats.norm(), read_sample(x), delta) == pytest.approx(wanted, abs=1e-12)


def test_a_spent_budget_only_widens_the_bracket(monkeypatch):
    sample = read_sample(np.random.default_rng(0).normal(0.3, 1, 30_000))
    exact = on_the_line(stats.norm(), sample, 0.05)
    monkeypatch.setattr(line, "MAX_EVALUATIONS", 1)
    thin = on_the_line(stats.norm(), sample, 0.05)
    assert exact[0] - 0.01 < thin[0] < exact[0]
    assert exact[2] < thin[2] < exact[2] + 0.01


def test_values_left_out_of_the_distance_only_widen_it(monkeypatch):
    sample = read_sample(np.random.default_rng(0).geometric(0.005, 10**6))
    exact = on_the_line(stats.geom(0.01), sample, 0.05)
    monkeypatch.setattr(line, "MAX_EVALUATIONS", 1)
    thin = on_the_line(stats.geom(0.01), sample, 0.05)
    assert thin[0] <= exact[0] < 0.25 < exact[1] < thin[1]


@pytest.mark.parametrize(("delta", "spent"), [(0.05, 0.05), (0.2, 0.1)])
def test_a_kind_that_the_sample_chose_costs_only_at_a_large_delta(delta, spent):
    x = np.random.default_rng(0).normal(size=500)
    wanted = pytest.approx(kuiper(stats.norm(), x) + two_k(500, spent))
    assert on_the_line(stats.norm(), read_sample(x), delta, either_kind=True)[2] == wanted
    assert select([stats.norm(), stats.poisson(3)], x, delta=delta, rng=0).interval_error == wanted


def test_left_limits_count_at_an_atom():
    law = Mixture([Point(0), stats.uniform(1, 1)], [0.5, 0.5])
    x = np.append(np.zeros(1000), 1 + (np.arange(1000) + 0.5) / 1000)
    assert on_the_line(law, read_sample(x), 0.05) == pytest.approx((0, None, 5e-4 + two_k(2000)))


@pytest.mark.parametrize(
    "values", [[0.1, 0.2, 0.3], [0.1, 0.3 - 0.1, 0.1 + 0.2], np.float32([0.1, 0.2, 0.3])]
)
def test_values_count_as_the_points_of_a_lattice(values):
    law, counts = Rounded(stats.uniform(0.05, 0.3), 0.1), [5000, 3000, 1000]
    radius = counted(counts, 0.025)
    wanted = 2 / 9 - two_k(9000, 0.025), 2 / 9 + radius, 2 / 9 + two_k(9000, 0.025)
    assert on_the_line(law, read_sample(values, counts), 0.05) == pytest.approx(wanted)


def test_the_counts_of_the_raw_sample_give_the_radius():
    sample, raw = read_sample([0, 1], [5000, 5000]), Sample(np.arange(100), np.full(100, 100))
    found = on_the_line(stats.bernoulli(0.5), sample, 0.05, raw)
    assert found.distance_upper_bound == pytest.approx(counted(raw.counts, 0.025))


def test_discrete_candidates_have_their_points_fixed_in_advance():
    found = select([stats.bernoulli(0.5), stats.bernoulli(0.9)], [0, 1, 7], counts=[500, 490, 10])
    assert found.distance_upper_bound == pytest.approx(0.01 + fixed(3, 1000, 0.0125) + 0.01)


@pytest.mark.parametrize("far", [1e9, 1e300, -1e300])
@pytest.mark.parametrize("law", [stats.zipf(1.3), stats.geom(0.3)])
def test_a_sample_far_out_is_measured(law, far):
    x = np.append(law.rvs(5000, random_state=0), far)
    lower, upper, error = on_the_line(law, read_sample(x), 0.05)
    assert lower == 0
    assert two_k(5001) < error < min(upper, 0.12)


@pytest.mark.parametrize(
    ("law", "dtype"), [(stats.norm(1e7, 1), np.float32), (stats.gamma(0.05, 100), float)]
)
def test_rounding_to_floats_does_not_refute_the_true_law(law, dtype):
    x = law.rvs(20_000, random_state=0).astype(dtype)
    assert kuiper(law, x.astype(float)) > 0.15
    assert on_the_line(law, read_sample(x), 0.05).distance_lower_bound == 0


def test_floats_coarser_than_a_lattice_do_not_refute_the_true_law():
    x = stats.poisson(1e9).rvs(20_000, random_state=0).astype(np.float32)
    assert not (x % 64).any()
    assert on_the_line(stats.poisson(1e9), read_sample(x), 0.05).distance_lower_bound == 0


TABLE = [[0.4, 0.1, 0.4, 0.1], [0, 0, 0, 1.0]]
COUNTS = [2500] * 4
RADIUS = fixed(5, 10_000)


@pytest.mark.parametrize("kind", ["floats", "fractions", "sparse", "dask"])
def test_tables_of_every_kind_agree(kind):
    if kind == "dask":
        table = pytest.importorskip("dask.array").from_array(np.array(TABLE), chunks=1)
    elif kind == "fractions":
        table = [[Fraction(str(mass)) for mass in row] for row in TABLE]
    else:
        table = sparse.csr_array(TABLE) if kind == "sparse" else TABLE
    found = select(table, range(4), counts=COUNTS)
    assert three(found) == pytest.approx((0.3 - RADIUS, 0.3 + RADIUS, 0.15 + RADIUS))


@pytest.mark.parametrize("method", ["mixture", "improper", "weighted-quantiles"])
@pytest.mark.parametrize("convert", [np.array, sparse.csr_array])
def test_mixtures_and_masses_are_measured_themselves(method, convert):
    table = convert([[0.4, 0.1, 0.4, 0.1], [0.1, 0.3, 0.1, 0.5]])
    found = select(table, range(4), counts=[250] * 4, method=method, rng=0)
    distance = np.abs(found.distribution - 0.25).sum() / 2
    assert found.index is None
    assert found.distance_upper_bound == pytest.approx(distance + fixed(5, 1000))


def test_a_mixture_on_the_line_is_measured_itself():
    x = np.random.default_rng(0).normal(size=2000)
    found = select([stats.norm(-0.5), stats.norm(0.5)], x, method="mixture", rng=0)
    assert found.index is None
    assert found.interval_error == pytest.approx(kuiper(found.distribution, x) + two_k(2000))


def test_a_wide_sparse_table_needs_no_further_dense_vector():
    d = 10**8
    table = sparse.csr_array(([0.5, 0.5, 1.0], [0, d - 1, 5], [0, 2, 3]), shape=(2, d))
    counts = [4000, 2000, 4000]
    tracemalloc.start()
    found = select(table, [0, 77, d - 1], counts=counts)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    radius = two_k(10_000, 0.025)
    assert three(found) == pytest.approx((0.2 - radius, 0.2 + counted(counts, 0.025), 0.2 + radius))
    assert peak < 8.1 * d


def test_numeric_labels_are_put_in_order_and_words_have_none():
    def labelled(labels):
        rows = {name: dict(zip(labels, row, strict=True)) for name, row in enumerate(TABLE)}
        return select(rows, labels, counts=COUNTS)

    assert labelled([1, 30, 2.5, 40]).interval_error == pytest.approx(0.3 + RADIUS)
    assert three(labelled(list("abcd"))) == pytest.approx((0.3 - RADIUS, 0.3 + RADIUS, None))


def test_unknown_samples_may_lie_in_any_interval():
    rows = {"a": {0: 0.4, 2: 0.2, 4: 0.4}, "b": {9: 1.0}}
    with pytest.warns(UserWarning, match="no candidate knows"):
        found = select(rows, [0, 2, 2.5, 4], counts=[2000, 4000, 2000, 2000])
    # The interval from 2 to 2.5 is off by 0.4, and no run of known outcomes by over 0.2.
    assert found.interval_error == pytest.approx(0.4 + RADIUS)


def test_classes_may_leave_mass_outside():
    radius = fixed(4, 10_000)
    found = on_classes([0.1, 0.5, 0.1], [3000, 4000, 3000], 0.05)
    assert found == pytest.approx((0.4 - radius, 0.4 + radius, 0.3 + radius))
    for masses, counts in [([0.9, 0.9], [1, 1]), ([0.5], [0]), ([0.5], [1, 1])]:
        with pytest.raises(InputError):
            on_classes(masses, counts, 0.05)


def test_masses_on_any_domain_have_a_distance():
    laws = [stats.multinomial(1, [0.5, 0.5]), stats.multinomial(1, [0.1, 0.9])]
    found = select(laws, [[1, 0]] * 3000 + [[0, 1]] * 1000, rng=0)
    radius = counted([3000, 1000], 0.05)
    assert three(found) == pytest.approx((0.25 - radius, 0.25 + radius, None))


class Plain:
    def __init__(self, law, *more):
        vars(self).update({name: getattr(law, name) for name in ("rvs", "pdf", *more)})


def test_a_density_is_measured_only_with_a_cdf():
    x, laws = np.random.default_rng(0).normal(size=500), [stats.norm(), stats.norm(3)]
    found = select([Plain(law, "cdf") for law in laws], x, rng=0)
    assert found.interval_error == pytest.approx(kuiper(laws[0], x) + two_k(500))
    assert three(select(list(map(Plain, laws)), x, rng=0)) == (None,) * 3
    assert three(select(laws, x, method="weighted-quantiles", rng=0)) == (None,) * 3


@pytest.mark.parametrize(
    ("figures", "phrases"),
    [
        ((0.0, None, 0.0301), ["any range is off by at most 0.031.", "no upper bound"]),
        ((0.129, 0.301, 0.2), ["at most 0.2.", "between 0.12 and 0.31", "provably poor"]),
        ((0.0, 0.101, None), ["any set of outcomes is off by at most 0.11.", "at most 0.11"]),
        ((0.0, 1.0, 1.0), ["at most 1, which says nothing"]),
        ((None, None, None), ["not measured"]),
    ],
)
def test_the_report_rounds_outward_in_plain_words(figures, phrases):
    names = "distance_lower_bound", "distance_upper_bound", "interval_error"
    found = replace(select(TABLE, [0]), **dict(zip(names, figures, strict=True)))
    for text, phrase in zip(closeness_lines(found), phrases, strict=True):
        assert phrase in text
