"""From what a caller passes as observations to the tally that a method sees."""

import warnings
from collections import Counter
from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

from hyposel_ref.numeric import Array
from hyposel_ref.samples import Sample, read_sample
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, require
from verify.evidence.record import Record

# Each takes values of which some are NaN.
SPELLINGS: dict[str, Callable[[Array], Any]] = {
    "doubles": np.array,
    "singles": lambda values: values.astype(np.float32),
    "a list with None": lambda values: [None if np.isnan(v) else v for v in values.tolist()],
    "an iterator": lambda values: iter(values.tolist()),
    "masked": lambda values: np.ma.array(np.nan_to_num(values).astype(int), mask=np.isnan(values)),
    "one column": lambda values: values[:, None],
    "points": lambda values: np.column_stack([np.nan_to_num(values), values]),
}


def _tally(values: Array, counts: Array) -> Counter[float]:
    found: Counter[float] = Counter()
    for value, count in zip(values.reshape(len(values), -1)[:, -1].tolist(), counts, strict=True):
        found[value] += 0 if np.isnan(value) else int(count)
    return +found


def _without_counts(samples: Any, counts: Any) -> Sample:
    return read_sample(samples)


@claim(
    "way.samples",
    "tested",
    "However the observations are spelled, each keeps its own count, and only missing ones are left "
    "out. Shuffling and splitting use each observation once.",
    control("the counts are ignored", read=_without_counts),
)
def _samples(record: Record, read: Any = read_sample) -> None:
    rng = record.rng()

    def is_tallied(case: tuple[str, int, float, bool]) -> bool:
        spelling, size, missing, is_counted = case
        values = np.where(rng.random(size) < missing, np.nan, rng.integers(-3, 9, size))
        counts = rng.integers(0, 1000, size) if is_counted else np.ones(size, int)
        with warnings.catch_warnings(action="ignore"):
            found = read(SPELLINGS[spelling](values), counts if is_counted else None)
        return _tally(found.values, found.counts) == _tally(values, counts)

    cases = product(SPELLINGS, [20, 1500], [0, 0.3], [False, True])
    for_each(record, "The tally is that of a plain count", cases, is_tallied)

    def uses_each_once(total: int) -> bool:
        sample = Sample(np.arange(50), rng.multinomial(total - 50, [0.02] * 50) + 1)
        drawn = np.bincount(sample.shuffled(total, rng))
        require(np.array_equal(drawn, sample.counts), f"a shuffle of {total:,} changes their tally")
        most = np.bincount(sample.shuffled(total - 9, rng), minlength=50)
        require((most <= sample.counts).all(), f"a part of {total:,} repeats an observation")
        first, second = (_tally(part.values, part.counts) for part in sample.split(total // 3, rng))
        return first.total() == total // 3 and first + second == _tally(
            sample.values, sample.counts
        )

    for_each(record, "Shuffles and splits", [60, 20_000, 3_000_000], uses_each_once)

    def is_split_fairly(total: int) -> bool:
        sample = Sample(np.arange(2), np.array([total // 4, total - total // 4]))
        first, second = sample.split(10**6, rng)
        # Ten standard deviations, or more.
        is_fair = np.allclose(first.counts, [250_000, 750_000], 0, 10**4)
        is_whole = np.array_equal(first.counts + second.counts, sample.counts)
        return is_fair and is_whole and (first.total == 10**6 or total >= 10**9)

    totals = [10**9 - 1, 10**9, 10**15]
    for_each(record, "Splits on both sides of a billion", totals, is_split_fairly)
