"""Underflow and rounding are allowed for or refused, and never make a guarantee false."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hyposel_ref import InputError, Mixture, select


class Plain:
    """Offers only draws and a pdf."""

    def __init__(self, law):
        self.rvs, self.pdf = law.rvs, law.pdf


class Logged(Plain):
    def __init__(self, law):
        self.rvs, self.logpdf = law.rvs, law.logpdf


def wide(centre, deviation=1000.0):
    return stats.multivariate_normal(np.eye(100)[0] * centre * deviation, deviation**2)


def pair(*laws):
    return Mixture(laws, [0.5, 0.5])


@pytest.mark.parametrize("method", ["best-first", "weighted-medians"])
@pytest.mark.parametrize("deviation", [1e3, 1e-5])
def test_nested_mixtures_are_compared_by_logarithms(deviation, method, rng):
    laws = [
        pair(pair(wide(c, deviation), wide(c + 1, deviation)), wide(c, deviation)) for c in (0, 10)
    ]
    found = select(laws, laws[1].rvs(300, rng), method=method, rng=rng)
    assert (found.index, found.opt_lower_bound) == (1, 0)


@pytest.mark.parametrize("method", ["best-first", "weighted-medians"])
@pytest.mark.parametrize("wrap", [Plain, lambda law: pair(Plain(law), Plain(law))])
def test_a_pdf_that_underflows_is_refused(wrap, method, rng):
    with pytest.raises(InputError, match="row 0 underflows"):
        select([wrap(wide(0)), wrap(wide(10))], wide(10).rvs(100, rng), method=method, rng=rng)


def test_a_few_draws_on_a_pole_raise_epsilon(rng):
    def epsilon(loc):
        laws = [stats.gamma(shape, loc=loc) for shape in (0.12, 2)]
        return select(list(map(Logged, laws)), laws[1].rvs(5000, rng), rng=rng).epsilon

    # Half a spacing above 100 rounds to 100. The share counts twice in 2e, and twice in σ.
    on_the_pole = stats.gamma.cdf(np.spacing(100.0) / 2, 0.12)
    assert epsilon(100) - epsilon(0) == pytest.approx(4 * on_the_pole, rel=0.2)


PILES = {
    "lower end": [stats.gamma(a, loc=100) for a in (0.2, 0.05)],
    "nearly all": [stats.gamma(a, loc=100) for a in (0.01, 0.001)],
    "underflow to 0": [stats.gamma(a) for a in (0.003, 0.001)],
    "upper end": [stats.beta(1, b) for b in (0.2, 0.02)],
    "upper end at 0": [stats.beta(1, b, loc=-1) for b in (0.2, 0.02)],
    "mirrored": [stats.weibull_max(c, loc=5) for c in (0.2, 0.03)],
    "inside": [stats.dgamma(a, loc=7) for a in (0.2, 0.03)],
    "in a mixture": [pair(stats.norm(), stats.gamma(a, loc=100)) for a in (0.2, 0.01)],
    "narrower than floats": [stats.norm(1e17, scale) for scale in (1, 3)],
}


@pytest.mark.parametrize("name", PILES)
def test_samples_that_rounding_has_piled_up_get_true_bounds_and_a_warning(name, rng):
    with pytest.warns(UserWarning, match="float64 is too coarse for row"):
        found = select(PILES[name], PILES[name][1].rvs(5000, rng), rng=rng)
    assert found.opt_lower_bound == 0
    assert found.distance_lower_bound == 0 if found.index == 1 else found.epsilon >= 1


@pytest.mark.parametrize(("shape", "dtype"), [(0.05, np.float64), (0.15, np.float32)])
def test_a_pile_on_both_ends_does_not_hide_a_clear_winner(shape, dtype, rng):
    laws = [stats.beta(shape, shape), stats.beta(0.5, 0.5)]
    with pytest.warns(UserWarning, match="too coarse for row 0"):
        assert select(laws, rng.beta(shape, shape, 2000).astype(dtype), rng=rng).index == 0


@pytest.mark.parametrize("name", ["lower end", "upper end", "narrower than floats"])
def test_such_laws_are_refused_without_a_cdf(name, rng):
    with pytest.raises(InputError, match="lost to rounding"):
        select(list(map(Logged, PILES[name])), PILES[name][1].rvs(500, rng), rng=rng)


@pytest.mark.parametrize(
    ("wrap", "is_told"),
    [
        (lambda law: law, partial(pytest.warns, UserWarning)),
        (Logged, partial(pytest.raises, InputError)),
    ],
)
def test_single_precision_piles_up_sooner(wrap, is_told, rng):
    laws = [stats.gamma(a, loc=100) for a in (0.5, 0.15)]
    samples = laws[1].rvs(5000, rng)
    assert select(list(map(wrap, laws)), samples, rng=rng).index == 1
    with is_told(match="rounding"):
        select(list(map(wrap, laws)), samples.astype(np.float32), rng=rng)


def test_a_small_pile_gives_no_false_lower_bound(rng):
    laws = [stats.gamma(a, loc=100) for a in (0.5, 0.11)]
    found = select(laws, laws[1].rvs(200_000, rng), rng=rng)
    assert (found.index, found.opt_lower_bound) == (1, 0)


def test_mass_near_several_cuts_counts_once(rng):
    # Within a spacing of 1 from either end, beta(0.15, 0.15) has under 0.5% of its mass.
    laws = [stats.beta(a, 0.15) for a in np.geomspace(0.15, 2, 20)]
    assert select(laws, [0.3], counts=[10**6], rng=rng).epsilon < 0.1


def test_a_pole_at_zero_costs_nothing(rng):
    laws = [stats.beta(a, 2) for a in (0.2, 0.05)]
    found = select(laws, laws[1].rvs(5000, rng), rng=rng)
    assert (found.index, found.epsilon < 0.1) == (1, True)


def test_a_density_whose_draws_are_all_whole_is_not_taken_for_counts(rng):
    laws = [stats.poisson(3), stats.norm(1e17, 1e15)]
    with pytest.warns(UserWarning, match="too coarse for row 1"):
        found = select(laws, rng.normal(1e17, 1e15, 500), rng=rng)
    assert (found.opt_lower_bound, found.epsilon >= 1) == (0, True)


POINTS = np.array([0.1, 0.2, 0.7])
FORMS = {
    "double": lambda x: x,
    "single": lambda x: x.astype(np.float32),
    "widened": lambda x: x.astype(np.float32).astype(float),
    "half": lambda x: x.astype(np.float16),
    "masked": lambda x: np.ma.masked_array(x.astype(np.float32)),
    "objects": lambda x: np.fromiter(x.astype(np.float32), object),
    "nullable": lambda x: pd.Series(x, dtype="Float32"),
}


@pytest.mark.parametrize(
    ("rival", "truth", "samples"),
    [("single", "single", form) for form in FORMS]
    + [("double", "double", form) for form in FORMS if form != "widened"]
    + [("widened", "widened", "single"), ("widened", "single", "widened")],
)
def test_listed_points_are_the_same_in_any_precision(rival, truth, samples):
    laws = [
        stats.rv_discrete(values=(FORMS[rival](POINTS), [0.6, 0.3, 0.1])),
        stats.rv_discrete(values=(FORMS[truth](POINTS), [0.1, 0.3, 0.6])),
    ]
    found = select(laws, FORMS[samples](POINTS), counts=[1000, 3000, 6000])
    assert found.index == 1
    assert found.certificate.max_semi_distance == pytest.approx(0, abs=1e-9)


def test_shifted_points_are_where_their_draws_are(rng):
    laws = [stats.rv_discrete(values=(POINTS, p))(loc=0.3) for p in ([0, 0, 1], [0.1, 0.6, 0.3])]
    found = select(laws, POINTS + 0.3, counts=[100, 600, 300])
    assert found.certificate.max_semi_distance == pytest.approx(0, abs=1e-9)


def test_points_that_the_samples_cannot_tell_apart_are_refused():
    laws = [stats.rv_discrete(values=([x, 5], [0.5, 0.5])) for x in (1, 1 + 1e-9)]
    with pytest.raises(InputError, match="float32 cannot tell"):
        select(laws, np.float32([1, 5]))
    assert select(laws, np.float32([5])).samples == 1
