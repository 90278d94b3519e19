"""From what a caller passes as observations to the tally that a method sees."""

import warnings
from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from itertools import product
from typing import Any

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array
from hyposel_ref.samples import Sample, as_written, read_sample
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, require
from verify.evidence.record import Record
from verify.templates.expected_report import is_refused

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
# Each takes integers, and adds a missing value.
WITH_A_GAP: dict[str, Callable[[list[int]], Any]] = {
    "None": lambda whole: [*whole, None],
    "NaN": lambda whole: [*whole, np.nan],
    "Decimals": lambda whole: [*map(Decimal, whole), Decimal("NaN")],
    "masked": lambda whole: np.ma.array([*whole, whole[0]], mask=[False] * len(whole) + [True]),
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

    def keeps_integers(case: tuple[str, int]) -> bool:
        whole = [case[1] + k for k in (0, 1, 1, 2) * 9]
        with warnings.catch_warnings(action="ignore"):
            found = read(WITH_A_GAP[case[0]](whole), None)
        is_kept = dict(zip(found.values.tolist(), found.counts, strict=True)) == Counter(whole)
        return is_kept and is_refused(as_written, found)

    huge = product(WITH_A_GAP, [2**53, 10**17, -(2**62), 2**63])
    for_each(record, "Integers past 2⁵³ stay apart, or are refused", huge, keeps_integers)

    def is_exact_or_refused(total: int) -> bool:
        try:
            found = read([0, 0, 0, 1], [total - 3, 1, 1, 1])
        except InputError:
            return total >= 2**53
        return bool(found.counts.tolist() == [total - 1, 1])

    totals = [2**power + excess for power in (31, 52, 53, 54, 62) for excess in (-2, 2)]
    for_each(record, "Huge counts are exact, or refused from 2⁵³ on", totals, is_exact_or_refused)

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
