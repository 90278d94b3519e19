"""An outcome keeps its identity, whatever its type and its container."""

import array
import datetime
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import stats

from hyposel_ref import InputError, fit, prepare, select
from hyposel_ref.identity import key_of, number_in, values_in
from hyposel_ref.samples import as_written, read_sample

pytestmark = [
    pytest.mark.filterwarnings("error"),
    pytest.mark.filterwarnings("ignore:skipped|the sample .* is a float"),
]

TENTHS = [0.1] * 6 + [0.5] * 3 + [0.7]
NARROW = {
    "NumPy": lambda x: x,
    "a list": list,
    "a list with None": lambda x: [*x, None],
    "a list with NaN": lambda x: [*x, np.nan],
    "a list with doubles": lambda x: [0.5 if v == 0.5 else v for v in x],
    "objects": lambda x: np.array(list(x), object),
    "masked": lambda x: np.ma.array(np.append(x, x[0]), mask=[0] * len(x) + [1]),
    "masked objects": lambda x: np.ma.array([*x, 9], object, mask=[0] * len(x) + [1]),
    "one column": lambda x: x[:, None],
    "pandas": pd.Series,
    "a frame": pd.DataFrame,
    "Arrow": pa.array,
    "Arrow with nulls": lambda x: pa.concat_arrays([pa.array(x), pa.nulls(1, pa.array(x).type)]),
    "Arrow in chunks": lambda x: pa.chunked_array([x[:4], x[4:]]),
    "Arrow's scalars": lambda x: list(pa.array(x)),
    "Arrow's table": lambda x: pa.table({"x": x}),
    "pandas on Arrow": lambda x: pd.Series(pd.arrays.ArrowExtensionArray(pa.array(x))),
}
SINGLE = {
    "an index": pd.Index,
    "nullable": lambda x: pd.Series([*x, None], dtype="Float32"),
    "sparse": lambda x: pd.Series(pd.arrays.SparseArray(x)),
    "categorical": pd.Categorical,
    "a categorical Series": lambda x: pd.Series([*x, None], dtype="f4").astype("category"),
    "a categorical index": pd.CategoricalIndex,
    "Arrow's dictionary": lambda x: pa.array(x).dictionary_encode(),
    "Polars": lambda x: pl.Series([*x, None], dtype=pl.Float32),
    "a frame of Polars": pl.DataFrame,
    "Python's array": lambda x: array.array("f", x),
}
EXACT = {
    "Decimals": [Decimal(f"{v:.3f}") for v in TENTHS],
    "Fractions": [Fraction(str(v)) for v in TENTHS],
    "Arrow's decimals": pa.array([Decimal(str(v)) for v in TENTHS]),
    "Polars' decimals": pl.Series([Decimal(str(v)) for v in TENTHS]),
    "long doubles": np.array(list(map(str, TENTHS)), np.longdouble),
}
SPELLED = (
    {f"float32, {name}": form(np.float32(TENTHS)) for name, form in (NARROW | SINGLE).items()}
    | {f"float16, {name}": form(np.float16(TENTHS)) for name, form in NARROW.items()}
    | EXACT
)


def misfit(table, samples):
    return select([table, {"other": 1}], samples).certificate.max_semi_distance


def tallied(samples):
    sample = read_sample(samples)
    return dict(zip(sample.values.tolist(), sample.counts.tolist(), strict=True))


@pytest.mark.parametrize("name", SPELLED)
def test_a_tenth_is_a_tenth_in_any_type_and_container(name):
    assert misfit({0.1: 0.6, 0.5: 0.3, 0.7: 0.1}, SPELLED[name]) == pytest.approx(0)
    sample = as_written(read_sample(SPELLED[name]))
    assert (sample.values.tolist(), sample.counts.tolist()) == ([0.1, 0.5, 0.7], [6, 3, 1])


@pytest.mark.parametrize("kind", [Decimal, Fraction, np.float32, np.float16])
def test_outcomes_may_be_of_those_types_too(kind):
    found = select([{kind("0.7"): 0.1, kind("0.1"): 0.6, 0.5: 0.3}], TENTHS)
    assert found.distribution.tolist() == [0.6, 0.3, 0.1]


