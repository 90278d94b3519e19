"""Mixtures and SciPy's laws, as candidates without a CDF and as outputs, against closed forms."""

import math
from itertools import product
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref.api import prepare, select
from hyposel_ref.candidates.mixed import Mixture
from hyposel_ref.samples import Sample
from verify.engine.claim import claim, control
from verify.evidence.binomial import TEST_LEVEL
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.templates.exact_draws import proportional_law
from verify.templates.expected_report import hoeffding, is_refused, require_close


def _evenly(components: list[Any], weights: Any) -> Mixture:
    return Mixture(components, np.ones(len(components)) / len(components))


@claim(
    "way.mixtures",
    "tested",
    "A mixture, as a candidate or as the output, has the weighted density, CDF, mean and draws of "
    "its components, also where it is nested or its density underflows.",
    control("the weights are ignored", mix=_evenly),
)
def _mixtures(record: Record, mix: Any = Mixture) -> None:
    rng, outcomes = record.rng(), np.arange(3)
    rows = np.array([[4, 4, 0], [1, 0, 7], [2, 5, 1], [8, 0, 0]]) / 8
    wanted = np.array([0.1, 0.3, 0.6, 0]) @ rows

    def has_the_weighted_masses(offers: tuple[str, ...]) -> bool:
        components = [proportional_law(row, offers[i % 2]) for i, row in enumerate(rows)]
        law = mix([mix(components[:2], [0.25, 0.75]), *components[2:]], [0.4, 0.6, 0])
        candidates: Any = prepare([law, *components[:2]])
        require_close("the density", getattr(law, offers[0])(outcomes), wanted)
        require_close("its logarithm", np.exp(candidates.log_density(0, outcomes)), wanted)
        for place in (0, 1):
            logs = candidates.log_density(1 + place, outcomes)
            require_close("a component's density", np.exp(logs), rows[place])
        # Any part of the draws must follow the law.
        shares = np.bincount(law.rvs(40_000, rng)[:20_000]) / 20_000
        require_close("its draws", shares, wanted, hoeffding(6, 20_000, TEST_LEVEL))
        return [np.shape(law.rvs(size, rng)) for size in (None, 1, (2, 3))] == [(), (1,), (2, 3)]

    for_each(
        record,
        "Laws on three outcomes",
        [("pmf", "logpmf"), ("pdf", "logpdf")],
        has_the_weighted_masses,
    )

    def on_the_line(case: tuple[Any, float]) -> bool:
        coin, start = case
        law = mix([coin, stats.uniform(0, 4)], [0.75, 0.25])
        points = start + np.array([0, 0.75, 1, 1.25])
        below = 0.75 * np.array([9, 9, 15, 15]) / 16 + points / 16
        require_close("the CDF", law.cdf(points), below)
        require_close("the pmf", law.pmf(points), 0.75 * np.array([9, 0, 6, 0]) / 16)
        require_close("the pdf", law.pdf(points), np.full(4, 1 / 16))
        return math.isclose(law.mean(), 0.75 * (start + 0.5) + 0.5)

    coins = [(stats.Binomial(n=2, p=0.25), 0), (stats.binom(2, 0.25, loc=1.5), 1.5)]
    for_each(record, "Two tosses and a uniform law", coins, on_the_line)
    wrong = [[0.5, 0.49], [1.5, -0.5], [1.0]]
    coin = coins[1][0]
    for_each(
        record, "Invalid weights", wrong, lambda weights: is_refused(mix, [coin, coin], weights)
    )

    tail = mix([stats.yulesimon(2, loc=2.0**-10)], [1])
    holds(record, "A CDF is flat between two points", math.isclose(tail.cdf(1.5), 2 / 3))

    inner = stats.Mixture([stats.Normal(mu=0), stats.Normal(mu=3)], weights=[0.25, 0.75])
    nested = mix([inner, stats.Normal(mu=9), coin], [0.5, 0.5 + 9e-7, 0])
    require_close("the weights", nested.weights * (1 + 9e-7), [0.125, 0.375, 0.5 + 9e-7])
    is_seeded = np.array_equal(nested.rvs(9, 1), nested.rvs(9, 1))
    holds(record, "SciPy's mixtures are taken apart, and follow the seed", is_seeded)
    plane = mix([stats.multivariate_normal([x, 0]) for x in (0, 3)], [0.5, 0.5])
    for_each(record, "Points of the plane", [1, 5], lambda k: plane.rvs(k, rng).shape == (k, 2))

    deep = [proportional_law([0.5, 0.5], "logpdf", [-5000 - k, -7000]) for k in range(2)]
    candidates: Any = prepare([mix(deep, [0.25, 0.75])])
    gap = candidates.log_density(0, outcomes[:1])[0] + 5000 - math.log(0.25 + 0.75 / math.e)
    holds(record, "A density of e⁻⁵⁰⁰⁰ keeps its logarithm", abs(gap) < 1e-9)


