import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

from benchmarks.fitting.synthetic import CLEAN, contaminated, distance
from hyposel_ref import InputError, Mixture, fit, parse_law, select
from hyposel_ref.classes import read_data
from hyposel_ref.fitting.families import CONTINUOUS
from hyposel_ref.fitting.fit import fit_data

N = 3000


@pytest.mark.parametrize("name", CLEAN)
@pytest.mark.parametrize(("share", "limit"), [(0, 0.03), (0.05, 0.03)])
def test_it_stays_near_the_clean_distribution(name, share, limit, rng):
    found = fit(contaminated(CLEAN[name], share, rng), rng=rng)
    assert distance(CLEAN[name], found.distribution) < limit
    assert {leader.family for leader in found.ranking} >= set(CONTINUOUS)
    assert found.ranking[0].family == found.distribution.dist.name == CLEAN[name].dist.name
    assert (found.samples, found.selection_samples) == (5000, 2500)


@pytest.mark.parametrize("scale", [1e-9, 1e12])
def test_the_scale_does_not_matter(scale, rng):
    law = stats.lognorm(1, scale=scale)
    assert distance(law, fit(law.rvs(N, random_state=rng), rng=rng).distribution) < 0.05


@pytest.mark.parametrize(
    "law", [stats.poisson(3.2), stats.binom(4, 0.7, loc=1), stats.nbinom(2, 0.1), stats.zipf(2)]
)
def test_counts_and_ratings_get_discrete_families(law, rng):
    found, points = fit(law.rvs(N, random_state=rng), rng=rng), np.arange(500)
    assert found.distribution.dist.name == law.dist.name
    assert np.abs(found.distribution.pmf(points) - law.pmf(points)).sum() / 2 < 0.04
    assert found.distribution.rvs(size=5).shape == (5,)


def test_rounding_is_part_of_the_model(rng):
    found = fit(rng.normal(5, 1, N).round(1).astype(np.float32), rng=rng)
    assert found.distribution.step == 0.1
    assert found.distribution.pmf(5) == pytest.approx(0.0399, abs=0.004)


def test_a_spike_gets_a_point_mass(rng):
    found = fit(rng.gamma(2, 3, N) * (rng.random(N) > 0.3), rng=rng)
    assert found.distribution.pmf(0) == pytest.approx(0.3, abs=0.03)
    assert found.opt_lower_bound == 0


def test_irregular_repeats_are_named(rng):
    assert "no regular grid" in fit(rng.choice(rng.normal(size=60), N), rng=rng).notes[0]


def test_two_humps_show_in_the_lower_bound(rng):
    found = fit(rng.normal(rng.choice([0, 8], N)), families=["norm", "t"], rng=rng)
    assert min(found.opt_lower_bound, found.distance_lower_bound) > 0.1


def test_newcombs_outliers_do_not_move_the_fit(root):
    values = np.loadtxt(root / "examples/newcomb.csv", skiprows=1)
    found = fit(values, rng=0)
    assert fit(np.where(values < -9, values * 1e6, values), rng=0).name == found.name
    quartiles = found.distribution.ppf([0.25, 0.5, 0.75])
    assert quartiles == pytest.approx(np.quantile(values[values > 0], [0.25, 0.5, 0.75]), abs=1.5)


@pytest.mark.parametrize(
    ("kind", "means"), [("norm", [0, 8, 20]), ("norm", [0, 7, 14, 21, 28]), ("lognorm", [0, 7])]
)
def test_humps_get_a_component_each(kind, means, rng):
    values = rng.normal(rng.choice(means, N))
    found = fit(np.exp(values / 2) if kind == "lognorm" else values, rng=rng)
    medians = np.array([part.median() for part in found.distribution.components])
    assert found.ranking[0].family == f"{kind}-mixture"
    assert (2 * np.log(medians) if kind == "lognorm" else medians) == pytest.approx(means, abs=0.2)


