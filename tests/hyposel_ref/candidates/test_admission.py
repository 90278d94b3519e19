"""Laws that SciPy evaluates slowly or oddly get the right answer, or a refusal."""

import math
from functools import partial

import numpy as np
import pytest
from scipy import stats

from hyposel_ref import InputError, Mixture, prepare, select
from hyposel_ref.candidates.real_line.named import Named, Point

WIDE = {
    "hypergeom": [stats.hypergeom(10**7, n, 10**6) for n in (5_000_000, 5_010_000)],
    "betabinom": [stats.betabinom(10**6, a, 10**4) for a in (10_000, 10_300)],
    "binom": [stats.binom(10**15, p) for p in (0.5, 0.5 + 3e-8)],
    "poisson": [stats.poisson(9e11 + k) for k in (0, 2e6)],
    "nbinom": [stats.nbinom(1, p) for p in (1e-14, 3e-15)],
    "randint": [stats.randint(0, k * 10**12) for k in (1, 2)],
    "boltzmann": [stats.boltzmann(k * 1e-12, 10**12) for k in (1, 5)],
    "skellam": [stats.skellam(10**5 + k, 10**5, loc=3) for k in (0, 900)],
}


@pytest.mark.parametrize("name", WIDE)
def test_a_wide_discrete_law_is_told_from_its_neighbour(name, rng):
    found = select(WIDE[name], WIDE[name][1].rvs(2000, rng), rng=rng)
    assert (found.index, found.opt_lower_bound) == (1, 0)
    assert found.epsilon < 0.2


def test_a_long_zipfian_has_the_masses_of_its_definition():
    weights = [np.arange(1, 10**5 + 1) ** -a for a in (0.5, 1.0)]
    rival, truth = (w / w.sum() for w in weights)
    laws = [stats.zipfian(a, 10**5) for a in (0.5, 1.0)]
    found = select(laws, np.arange(1, 10**5 + 1), counts=(truth * 1e10).round())
    assert found.index == 1
    assert found.certificate.max_semi_distance < 1e-4 < np.abs(rival - truth).sum()


def test_samples_past_the_table_of_a_heavy_tail_count_for_it(rng):
    assert select([stats.zipf(1.2), stats.zipf(1.1)], rng.zipf(1.1, 5000), rng=rng).index == 1


@pytest.mark.parametrize(
    ("law", "message"),
    [
        (stats.betabinom(10**6, 5, 5), "does not hold its mass"),
        (stats.betabinom(10**12, 1, 5), "does not hold its mass"),
        (stats.betanbinom(10**6, 5, 5), "does not hold its mass"),
        (stats.nhypergeom(10**12, 5 * 10**11, 10**10), "does not hold its mass"),
        (stats.binom(10**18, 0.5), "floats cannot tell"),
        (stats.Binomial(n=1e18, p=0.5), "floats cannot tell"),
        (stats.geom(1e-18), "floats cannot tell"),
        (stats.poisson(1e18), "mu is above"),
        (stats.skellam(1e12, mu2=1e12), r"mu1 \+ mu2 is above"),
        # Newer versions of SciPy take no larger n themselves.
        (stats.zipfian(0.5, 10**9), "is above"),
        (stats.zipfian(1.0001, 2 * 10**9), "is above"),
        (stats.rv_discrete(values=([10**17, 10**17 + 1], [0.5, 0.5])), "no floating-point number"),
        (stats.hypergeom(10**12, 5 * 10**11, 100), "M is above"),
        (stats.nchypergeom_fisher(10**9, 5 * 10**8, 10**8, 2), "is above"),
    ],
)
def test_a_law_out_of_reach_is_refused(law, message):
    with pytest.raises(InputError, match=f"row 1 cannot be used: .*{message}"):
        prepare([stats.poisson(3), law])


class Counted(Named):
    calls = 0

    def support(self):
        Counted.calls += 1
        return self.dist.support(**self.parameters)


@pytest.mark.parametrize(
    ("family", "name", "values", "message"),
    [
        (stats.norm, "loc", np.linspace(0, 1e7, 99_999), "overlap so little"),
        (stats.zipf, "a", np.linspace(1.5, 2, 99_999), "listing them"),
    ],
)
def test_a_hopeless_grid_is_refused_from_a_few_of_its_members(family, name, values, message):
    Counted.calls = 0
    with pytest.raises(InputError, match=message):
        prepare([Counted(family, {name: value}) for value in values.tolist()])
    assert Counted.calls < 5000


def test_a_point_is_where_it_was_put():
    for value in (0.1, -3.0, 1e300):
        point = Point(value)
        assert (point.mean(), point.pmf(value), point.cdf(value), point.ppf(0.5)) == (
            (value, 1, 1, value)
        )


@pytest.mark.parametrize(
    ("rival", "is_told"),
    [
        (stats.vonmises(1), partial(pytest.raises, InputError)),
        (stats.norm(), partial(pytest.warns, UserWarning)),
    ],
)
def test_angles_on_another_turn_are_refused_where_all_candidates_are_circular(rival, is_told, rng):
    laws = [rival, stats.vonmises(4)]
    angles = laws[1].rvs(2000, rng)
    assert select(laws, angles, rng=rng).index == 1
    for other in (angles % (2 * np.pi), np.degrees(angles)):
        with is_told(match=r"outside \[-3.142, 3.142\]"):
            select(laws, other, rng=rng)


def test_samples_off_the_circle_that_a_rival_explains_are_kept(rng):
    with pytest.warns(UserWarning, match="wrapcauchy has all its mass"):
        assert select([stats.wrapcauchy(0.5), stats.norm()], rng.normal(size=500)).index == 1


def test_the_cdf_of_a_mixture_is_flat_between_points():
    def up_to_two(p):
        return sum(math.comb(10, k) * p**k * (1 - p) ** (10 - k) for k in range(3))

    law = Mixture([stats.Binomial(n=10, p=0.5), stats.Binomial(n=10, p=0.3)], [0.5, 0.5])
    expected = (up_to_two(0.5) + up_to_two(0.3)) / 2
    assert law.cdf([-0.5, 2, 2.5, np.inf]) == pytest.approx([0, expected, expected, 1])
    assert law.pmf(2.5) == 0


@pytest.mark.parametrize(
    "law",
    [stats.yulesimon(2), stats.hypergeom(20, 7, 12), stats.logser(0.6, loc=0.5), stats.dlaplace(1)],
)
def test_that_holds_for_the_older_families_too(law):
    points = np.arange(-100, 6, 0.5)
    expected = law.pmf(points)[points <= 3.75].sum()
    assert Mixture([law], [1]).cdf(3.75) == pytest.approx(expected)