def _drawing_as_the_first(members: list[Any]) -> Any:
    return prepare([SimpleNamespace(rvs=members[0].rvs, logpdf=law.logpdf) for law in members])


@claim(
    "way.scipy-densities",
    "tested",
    "For SciPy's multivariate laws, both semi-distances of an asymmetric pair are within μ of their "
    "closed forms, and select finds the source of the samples.",
    control("both candidates have the draws of the first", prepared=_drawing_as_the_first),
)
def _scipy_densities(record: Record, prepared: Any = prepare) -> None:
    rng = record.rng()
    # Each pair has a Scheffé set of known masses, and a point inside it and one outside it.
    radius, cut = 8 * math.log(4) / 3, 3**-0.5
    pairs = {
        "normal": (
            [stats.multivariate_normal([0, 0], variance) for variance in (1, 4)],
            [math.exp(-radius / 2), math.exp(-radius / 8)],
            np.array([[3.0, 0], [0, 1]]),
        ),
        "Dirichlet": (
            [stats.dirichlet([first, 1]) for first in (1, 3)],
            [1 - cut, 1 - cut**3],
            np.array([[0.9, 0.1], [0.3, 0.7]], np.float32),
        ),
    }

    def is_within_mu(case: tuple[str, int]) -> bool:
        (members, masses, points), order = pairs[case[0]], case[1]
        sample = Sample(points, np.array([100, 900]))
        problem = prepared(members[::order]).observe(sample, rng)
        mu = problem.approximation(1, TEST_LEVEL / 4).mass_error
        into_second, into_first = problem.oracle.pairs(0, 1)
        wanted = np.abs(np.array(masses) - 0.1)[::order]
        require_close("ŵ", [into_first[0], into_second[0]], wanted, mu)
        return bool(abs(wanted[0] - wanted[1]) > 2 * mu)

    for_each(record, "In both orders", product(pairs, [1, -1]), is_within_mu)

    def finds_the_source(source: int) -> bool:
        members = pairs["normal"][0]
        found = select(prepared(members), members[source].rvs(4000, rng), rng=rng)
        masses = pairs["normal"][1]
        is_discriminating = (found.epsilon or 1) < masses[1] - masses[0]
        return is_discriminating and (found.index, found.opt_lower_bound) == (source, 0)

    for_each(record, "On a candidate's own samples", [0, 1], finds_the_source)

    def tells_apart(case: tuple[list[Any], str]) -> bool:
        members, name = case
        samples = members[1].rvs(300, rng).astype(np.float32)
        return select(np.array(members, object), samples, method=name, rng=rng).index == 1

    simplex = [stats.dirichlet(shape) for shape in ([50, 2, 2], [2, 2, 50])]
    plane = [stats.multivariate_normal([x, 0]) for x in (0, 9, -9)]
    cases = [(simplex, "best-first"), (plane, "min-distance"), (plane, "weighted-medians")]
    for_each(record, "Laws far apart, on samples of single precision", cases, tells_apart)
