"""Two different numbers in a file are never merged in silence."""

import io
import json
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet

from hyposel_ref import InputError
from hyposel_ref.cli.main import main


def as_parquet(column):
    parquet.write_table(pa.table({"x": column}), buffer := io.BytesIO())
    return buffer.getvalue()


def as_npy(values):
    np.save(buffer := io.BytesIO(), values)
    return buffer.getvalue()


def as_text(values):
    return "x\n" + "\n".join(map(str, values))


def table_of(first, second):
    return f"x,a\n{first},0.5\n{second},0.5\n"


WRITERS = pytest.mark.parametrize("write", [as_text, json.dumps, as_parquet, as_npy])


@WRITERS
@pytest.mark.parametrize("gap", [1, 1000, 10**12])
@pytest.mark.parametrize("start", [10**12, 10**17])
def test_whole_outcomes_are_matched_to_the_last_digit(files, write, start, gap):
    content = write([start, start + gap, start + gap, start - 1, start + gap + 1])
    assert files.outcomes(content, table_of(start, start + gap)) == [1, 2, 2]
    assert str(start - 1) in files.notes[-1]


@pytest.mark.parametrize("first", [10**30, Decimal("0.1"), Decimal("0.10000000000000000001")])
def test_outcomes_that_share_a_double_stay_apart(files, first):
    second = first + (1 if first > 1 else Decimal("1e-20"))
    content = as_text([second, "NA", first, second, 7])
    assert files.outcomes(content, table_of(first, second)) == [1, 2, 1]
    assert files.outcomes(f"[{second}]", table_of(first, second)) == [0, 1, 0]


def test_an_id_that_was_saved_as_a_double_finds_its_outcome(files):
    content = pd.DataFrame({"x": [12345678901234567891.0]}).to_csv(index=False)
    assert files.outcomes(content, table_of(5, 12345678901234567891)) == [0, 1, 0]


@WRITERS
def test_large_whole_numbers_keep_their_digits(files, write):
    values = [17 * 10**17 + k for k in range(4)]
    assert files.values(write(values)) == values


@pytest.mark.parametrize("mark", ".,")
def test_decimals_that_would_merge_are_refused(files, mark):
    content = as_text(["0.1", "0.10000000000000000001"] * 600).replace(".", mark)
    with pytest.raises(InputError, match="are one number in floating point"):
        files.values(content)


@pytest.mark.parametrize("form", ["{:.20f}", "{:.18e}", "{!r}"])
def test_long_prints_of_doubles_are_those_doubles(files, rng, form):
    values = sorted(rng.uniform(1, 2, 300).tolist() * 2)
    assert files.values(as_text(map(form.format, values))) == values


def test_long_decimals_that_stay_apart_are_read(files):
    assert (
        files.values(as_text(["0." + "3" * 20, "0." + "6" * 20] * 2)) == [1 / 3] * 2 + [2 / 3] * 2
    )


@pytest.mark.parametrize("kind", [np.float16, np.float32])
@pytest.mark.parametrize("write", [as_parquet, as_npy])
def test_a_narrow_float_is_its_shortest_decimal(files, write, kind):
    assert files.outcomes(write(np.array([0.1, 0.3, 0.1], kind)), table_of(0.1, 0.3)) == [2, 1, 0]


def test_outcomes_that_share_a_double_can_be_drawn(write, tmp_path):
    arguments = ["select", "--candidates", write("table", table_of(10**17, 10**17 + 1))]
    arguments += ["--samples", write("data", as_text([10**17, 10**17 + 1]))]
    assert main([*arguments, "--plot", str(tmp_path / "p.svg")]) == 0
    assert str(10**17 + 1) in (tmp_path / "p.svg").read_text()