@pytest.mark.parametrize("kind", [Fraction, np.float32])
def test_a_third_is_the_double_that_it_rounds_to(kind):
    assert misfit({1 / 3: 0.5, 1 / 2: 0.5}, [kind(1) / 3, kind(1) / 2]) == pytest.approx(0)


@pytest.mark.parametrize(
    "form", [pd.DataFrame, pl.DataFrame, pa.table, lambda x: pd.DataFrame(x).to_records(False)]
)
def test_narrow_floats_keep_their_meaning_inside_rows(form):
    columns = {"x": np.float32([0.1, 0.7]), "k": np.array([2**62 + 1, 2])}
    decimals = {(0.1, 2**62 + 1): 0.5, (0.7, 2): 0.5}
    counted = pd.DataFrame(columns).value_counts(normalize=True)
    for table in decimals, counted, counted.to_dict():
        assert misfit(table, form(columns)) == pytest.approx(0)


B = 10**17
WHOLE = {
    "a list": list,
    "NumPy": np.array,
    "unsigned": lambda x: np.array(x, np.uint64),
    "objects": lambda x: np.array(x, object),
    "with None": lambda x: [*x, None],
    "with NaN": lambda x: [*x, np.nan],
    "with a float": lambda x: [float(x[0]), *x[1:]],
    "masked": lambda x: np.ma.array([*x, 0], mask=[0] * len(x) + [1]),
    "Decimals": lambda x: list(map(Decimal, x)),
    "nullable": lambda x: pd.Series([*x, None], dtype="Int64"),
    "a nullable frame": lambda x: pd.DataFrame({"x": pd.array([*x, None], dtype="UInt64")}),
    "categorical": lambda x: pd.Series([*x, None], dtype="Int64").astype("category"),
    "categorical with a gap": lambda x: pd.Categorical.from_codes([0, 1, 1, 2, -1], np.unique(x)),
    "pandas on Arrow": lambda x: pd.Series([*x, None], dtype="int64[pyarrow]"),
    "Arrow": lambda x: pa.array([*x, None]),
    "Polars": lambda x: pl.Series([*x, None]),
    "a frame of Polars": lambda x: pl.DataFrame({"x": [*x, None]}),
}


@pytest.mark.parametrize("name", WHOLE)
def test_integers_that_are_one_double_stay_apart(name):
    samples = WHOLE[name]([B, B + 1, B + 1, B + 2])
    assert tallied(samples) == {B: 1, B + 1: 2, B + 2: 1}
    tables = [{B: 1}, {B: 0.25, B + 1: 0.5, B + 2: 0.25}]
    assert select(tables, samples).index == 1
    with pytest.raises(InputError, match=f"samples {B} and {B + 1} are one number.*offset"):
        select([stats.norm(1e17, 1e6)], samples)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (2**53 + 1, 2.0**53),
        (Decimal(10**30 + 1), 1e30),
        (Decimal("0.10000000000000000001"), 0.1),
        (Fraction(1, 3) + Fraction(1, 10**30), Fraction(1, 3)),
        (Decimal("1e-999999999"), 0),
        (Decimal("1e999999999"), np.inf),
        (np.datetime64(B + 1, "ns"), np.datetime64(B, "ns")),
        (pd.Timestamp(B + 1, tz="UTC"), pd.Timestamp(B + 1)),
        (np.timedelta64(5, "ns"), 5),
    ],
)
def test_different_values_are_different_outcomes(first, second):
    found = select([{first: 1}, {second: 1}], [second])
    assert (found.index, len(found.outcomes)) == (1, 2)


@pytest.mark.parametrize("kind", ["datetime64[ns]", "timedelta64[ns]"])
@pytest.mark.parametrize("form", [list, pd.Series, pd.Index, pl.Series, pa.array, pd.Categorical])
def test_times_keep_their_nanoseconds(form, kind):
    times = np.array([-1001, -1, 0, 1, 1000, B + 1], kind)
    keys = list(map(key_of, values_in(form(times))))
    assert keys == list(map(key_of, times))
    assert len(set(keys)) == len(times)


def test_a_date_is_its_midnight():
    spellings = datetime.date(2020, 1, 2), np.datetime64("2020-01-02"), pd.Timestamp("2020-01-02")
    assert set(map(key_of, spellings)) == {datetime.datetime(2020, 1, 2)}


