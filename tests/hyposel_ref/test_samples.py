"""Values and counts at the limits of floats stay exact, or are refused."""

from collections import Counter
from decimal import Decimal

import numpy as np
import pytest

from hyposel_ref import InputError
from hyposel_ref.samples import as_written, read_sample

WITH_A_MISSING_VALUE = {
    "None": lambda whole: [*whole, None],
    "NaN": lambda whole: [*whole, np.nan],
    "Decimals": lambda whole: [*map(Decimal, whole), Decimal("NaN")],
    "masked": lambda whole: np.ma.array([*whole, whole[0]], mask=[False] * len(whole) + [True]),
}


@pytest.mark.filterwarnings("ignore:skipped")
@pytest.mark.parametrize("form", WITH_A_MISSING_VALUE)
@pytest.mark.parametrize("start", [2**53, 10**17, -(2**62), 2**63])
def test_huge_integers_stay_apart_and_are_never_made_doubles(form, start):
    whole = [start + k for k in (0, 1, 1, 2) * 9]
    found = read_sample(WITH_A_MISSING_VALUE[form](whole))
    assert dict(zip(found.values.tolist(), found.counts, strict=True)) == Counter(whole)
    with pytest.raises(InputError):
        as_written(found)


@pytest.mark.parametrize("total", [2**31 - 2, 2**31 + 2, 2**52 - 2, 2**52 + 2, 2**53 - 2])
def test_huge_counts_are_exact(total):
    assert read_sample([0, 0, 0, 1], [total - 3, 1, 1, 1]).counts.tolist() == [total - 1, 1]


@pytest.mark.parametrize("total", [2**53 + 2, 2**54 - 2, 2**54 + 2, 2**62 - 2, 2**62 + 2])
def test_counts_that_doubles_cannot_hold_are_refused(total):
    with pytest.raises(InputError, match="add up to less"):
        read_sample([0, 0, 0, 1], [total - 3, 1, 1, 1])


def test_a_million_distinct_singles_stand_for_their_decimals():
    tenths = np.arange(10**6) / 10
    assert np.array_equal(as_written(read_sample(tenths.astype(np.float32))).values, tenths)
