"""Each limit on the line that spec/model.md states, from both sides."""

import numpy as np
import pytest
from scipy import stats

from hyposel_ref import InputError, select
from hyposel_ref.candidates.real_line.named import Rounded

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def with_quick_quantiles(law):
    """Quantiles only choose the cells, and SciPy's search for those of a circle takes a second."""
    law.ppf = stats.uniform(law.kwds.get("loc", 0) - np.pi, 2 * np.pi).ppf
    return law


def far_out(share):
    return Rounded(stats.norm(share * 2**51, 1e12), 1)


NORMAL, ANGLES = stats.norm(), with_quick_quantiles(stats.vonmises(1))
URN = 2 * 10**6 + 2, 10**6 + 1, 10**6 + 1, 2


@pytest.mark.parametrize(
    ("message", "refused", "taken"),
    [
        ("binary fraction", stats.poisson(3, loc=0.1), stats.poisson(3, loc=2**-10)),
        ("wraps", stats.vonmises(1, loc=1e-4), ANGLES),
        ("wraps", stats.wrapcauchy(0.5, loc=0.5), stats.wrapcauchy(0.5)),
        ("steps from 0", far_out(1.0001), far_out(0.9999)),
        ("steps from 0", far_out(-1.0001), far_out(-0.9999)),
        ("does not hold its mass", stats.betabinom(266_000, 1, 1), stats.betabinom(263_500, 1, 1)),
        ("is above", stats.poisson(1.01e12), stats.poisson(0.99e12)),
        ("is above", stats.skellam(6e6, 4.1e6), None),
        ("is above", stats.hypergeom(10**9 + 1, 3, 3), None),
        ("is above", stats.zipfian(1.005, 10**8 + 1), None),
        ("is above", stats.nchypergeom_fisher(*URN), None),
        ("is above", stats.nchypergeom_wallenius(*URN), None),
    ],
)
def test_a_law_is_refused_just_past_its_limit(message, refused, taken):
    with pytest.raises(InputError, match=message):
        select([refused], [1], rng=0)
    if taken:
        select([taken], [1], rng=0)


def test_lattices_must_have_one_step():
    with pytest.raises(InputError, match="same step"):
        select([Rounded(NORMAL, 0.5), stats.poisson(3)], [1])


def test_improper_is_refused_on_the_line():
    with pytest.raises(InputError, match="finite domain"):
        select([NORMAL, stats.norm(1)], [0], method="improper")


@pytest.mark.parametrize(
    ("circle", "inside", "outside"),
    [
        (ANGLES, 3.14, -3.15),
        (ANGLES, 3.14, 3.15),
        (stats.wrapcauchy(0.5), 6.28, -0.01),
        (stats.wrapcauchy(0.5), 6.28, 6.29),
    ],
)
def test_a_quarter_of_the_angles_off_the_circle_is_the_most_allowed(circle, inside, outside):
    def run(rival, off):
        select([circle, rival], [inside, outside], counts=[200 - off, off], rng=0)

    with pytest.raises(InputError, match="outside"):
        run(circle, 51)
    for rival, off in [(circle, 50), (stats.uniform(), 51)]:
        with pytest.warns(UserWarning, match="outside"):
            run(rival, off)
    run(stats.uniform(), 2)


def test_a_law_that_draws_where_its_cdf_has_no_mass_is_refused():
    shifted, centred = (with_quick_quantiles(stats.vonmises_line(0.5, loc=x)) for x in (1.5, 0))
    with pytest.raises(InputError, match="no mass"):
        select([shifted, NORMAL], [0], rng=0)
    select([centred, NORMAL], [0], rng=0)


# The rounding mass of the first law is over 5%, and that of the second is under it.
PILED, SHARPER = stats.gamma(0.082, loc=100), stats.gamma(0.11, loc=100)
WIDE = [stats.norm(3e6, 5e4), stats.poisson(3)]


@pytest.mark.parametrize(
    ("message", "warned", "quiet"),
    [
        ("may disagree", ([stats.gennorm(200), NORMAL], [0]), ([stats.gennorm(50), NORMAL], [0])),
        ("too coarse", ([NORMAL, PILED], [100]), ([NORMAL, SHARPER], [100])),
        (
            "too coarse",
            ([NORMAL, PILED], [100] * 6 + [0, 101] * 47),
            ([NORMAL, PILED], [100] * 4 + [0, 101] * 48),
        ),
        ("too coarse", (WIDE, np.float32([3e6 + 0.25])), (WIDE, np.float32([0.25]))),
    ],
)
def test_a_warning_starts_at_its_limit(message, warned, quiet):
    with pytest.warns(UserWarning, match=message):
        select(*warned, rng=0)
    select(*quiet, rng=0)
