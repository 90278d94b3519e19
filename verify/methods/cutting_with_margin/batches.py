"""The batches into which cutting-with-margin splits a sample."""

from collections.abc import Callable
from typing import Any
from unittest.mock import patch

import numpy as np

from hyposel_ref.methods.cutting import split_exactly
from hyposel_ref.numeric import Rng
from hyposel_ref.samples import Sample
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record

WHOLE = Sample(np.arange(3), np.array([2, 3, 1]))


@claim(
    "way.batches",
    "tested",
    "A batch has exactly the size asked for. Where a first split misses that, as it may on over a "
    "billion observations, any one of the others may join it, or any one of its own may leave.",
    control("the first split is kept", split=lambda sample, size, rng: sample.split(size, rng)),
)
def _batches(record: Record, split: Callable[[Sample, int, Rng], Any] = split_exactly) -> None:
    rng = record.rng()

    def counts(part: Sample) -> Any:
        return np.bincount(part.values, part.counts, 3).astype(int)

    def reaches(case: tuple[int, Any]) -> bool:
        first = WHOLE.recounted(np.array([2, 1, 0]))
        with patch.object(Sample, "split", lambda *_: (first, first)):
            found = [list(map(counts, split(WHOLE, case[0], rng))) for _ in range(100)]
        is_whole = all((batch + rest == WHOLE.counts).all() for batch, rest in found)
        return is_whole and {tuple(batch) for batch, _ in found} == case[1]

    cases = [(2, {(1, 1, 0), (2, 0, 0)}), (3, {(2, 1, 0)}), (4, {(2, 2, 0), (2, 1, 1)})]
    for_each(record, "One too many, none, and one too few", cases, reaches)
