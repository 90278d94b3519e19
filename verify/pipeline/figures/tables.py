"""Tables of masses, with outcomes and samples in every container and number type."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from itertools import product
from typing import Any

import numpy as np
from scipy import sparse

from hyposel_ref import InputError, select
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Rng
from verify.engine.claim import claim, control
from verify.evidence.record import Record, Rejected
from verify.pipeline.figures.truth import DELTA, Judge, distance, files, printed, tally_text

TENTHS = [0.1, 0.25, 0.5, 0.7, 1.3, 2.0]
# Neighbours among these are one double.
LARGE = [10**17 + k for k in (0, 1, 1000, 1001, 2000, 2001)]
# No candidate has the fourth outcome.
UNKNOWN = 3
Container = Callable[[list[Any]], Any]


def _instance(stray: float, rng: Rng, size: int = 10**7) -> tuple[Array, Array, Array]:
    """Return candidates in 64ths, a truth with this share away from one of them, and counts."""
    peaks = 44 * np.eye(5)[rng.permutation(5)[:4]]
    table = np.insert(peaks + rng.multinomial(20, [0.2] * 5, 4), UNKNOWN, 0, axis=1) / 64
    truth = (1 - stray) * table[rng.integers(4)] + stray * np.array([1, 0, 0, 2, 0, 1]) / 4
    return table, truth, rng.multinomial(size, truth)


def _containers() -> Iterator[tuple[str, list[Any], Container]]:
    """Yield outcomes, and a way to hold them. Those of libraries that are absent are left out."""
    yield "Decimals", TENTHS, lambda x: [Decimal(str(v)) for v in x]
    yield "Fractions", TENTHS, lambda x: [Fraction(str(v)) for v in x]
    for kind in "float64", "float32", "float16", "object":
        yield kind, TENTHS, lambda x, kind=kind: np.array(x, kind)  # type: ignore[misc]
    yield "large integers", LARGE, list
    yield "large integers in an array", LARGE, np.array
    yield "large integers, masked", LARGE, np.ma.masked_array
    with suppress(ImportError):
        pandas = import_module("pandas")
        yield "a nullable column", LARGE, lambda x: pandas.Series(x, dtype="Int64")
        yield "a narrow column", TENTHS, lambda x: pandas.Series(x, dtype="Float32")
        yield "categories", TENTHS, lambda x: pandas.Series(x, dtype="f4").astype("category")
        arrow = import_module("pyarrow")
        yield "Arrow", TENTHS, lambda x: arrow.array(x, arrow.float32())
        yield "Arrow in pandas", TENTHS, lambda x: pandas.Series(x, dtype="float[pyarrow]")
    with suppress(ImportError):
        polars = import_module("polars")
        yield "Polars", TENTHS, lambda x: polars.Series(x, dtype=polars.Float32)


def _labelled(judge: Judge, stray: float, rng: Rng) -> None:
    for name, outcomes, hold in _containers():
        table, truth, counts = _instance(stray, rng)
        # Each candidate lists the outcomes that it has, in an order of its own.
        given = [{outcomes[k]: row[k] for k in rng.permutation(6) if row[k]} for row in table]
        order = rng.permutation(6)
        samples = hold([outcomes[k] for k in order])
        try:
            found = select(given, samples, counts=counts[order], delta=DELTA)
        except InputError as error:
            raise Rejected(f"{name}: {error}") from error
        masses = dict(zip(found.outcomes or (), found.distribution, strict=True))
        judge.check(name, found, truth, np.array([masses.get(x, 0) for x in outcomes]), list(table))


def _frames(table: Array, outcomes: list[Any]) -> Iterator[tuple[str, Any]]:
    """Yield the ways to hold a whole table with its labels."""
    names = [f"law {k}" for k in range(len(table))]
    rows = [dict(zip(outcomes, row, strict=True)) for row in table]
    yield "named dicts", dict(zip(names, rows, strict=True))
    columns = {"x": outcomes} | dict(zip(names, table, strict=True))
    with suppress(ImportError):
        pandas = import_module("pandas")
        frame = pandas.DataFrame(rows, names)
        for name, given in ("a DataFrame", frame), ("a DataFrame with gaps", frame[frame > 0]):
            yield f"the rows of {name}", given
            yield f"the columns of {name}", given.T
        yield "a DataFrame with a column of labels", pandas.DataFrame(columns)
        yield "Series", [pandas.Series(row).sort_values() for row in rows]
    with suppress(ImportError):
        yield "a Polars frame", import_module("polars").DataFrame(columns)


def _in_frames(judge: Judge, stray: float, rng: Rng) -> None:
    """The columns of the square table sum to 1 too, so only the labels say which way it lies."""
    square = np.average([rng.permutation(np.eye(6)) for _ in range(4)], 0, [44, 11, 6, 3])
    labels: list[list[Any]] = [list("fedcba"), LARGE]
    for table, outcomes in product([square, square[:4]], labels):
        truth = (1 - stray) * rng.permutation(table)[0] + stray / 6
        for name, given in _frames(table, outcomes):
            found = select(given, outcomes, counts=rng.multinomial(10**7, truth), delta=DELTA)
            judge.check(f"{outcomes} in {name}", found, truth, table[found.index], list(table))


def _in_files(judge: Judge, stray: float, rng: Rng) -> None:
    for outcomes in TENTHS, LARGE, [f"size {k}" for k in range(6)]:
        table, truth, counts = _instance(stray, rng)
        rows = [[outcomes[k], *table[:, k]] for k in rng.permutation(6) if k != UNKNOWN]
        text = "x,a,b,c,d\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
        with files() as write:
            inputs = "--candidates", write("c.csv", text), "--counts", "count"
            case, samples = f"a file of {outcomes}", write("s.csv", tally_text(outcomes, counts))
            found = printed(case, "select", *inputs, "--samples", samples)
        judge.check(case, found, truth, table[found.index], list(table))


def _by_position(judge: Judge, stray: float, rng: Rng) -> None:
    forms: dict[str, Callable[[Array], Any]] = {
        "doubles": np.asarray,
        "singles": np.float32,
        "Fractions": lambda table: [list(map(Fraction, row)) for row in table],
        "sparse rows": sparse.csr_array,
    }
    runs = [(form, method) for form in forms for method in ("best-first", "mixture")]
    for form, method in runs + [("doubles", method) for method in METHODS]:
        # The methods that take a round for each sample get fewer.
        size = 10**7 if METHODS[method].sets(2) and method != "cutting-with-margin" else 1500
        table, truth, counts = _instance(stray, rng, size)
        opt = min(distance(truth, row) for row in table)
        delta = 1e-3 if method == "ladder" else DELTA  # It makes n/δ queries.
        options: Any = {"method": method, "delta": delta, "opt_bound": opt, "rng": rng}
        found = select(forms[form](table), range(6), counts=counts, **options)
        output = np.asarray(found.distribution, float)
        judge.check(f"{method} on {form}", found, truth, output, list(table))


@claim(
    "figures.tables",
    "tested",
    "On tables, every figure that select returns or prints is true of the law that was drawn from, "
    "whatever the method, and whatever container and number type hold the outcomes and the masses.",
    control("each bound is a tenth bolder", inflation=1.1),
)
def _tables(record: Record, inflation: float = 1) -> None:
    judge, rng = Judge(record, inflation), record.rng()
    sweeps = {
        "Labelled tables": _in_frames,
        "Labelled outcomes": _labelled,
        "Files": _in_files,
        "Every method": _by_position,
    }
    with warnings.catch_warnings(action="ignore"):
        for text, sweep in sweeps.items():
            for stray in [0, 0.15] * record.effort(1):
                sweep(judge, stray, rng)
            judge.conclude(text)