@pytest.mark.parametrize(
    ("sample", "outcomes"), [(1e17, [B, B + 1]), (np.float32(0.1), [0.1, 0.1 + 1e-12])]
)
def test_a_float_that_fits_two_outcomes_is_pointed_out(sample, outcomes):
    with pytest.warns(UserWarning, match="cannot tell the outcomes"):
        select([dict.fromkeys(outcomes, 0.5)], [sample])


@pytest.mark.parametrize(
    "samples",
    [
        [10**30, 10**30 + 1] * 9,
        [B, B + 1] * 9 + [0.5],
        [Decimal(1), Decimal("1.00000000000000000001")] * 9,
        [(B, 0.5), (B + 1, 0.5)] * 9,
    ],
)
def test_numbers_that_only_doubles_could_hold_are_not_merged(samples):
    with pytest.raises(InputError, match="are one number in floating point"):
        read_sample(samples)


def test_fit_refuses_integers_that_doubles_would_merge(rng):
    counts = rng.poisson(6, 5000)
    with pytest.raises(InputError, match="subtract an offset"):
        fit(17 * B + counts, rng=0)


def test_moved_integers_are_refused_only_against_points():
    samples = [B + 1, B + 10**9 + 1] * 50
    points = stats.rv_discrete(values=([B, B + 10**9], [0.5, 0.5]))
    for refused in lambda: select([points()], samples), lambda: fit(samples):
        with pytest.raises(InputError, match=f"sample {B + 1} would become {B} "):
            refused()
    assert select([stats.norm(1e17, 1e12), stats.norm(2e17, 1e12)], samples).index == 0


def test_timestamps_that_are_spread_widely_are_taken(rng):
    times = 17 * B + rng.normal(0, 1e12, 2000).astype(np.int64)
    laws = [stats.norm(1.7e18, scale) for scale in (3e12, 1e12)]
    found = select(laws, times)
    assert (found.index, found.distance_lower_bound) == (1, 0)
    times[:2] = 17 * B + 1, 17 * B + 2
    with pytest.warns(UserWarning, match="count as equal"):
        assert select(laws, times).index == 1
    with pytest.warns(UserWarning, match="count as equal"):
        assert fit(times, families=["norm"], rng=0).distance_lower_bound == 0


def test_milliseconds_that_are_counted_in_nanoseconds_are_fitted(rng):
    times = 17 * B + rng.normal(0, 30, 2000).round().astype(np.int64) * 10**6
    assert fit(times, families=["norm"], rng=0).distribution.step == 10**6


def test_a_heavy_tail_of_integers_is_taken(rng):
    draws = rng.zipf(1.1, 3000)
    draws[draws > 2**53] += 1
    assert (draws > 2**53).mean() > 0.01
    assert select([stats.geom(0.5), stats.geom(1e-3)], draws).samples == 3000


@pytest.mark.parametrize(
    ("samples", "message"),
    [
        ([10**400, 1], "too large for floating point"),
        ([B + 1, 0.5, np.inf], "sample 2 is inf"),
        ([Decimal("Infinity")], "sample 0 is inf"),
        ([Decimal("sNaN"), None], "no samples"),
    ],
)
def test_numbers_out_of_range_are_named(samples, message):
    with pytest.raises(InputError, match=message):
        read_sample(samples)


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("0.1", 0.1),
        ("0.10000000000000001", 0.1),
        ("1.000000000000000056e-01", 0.1),
        ("0.10000000000000000001", Fraction(10**19 + 1, 10**20)),
        ("1700000000000000300", 1700000000000000300),
        ("-9007199254740993.0", -(2**53) - 1),
        ("1.7000000000000003e18", 1700000000000000256),
        ("1.00000000000000001e17", B + 1),
    ],
)
def test_a_text_is_a_double_only_if_it_prints_one(text, outcome):
    assert number_in(text) == outcome


def test_prepared_outcomes_survive_pickling():
    table = prepare([{np.float32(0.1): 0.5, np.datetime64(1, "ns"): 0.5}, {Decimal("0.7"): 1}])
    again = pickle.loads(pickle.dumps(table))
    samples = [float(np.float32(0.1)), pd.Timestamp(1), 0.7]
    assert [select(again, [sample]).index for sample in samples] == [0, 0, 1]