@pytest.mark.parametrize("tail", [stats.expon(), stats.gamma(2), stats.lognorm(0.7)])
def test_a_long_left_tail_gets_a_scipy_law(tail, rng):
    law, points = (
        fit(9 - tail.rvs(N, random_state=rng), rng=rng).distribution,
        tail.ppf(np.arange(1, 50) / 50),
    )
    assert law.dist.name in ("weibull_max", "pearson3", "johnsonsu")
    assert law.sf(9 - points) == pytest.approx(tail.cdf(points), abs=0.02)


def test_too_many_zeros_stand_beside_a_count_family(rng):
    law = fit(rng.poisson(2, N) * (rng.random(N) > 0.2), rng=rng).distribution
    assert (law.components[1].dist.name, law.weights[0]) == (
        "poisson",
        pytest.approx(0.2, abs=0.03),
    )


def test_proportions_keep_their_ends(rng):
    assert fit(rng.beta(2, 4, N), rng=rng).distribution.support() == (0, 1)


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: rng.lognormal(1, 0.4, 1000),
        lambda rng: rng.normal(170, 9, 1000).round(),
        lambda rng: rng.poisson(3, 1000),
    ],
)
def test_neither_seed_nor_shift_nor_units_change_the_family(draw, rng):
    values = draw(rng)
    found = [
        fit(a + b * values, rng=seed)
        for seed, (a, b) in enumerate([(0, 1), (-273.15, 1.8), (1e4, 1e-3)])
    ]
    assert len({each.ranking[0].family for each in found}) == 1
    assert fit(values, rng=9).name == found[0].name


def test_a_few_values_are_all_used():
    values = [20.1, 20.9, 20.3, 16.6, 21.2, 20.4, 18.3, 20.6, 20.2, 20.0]
    assert fit(values, families="norm", rng=0).distribution.std() == pytest.approx(
        np.std(values), rel=0.15
    )


def test_an_off_grid_value_is_named_and_changes_nothing(rng):
    values = rng.poisson(4, 500)
    clean, found = (fit(x, families="poisson", rng=0) for x in (values, np.append(values, 1.3)))
    assert (found.name, found.notes[0][:27]) == (clean.name, "The value 1.3 lies off the ")


def test_class_labels_are_grouped_data(rng):
    found = fit(pd.cut(rng.normal(170, 12, N), range(100, 241, 10)), rng=rng)
    assert distance(stats.norm(170, 12), found.distribution) < 0.03


@pytest.mark.parametrize(
    "text", ["norm([0, 1])", "__import__('os')", "scaled(norm(), 2)", "rounded(poisson(2), 1)", 3]
)
def test_parse_law_takes_the_name_of_one_law(text):
    with pytest.raises(InputError):
        parse_law(text)


def test_a_scaled_count_has_its_masses_on_its_grid():
    law, points = parse_law("scaled(poisson(2), 0.3, -1)"), np.array([-1, -0.7, -0.4])
    assert law.pmf(points) == pytest.approx(np.array([1, 2, 2]) / np.e**2)
    assert (law.pmf(-0.8), law.cdf(-0.8), law.mean()) == pytest.approx((0, np.e**-2, -0.4))
    rival = parse_law("rounded(norm(0, 1), 0.3, -1)")
    found = select([rival, law], law.rvs(N, 0))
    assert (found.index, found.distance_lower_bound) == (1, 0)


def test_grids_that_are_nearly_the_same_are_refused():
    laws = [parse_law(f"rounded(norm(), 1, {offset})") for offset in (0.3, 0.3 + 1e-10)]
    with pytest.raises(InputError, match="nearly the same"):
        select(laws, [0.3])


def test_order_and_grouping_do_not_matter_for_one_seed(rng):
    values = rng.poisson(4, 500)
    distinct, counts = np.unique(values, return_counts=True)
    options = {"families": ["poisson", stats.binom], "rng": 3}
    assert fit(values, **options).name == fit(distinct, counts=counts, **options).name


def test_a_count_of_a_trillion_is_not_expanded():
    found = fit([0, 1], counts=[3 * 10**11, 7 * 10**11], families="binom", rng=0)
    assert found.distribution.pmf(1) == pytest.approx(0.7, abs=0.002)
    assert (found.epsilon - found.refit_distance < 1e-4, found.distance_upper_bound < 1e-4) == (
        True,
        True,
    )


def test_a_family_that_fails_is_reported(rng):
    found = fit(rng.normal(size=200), families=["poisson", "norm"], rng=rng)
    assert found.notes == [
        "poisson could not be fitted: the values are not whole numbers in steps of 1."
    ]


def test_constant_data_give_a_point():
    assert fit([2.5] * 9).distribution.rvs(size=2).tolist() == [2.5, 2.5]


@pytest.mark.parametrize(
    ("samples", "options", "message"),
    [
        ([1, 2, 3], {}, "at least 4"),
        (["a"] * 9, {}, "must be numbers"),
        ([1.5] * 8 + [np.inf], {}, "sample 8 is inf"),
        (range(9), {"families": ["gauss"]}, "no family 'gauss'"),
        (np.sqrt(range(50)), {"families": ["poisson"]}, "no family could be fitted"),
    ],
)
def test_bad_input_is_refused(samples, options, message):
    with pytest.raises(InputError, match=message):
        fit(samples, **options)


@pytest.mark.parametrize(
    "wrap",
    [
        pd.Series,
        pl.Series,
        lambda v: pd.Series(v, dtype="Int64"),
        lambda v: pl.DataFrame({"x": v}),
        pd.DataFrame,
    ],
)
def test_data_frames_give_the_lists_result(wrap, rng):
    values = rng.poisson(4, 200).tolist()
    with pytest.warns(UserWarning, match="skipped 1 missing"):
        found = fit(wrap([*values, None]), families="poisson", rng=0)
    assert found.name == fit(values, families="poisson", rng=0).name


def test_a_data_frames_index_names_its_candidates():
    table = pd.DataFrame([[0.5, 0.5], [0.9, 0.1]], index=["fair", "bent"])
    assert select(table, pd.Series([0] * 9 + [1])).name == "bent"


def test_a_lone_candidate_is_pointed_out():
    assert "the guarantee says nothing" in fit([7] * 99 + [8.5], rng=1).notes[-1]


def test_rounding_to_significant_digits_is_named(rng):
    values = [float(f"{x:.3g}") for x in rng.lognormal(size=N)]
    assert "rounded more coarsely" in fit(values, families="lognorm", rng=rng).notes[0]


def test_differences_of_rounded_values_are_rounded(rng):
    values = rng.normal(50, 1, N).round(1) - rng.normal(50, 1, N).round(1)
    assert fit(values, families="norm", rng=rng).distribution.step == 0.1


@pytest.mark.parametrize("labels", [["0-9", "10-19", "20-29", "30-39"], ["0", "1", "2", "3+"]])
def test_classes_of_whole_numbers_are_fitted(labels):
    assert fit(labels, counts=[500, 3000, 900, 50], rng=0).distance_upper_bound < 0.1


def test_point_masses_lie_on_the_recorded_values():
    values = [-268.07, -265.53, -262.99, -260.45]
    law = fit(values, counts=[900, 220, 977, 71], rng=0).distribution
    assert law.pmf(values) == pytest.approx(np.array([900, 220, 977, 71]) / 2168, abs=0.02)


def test_a_family_that_gives_way_to_points_is_named():
    found = fit([0, 3.123456789], counts=[50, 40], families="gamma", rng=0)
    assert found.notes[0].startswith("gamma could not be fitted")


def test_proposed_mixtures_have_the_weights_that_their_names_are_read_as(rng):
    humps = np.where(rng.random(2000) < 0.3, 0, rng.normal(6 * rng.integers(1, 3, 2000)))
    members = fit_data(read_data(humps), None, 0.05, rng).parts.members
    mixtures = [law for law in members if isinstance(law, Mixture)]
    assert mixtures
    assert all(list(law.weights) == list(parse_law(repr(law)).weights) for law in mixtures)
